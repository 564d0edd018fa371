"""The settings of the corridors in links, and their plan in scenario files."""

import gzip
import json
from dataclasses import replace
from pathlib import Path

import pytest

from hrscore import InputError, Scenario
from hrscore.cli.saved import read_saved
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.output.share.link import decode_link, encode_link
from hrscore.output.share.scenario_file import dump_scenario_file, load_scenario_file, seal
from hrscore.runs.presets import preset_name
from tests.verified import little_korea

SAVED = Path(__file__).parents[2] / "share" / "corridors"


def test_a_scenario_that_asks_for_no_corridors_is_written_as_before_and_one_that_does_keeps_its_preset():
    assert "corridors" not in Scenario().canonical()
    assert preset_name(Scenario().with_corridors(max_gap_km=75)) == "paper"


def test_every_setting_comes_back_from_a_link():
    gaps = {"question": "trips", "vehicle": "truck", "max_gap_km": 75, "add_rest_areas": 3}
    trips = {"range_km": 250, "shortest_trip_km": 0, "gamma": [0.5, 0.9], "years": [2030, 2040]}
    scenario = Scenario().with_corridors(**gaps, **trips)
    link = decode_link(encode_link(scenario, bundled_dataset()), bundled_dataset())
    assert (link.scenario, link.faults) == (scenario, ())


def test_the_saved_files_of_format_1_open_with_their_network_and_plan():
    opened = load_scenario_file((SAVED / "line.hrscore").read_bytes())
    assert [plan.stations for plan in opened.flow_plan.plans] == [("B",)]
    assert opened.dataset.tables["network_links"]["length_km"].tolist() == [60, 60]
    assert read_saved(SAVED / "corridors.json")[0].corridors == opened.scenario.corridors
    assert load_scenario_file(dump_scenario_file(opened)).flow_plan == opened.flow_plan
    assert load_scenario_file(dump_scenario_file(replace(opened, flow_plan=None))).flow_plan is None


def test_a_file_whose_plan_does_not_verify_is_refused():
    content = json.loads(gzip.decompress((SAVED / "line.hrscore").read_bytes()))
    del content["sha256"]
    content["corridors"]["plans"][0]["stations"] = ["A"]
    with pytest.raises(InputError) as caught:
        load_scenario_file(seal(content))
    assert caught.value.problems[0].key == "saved.invalid_plans"


def test_a_korean_plan_that_no_longer_fits_is_dropped_and_the_rest_of_the_file_opens():
    verified, other = little_korea(), load_scenario_file((SAVED / "line.hrscore").read_bytes())
    opened = load_scenario_file(dump_scenario_file(replace(verified, flow_plan=other.flow_plan)))
    assert opened.flow_plan is None and opened.solutions.keys() == verified.solutions.keys()
