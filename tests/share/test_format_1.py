"""What was saved in format 1 opens in every later release. The files in format1/ are never made again."""

import gzip
import json
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.models.coverage.verify import verify
from hrscore.output.share.link import decode_link
from hrscore.output.share.scenario_file import load_scenario_file
from hrscore.plan import Result

SAVED = Path(__file__).with_name("format1")


def opened(name):
    return load_scenario_file((SAVED / name).read_bytes(), familiar=bundled_dataset())


def holds(loaded, saved):
    """Whether every saved value is still there. A later release may have added others."""
    if isinstance(saved, dict):
        return all(key in loaded and holds(loaded[key], value) for key, value in saved.items())
    return loaded == saved


def test_a_saved_link():
    link = decode_link(dict(parse_qsl((SAVED / "link.txt").read_text().strip())), bundled_dataset())
    assert {problem.key for problem in link.faults} <= {"link.other_data"}
    general, expressway, bus = link.scenario.networks.values()
    assert (general.gamma, general.reach, general.backstop, general.region_floor) == (0.85, 15, None, 0.7)
    assert (expressway.look_ahead, expressway.discount_rate, expressway.reach) == (True, 0.05, 50)
    assert bus.stations == {2022: 50, 2030: None}
    assert (link.scenario.uptake, link.scenario.fleet[2040].cars) == ({"Jeju": 1.5}, 2_750_000)


@pytest.mark.parametrize("name", ["korea.hrscore", "own-tables.hrscore"])
def test_a_saved_scenario_file_opens_whole(name):
    saved, verified = json.loads(gzip.decompress((SAVED / name).read_bytes())), opened(name)
    assert verified.name == saved["name"]
    assert holds(verified.scenario.model_dump(mode="json"), saved["result"]["scenario"])
    assert set(verified.dataset.tables) == set(saved["data"]["tables"])
    for (_, plan), saved_plan in zip(verified.each_plan(), saved["result"]["plans"], strict=True):
        assert holds(plan.model_dump(mode="json"), saved_plan)


def test_a_saved_file_still_gives_the_same_demand_and_capacity():
    """Saved plans are checked against these, so a new way of estimating them needs a setting of its own."""
    problems = opened("korea.hrscore").problems
    assert {
        network: (problem.demand.tolist(), problem.capacity) for network, problem in problems.items()
    } == {
        "general": ([[228, 304, 669], [1848, 2465, 5428]], (492, 3587)),
        "expressway": ([[15, 7, 11], [110, 54, 81]], (492, 1107)),
        "bus": ([[24, 15, 22], [118, 74, 109]], (34, 88)),
    }


def test_a_saved_plan():
    result = Result.from_json((SAVED / "plan.json").read_bytes())
    assert result.plan("custom", 2030).stations == {"x": 1, "y": 1}
    verify(opened("own-tables.hrscore").problems["custom"], result.plans)
