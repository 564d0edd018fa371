"""What was saved with releases 0.1.0 and 0.2.0. Those files are not part of the project."""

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


def test_the_file_and_the_link_of_0_2_0_open_with_their_baseline_and_prices(shared):
    folder = shared / "released" / "0.2.0"
    saved = load_scenario_file((folder / "real-times.hrscore").read_bytes())
    assert {name: [plan.station_count for plan in each.plans] for name, each in saved.solutions.items()} == {
        "general": [328, 481, 934],
        "expressway": [25, 37, 66],
        "bus": [77, 213, 291],
    }
    general = saved.scenario.networks["general"]
    assert (saved.scenario.travel_model, general.gamma) == ("calibrated", 0.92)
    assert general.stay_close_to.added
    assert {size.kg_per_day: size.cost_usd for size in saved.scenario.costs.sizes}[2160] == 7.5e6
    parameters = dict(parse_qsl((folder / "link.txt").read_text().strip().removeprefix("?")))
    link = decode_link(parameters, saved.dataset)
    assert (link.scenario, list(link.faults)) == (saved.scenario, [])
