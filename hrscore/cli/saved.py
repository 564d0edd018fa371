"""Reading saved files that flags name: a scenario file, a result of a command, or settings as JSON."""

import json
from pathlib import Path

from hrscore.core.dataset import Dataset
from hrscore.inputs.reading.limits import file_content
from hrscore.output.export.corridor_plan import CORRIDORS_KIND
from hrscore.output.export.programme_file import RankedProgramme, is_programme
from hrscore.output.share.scenario_file import SUFFIX, load_scenario_file
from hrscore.plan import Result
from hrscore.scenario import Scenario


def read_saved(path: Path) -> tuple[Scenario, Dataset | None]:
    """The scenario, and the data if the file carries it."""
    content = file_content(path)
    decoded = _decoded(content)
    if is_programme(decoded):
        return RankedProgramme.from_json(content).scenario, None
    if isinstance(decoded, dict) and decoded.get("kind") == CORRIDORS_KIND:
        return Scenario.parse(decoded.get("scenario")), None
    if isinstance(decoded, dict) and "plans" in decoded:
        return Result.from_json(content).scenario, None
    if isinstance(decoded, dict) and "kind" not in decoded:
        return Scenario.parse(decoded), None
    verified = load_scenario_file(content)
    return verified.scenario, verified.dataset


def read_plans(path: Path) -> Result:
    content = file_content(path)
    decoded = _decoded(content)
    if path.suffix != SUFFIX and not (isinstance(decoded, dict) and "kind" in decoded):
        return Result.from_json(content)
    verified = load_scenario_file(content)
    return Result.of(verified.scenario, verified.solutions, {})


def _decoded(content: bytes) -> object:
    try:
        return json.loads(content)
    except (ValueError, RecursionError):
        return None
