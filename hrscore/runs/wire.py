"""What passes between the app and its worker: JSON followed by raw arrays, never a pickle."""

import json
import struct
from dataclasses import fields
from typing import IO, Any

import numpy as np

from hrscore.core.frozen import Frozen
from hrscore.core.places import Places
from hrscore.core.texts import Message
from hrscore.core.travel import Calibrated, RoadTable, StraightLine, TravelTable
from hrscore.models.registry import MODELS
from hrscore.scenario import SolverOptions

Packet = dict[str, Any]

#: What a packet may hold besides JSON's own values, arrays, and each model's problems and solutions.
_COMMON_TYPES = Places, StraightLine, Calibrated, TravelTable, RoadTable, Message, SolverOptions
_LENGTHS = struct.Struct("<QQ")


def send(stream: IO[bytes], packet: Packet) -> None:
    arrays, known = bytearray(), _known_types()

    def encode(value: Any) -> Any:
        kind = _name(type(value))
        if isinstance(value, np.ndarray):
            start = len(arrays)
            arrays.extend(value.tobytes())
            return {"$": "array", "dtype": value.dtype.str, "shape": value.shape, "start": start}
        if isinstance(value, np.generic):
            return value.item()
        if kind not in known:
            raise TypeError(f"A {kind} cannot be sent.")
        if isinstance(value, Frozen):
            return {"$": kind, "json": value.model_dump_json()}
        return {"$": kind} | {field.name: getattr(value, field.name) for field in fields(value)}

    text = json.dumps(packet, default=encode).encode()
    stream.write(_LENGTHS.pack(len(text), len(arrays)) + text)
    stream.write(arrays)
    stream.flush()


def receive(stream: IO[bytes]) -> Packet:
    """The next packet. Raises EOFError when the other side has gone."""
    text, arrays = (_read(stream, length) for length in _LENGTHS.unpack(_read(stream, _LENGTHS.size)))
    known = _known_types()

    def decode(values: dict[str, Any]) -> Any:
        kind = values.pop("$", None)
        if kind == "array":
            flat = np.frombuffer(arrays, values["dtype"], int(np.prod(values["shape"])), values["start"])
            return flat.reshape(values["shape"]).copy()
        if kind and issubclass(known[kind], Frozen):
            return known[kind].model_validate_json(values["json"])
        values = {name: tuple(value) if isinstance(value, list) else value for name, value in values.items()}
        return known[kind](**values) if kind else values

    return json.loads(text, object_hook=decode)


def _known_types() -> dict[str, Any]:
    own = [kind for model in MODELS for kind in (model.problem_type, model.problem_type.solution_type)]
    return {_name(kind): kind for kind in (*_COMMON_TYPES, *own)}


def _name(kind: type) -> str:
    return f"{kind.__module__}.{kind.__name__}"


def _read(stream: IO[bytes], length: int) -> bytes:
    content = stream.read(length)
    if len(content) < length:
        raise EOFError
    return content
