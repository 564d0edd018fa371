"""What was saved with release 0.1.0 on the official files. It is not part of the project."""

from urllib.parse import parse_qsl

import pytest

from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.output.share.link import decode_link
from hrscore.output.share.scenario_file import load_scenario_file


@pytest.fixture(scope="module")
def saved(shared):
    return load_scenario_file((shared / "released" / "official-2026.hrscore").read_bytes())


def test_the_scenario_file_opens_with_its_plans(saved):
    assert {name: [plan.station_count for plan in each.plans] for name, each in saved.solutions.items()} == {
        "general": [243, 266, 793],
        "expressway": [55, 55, 72],
        "bus": [294, 294, 294],
    }
    assert saved.problems["general"].years == (2026, 2030, 2040)


def test_the_link_opens_as_the_same_scenario(shared, saved):
    parameters = dict(parse_qsl((shared / "released" / "link.txt").read_text().strip().removeprefix("?")))
    on_its_data, on_bundled = (decode_link(parameters, data) for data in (saved.dataset, bundled_dataset()))
    assert (on_its_data.scenario, list(on_its_data.faults)) == (saved.scenario, [])
    assert [problem.key for problem in on_bundled.faults] == ["link.other_data"]
    general = on_bundled.scenario.networks["general"]
    assert (on_bundled.scenario.fleet[2026].cars, general.stations[2026], general.backstop) == (
        45_000,
        243,
        None,
    )
