"""A scenario with the plans of all three models and all its data, to reopen exactly in any later release.

The data is carried even when it is the bundled data, which a later release may change.
"""

import gzip
import hashlib
import json
import zlib
from dataclasses import replace
from typing import Any, Literal

from pydantic import Field
from pydantic_core import from_json

from hrscore.core.dataset import Dataset
from hrscore.core.frozen import Frozen
from hrscore.core.texts import message
from hrscore.errors import InputError, VerificationError
from hrscore.inputs.storage.serial import dataset_from_json, dataset_to_json
from hrscore.models.corridors.flow.build import has_own_network
from hrscore.models.corridors.flow.model import FLOW
from hrscore.models.corridors.flow.problem import FlowPlan
from hrscore.models.investment.build import build_problem
from hrscore.models.investment.problem import Programme
from hrscore.models.investment.starting_point import investment_year, starting_point
from hrscore.models.investment.verify import verify
from hrscore.output.report.verified import VerifiedResult, versions
from hrscore.plan import Result

FILE_FORMAT = 1
SUFFIX = ".hrscore"
MAX_NAME_LENGTH = 200
#: Limits on the unpacked JSON. Values are counted too, as short ones take many times their text in memory.
MAX_MEGABYTES = 100
MAX_VALUES = 7_000_000
MAX_RECORDS = 1_500_000
_MAX_FAULTS = 10
_KIND = "hrscore-scenario"
_GZIP_MARK = b"\x1f\x8b"


class _Content(Frozen):
    kind: Literal["hrscore-scenario"]
    format: Literal[1]
    name: str = Field(max_length=MAX_NAME_LENGTH)
    #: As in plan.json.
    result: Result
    data: Any
    programme: Programme | None = None
    corridors: FlowPlan | None = None
    sha256: str


def dump_scenario_file(verified: VerifiedResult) -> bytes:
    """The file's content, as gzipped JSON. Raises InputError if it would be too large to open again."""
    scenario, programme = verified.scenario, verified.programme
    if programme:  # The default year moves on with later releases.
        scenario = scenario.with_investment(year=investment_year(verified.dataset, scenario))
    content = {
        "kind": _KIND,
        "format": FILE_FORMAT,
        "name": verified.name[:MAX_NAME_LENGTH],
        "result": Result.of(scenario, verified.solutions, versions()).model_dump(mode="json"),
        "data": dataset_to_json(verified.dataset),
        **({"programme": programme.model_dump(mode="json")} if programme else {}),
        **({"corridors": verified.flow_plan.model_dump(mode="json")} if verified.flow_plan else {}),
    }
    text = seal(content)
    _check_size(text)
    return gzip.compress(text, compresslevel=6, mtime=0)


def load_scenario_file(file: bytes, familiar: Dataset | None = None) -> VerifiedResult:
    """The saved scenario with its plans verified. The dataset ``familiar`` is reused if the data is the same.

    A bound that contradicts its plan is refused, but bounds are not proved again. Since they are taken on
    trust, these plans must never be put in a cache that others read.
    """
    text = _unpack(file)
    decoded = _decode(text)
    if _sealed(text[: -len(_sealed(b""))]) != text:
        raise InputError(message("saved.altered"))
    try:
        content = _Content.parse(decoded)
    except InputError as error:
        raise InputError(message("saved.incomplete"), *error.problems[:_MAX_FAULTS]) from None
    dataset = dataset_from_json(content.data)
    if familiar is not None and familiar.key == dataset.key:
        loses_warnings = set(map(str, dataset.warnings)) - set(map(str, familiar.warnings))
        dataset = dataset if loses_warnings else familiar
    result = content.result
    solutions = {network: result.solution(network) for network in {plan.network for plan in result.plans}}
    if not solutions or solutions.keys() - result.scenario.networks.keys():
        raise InputError(message("saved.invalid_plans"))
    try:
        verified = VerifiedResult.of(dataset, result.scenario, solutions, content.name)
        programme = content.programme and _checked(content.programme, verified)
        flow_plan = content.corridors and _checked_flow_plan(content.corridors, verified)
    except VerificationError:
        raise InputError(message("saved.invalid_plans")) from None
    return replace(verified, programme=programme, flow_plan=flow_plan)


def _checked_flow_plan(plan: FlowPlan, verified: VerifiedResult) -> FlowPlan | None:
    """None if it is on Korea's expressways and no longer fits the network that this release builds."""
    try:
        FLOW.verify(FLOW.build(verified.dataset, verified.scenario)["corridors"], plan)
    except (VerificationError, InputError):
        if has_own_network(verified.dataset):
            raise
        return None
    return plan


def _checked(programme: Programme, verified: VerifiedResult) -> Programme | None:
    """None if it builds on another release's example, whose stations are not part of the file's data."""
    start = starting_point(verified.dataset, verified.scenario)
    try:
        verify(build_problem(verified.dataset, verified.scenario, start), programme)
    except VerificationError:
        if start.is_example:
            return None
        raise
    return programme


def seal(content: dict[str, Any]) -> bytes:
    """JSON whose last member is the hash of all the bytes before it."""
    return _sealed(json.dumps(content, ensure_ascii=False, separators=(",", ":")).encode().removesuffix(b"}"))


def _sealed(body: bytes) -> bytes:
    return body + b',"sha256":"%s"}' % hashlib.sha256(body).hexdigest().encode()


def _unpack(file: bytes) -> bytes:
    """The file's JSON text. Some browsers unpack a download, so plain JSON is accepted as well as gzip."""
    if file.startswith(_GZIP_MARK):
        unpacker = zlib.decompressobj(wbits=zlib.MAX_WBITS | 16)
        try:
            file = unpacker.decompress(file, MAX_MEGABYTES * 10**6 + 1)
        except zlib.error:
            raise InputError(message("saved.incomplete")) from None
        _check_size(file)
        if not unpacker.eof:
            raise InputError(message("saved.incomplete"))
    else:
        _check_size(file)
    return file.rstrip()


def _check_size(text: bytes) -> None:
    if (
        len(text) > MAX_MEGABYTES * 10**6
        or text.count(b",") > MAX_VALUES
        or text.count(b"[") + text.count(b"{") > MAX_RECORDS
    ):
        raise InputError(message("saved.too_large", megabytes=MAX_MEGABYTES, values=MAX_VALUES))


def _decode(text: bytes) -> dict[str, Any]:
    try:
        content = from_json(text, allow_inf_nan=False)
    except ValueError:
        raise InputError(
            message("saved.incomplete" if _KIND.encode() in text[:100] else "saved.not_one")
        ) from None
    if not isinstance(content, dict) or content.get("kind") != _KIND:
        raise InputError(message("saved.not_one"))
    if isinstance(found := content.get("format"), int) and found > FILE_FORMAT:
        raise InputError(message("saved.newer", found=found, known=FILE_FORMAT))
    return content
