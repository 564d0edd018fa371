"""The array types, and a hash of records that hold arrays."""

import hashlib
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]


def content_hash(value: object) -> str:
    """A hash of all that a dataclass holds, its arrays included."""
    digest = hashlib.sha256()
    _feed(digest, value)
    return digest.hexdigest()


def _feed(digest: Any, value: object) -> None:
    if is_dataclass(value):
        digest.update(type(value).__name__.encode())
        for field in fields(value):
            _feed(digest, getattr(value, field.name))
    elif isinstance(value, np.ndarray):
        digest.update(repr(value.shape).encode())
        digest.update(np.nan_to_num(value.astype("<f8"), nan=np.inf).tobytes())
    elif isinstance(value, tuple):
        digest.update("\x1f".join(map(str, value)).encode(errors="surrogatepass"))
    else:
        digest.update(str(float(value) if isinstance(value, int) else value).encode())
    digest.update(b"\x1e")
