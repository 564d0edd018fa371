import pytest

import hrscore
from hrscore.analysis.metrics.arrays import stations_by_site
from hrscore.errors import InputError
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.models.coverage.demand.baseline import pinned
from hrscore.models.coverage.demand.build import build_problem
from hrscore.output.share.link import decode_link, encode_link
from hrscore.runs.entry import problem_key
from hrscore.runs.presets import PRESETS, default_baseline, preset_name, staying_close, with_travel_model
from hrscore.runs.shipped import read_shipped
from hrscore.scenario import Baseline
from tests.verified import awkward_towns

PAPER = staying_close("paper")


def general(scenario, **changes):
    return build_problem(bundled_dataset(), scenario.with_network("general", **changes), "general")


@pytest.fixture(scope="module")
def plans():
    return read_shipped(general(PRESETS["paper"])).plans


def test_a_preset_is_its_own_answer_and_the_baseline_of_its_neighbours(plans):
    assert general(PAPER).fingerprint == general(PRESETS["paper"]).fingerprint
    moved = general(PAPER, gamma=0.91)
    assert moved.baseline.tolist() == [stations_by_site(moved, plan).tolist() for plan in plans]
    assert moved.fingerprint == general(PAPER, gamma=0.91, stay_close_to=pinned(plans)).fingerprint


def test_the_baseline_and_the_allowance_are_in_the_cache_key():
    baselines = None, Baseline(preset="paper"), Baseline(preset="half_fleet")
    wider = Baseline(preset="paper", allowance=0.02)
    assert len({problem_key(general(PAPER, gamma=0.91, stay_close_to=b)) for b in (*baselines, wider)}) == 4


def test_a_year_that_the_baseline_lacks_takes_the_latest_before_it(plans):
    problem = general(PAPER.replace(fleet={year: {"cars": 9000} for year in (2020, 2035)}))
    assert problem.baseline.sum(axis=1).tolist() == [plans[0].station_count, plans[1].station_count]


@pytest.mark.parametrize(
    "changes", [{"look_ahead": True}, {"stations": {2022: 150}, "priority": "vehicles"}, {"hand_picked": {}}]
)
def test_a_presets_plan_does_not_hold_back_another_objective(changes):
    assert general(PAPER, **changes).baseline is None


def test_a_baseline_is_no_guide_on_other_data(tmp_path, plans):
    towns = awkward_towns(tmp_path)
    for baseline in (Baseline(preset="paper"), pinned(plans)):
        scenario = towns.scenario.with_network("custom", stay_close_to=baseline)
        assert build_problem(towns.dataset, scenario, "custom").baseline is None


def test_links_carry_both_kinds_and_name_a_preset_that_is_unknown(plans):
    scenario = PAPER.with_network("general", stay_close_to=pinned(plans))
    params = encode_link(scenario, bundled_dataset())
    assert decode_link(params, bundled_dataset()).scenario == scenario
    assert len(params["s"]) < 4000

    unknown = PAPER.with_network("general", stay_close_to=Baseline(preset="later"))
    link = decode_link(encode_link(unknown, bundled_dataset()), bundled_dataset())
    assert link.scenario == PAPER.with_network("general", stay_close_to=None)
    assert "“later”" in str(link.faults[0])
    with pytest.raises(InputError, match="later"):
        general(unknown)


def test_real_driving_times_bring_their_own_baseline_in_whichever_order():
    real = with_travel_model(PAPER, "calibrated")
    assert (real, preset_name(real)) == (staying_close("real_times"), "real_times")
    moved = with_travel_model(PAPER.with_network("general", gamma=0.91), "calibrated")
    assert moved == real.with_network("general", gamma=0.91)
    assert with_travel_model(real, "auto") == PAPER
    assert default_baseline(moved) == Baseline(preset="real_times")


def test_a_slider_that_lands_on_another_preset_gives_its_plan_unless_one_is_pinned(plans):
    moved = PAPER.with_network("general", reach=10)
    assert preset_name(moved) == "ten_minutes"
    assert general(moved).fingerprint == general(PRESETS["ten_minutes"]).fingerprint
    held = moved.with_network("general", stay_close_to=pinned(plans))
    assert preset_name(held) is None
    assert general(held).baseline is not None


def test_the_api_pins_a_result_and_plan_json_keeps_it(tmp_path):
    towns = awkward_towns(tmp_path)
    first = hrscore.optimise(towns.scenario, towns.dataset, cache=False)
    second = hrscore.optimise(hrscore.stay_close_to(towns.scenario, first), towns.dataset, cache=False)
    assert [plan.stations for plan in second.plans] == [plan.stations for plan in first.plans]
    saved = hrscore.Result.from_json(second.to_json()).scenario
    assert saved.networks["custom"].stay_close_to == pinned(first.plans)
