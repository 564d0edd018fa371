import gzip
import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hrscore import load_tables
from hrscore.core.texts import LANGUAGES
from hrscore.errors import InputError
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.models.coverage.demand.build import build_problem
from hrscore.models.coverage.solver.engine import first_solution, solve_networks
from hrscore.output.export.brief import brief
from hrscore.output.report.verified import VerifiedResult
from hrscore.output.share import scenario_file
from hrscore.output.share.scenario_file import dump_scenario_file, load_scenario_file, seal
from hrscore.plan import Bounds
from hrscore.scenario import PAPER_NETWORKS, NetworkSettings, Scenario, SolverOptions
from tests.scenarios import scenarios, spoil
from tests.verified import awkward_towns, little_korea, solve, without_coordinates

pytestmark = pytest.mark.slow

KOREA = little_korea()
FILE = dump_scenario_file(KOREA)
TEXT = gzip.decompress(FILE)


def unsealed(text=TEXT):
    content = json.loads(text)
    del content["sha256"]
    return content


def refusal(file):
    with pytest.raises(InputError) as caught:
        load_scenario_file(file)
    return caught.value.problems[0].key


def assert_reopens(verified):
    again = load_scenario_file(dump_scenario_file(verified))
    assert (again.name, again.scenario, again.solutions) == (
        verified.name,
        verified.scenario,
        verified.solutions,
    )
    assert list(again.solutions) == list(verified.solutions)
    assert again.dataset.fingerprint == verified.dataset.fingerprint
    assert brief(again, "ko") == brief(verified, "ko")


@pytest.mark.parametrize("make", [awkward_towns, without_coordinates])
def test_own_data_reopens_exactly(make, tmp_path):
    assert_reopens(make(tmp_path))


@settings(max_examples=15)
@given(scenarios(), st.text(max_size=40))
def test_any_scenario_and_name_reopen_exactly(scenario, name):
    # The one network that has plans must keep the settings for which they were made.
    networks = {**scenario.networks, "bus": KOREA.scenario.networks["bus"]}
    kept = {field: getattr(KOREA.scenario, field) for field in ("fleet", "uptake", "demand_factor")}
    scenario = scenario.replace(networks=networks, **kept)
    assert_reopens(VerifiedResult.of(KOREA.dataset, scenario, {"bus": KOREA.solutions["bus"]}, name))


def test_a_file_opens_whole_after_the_bundled_data_has_changed():
    verified = solve(bundled_dataset(), Scenario(networks={"expressway": PAPER_NETWORKS["expressway"]}))
    file = dump_scenario_file(verified)
    assert load_scenario_file(file, familiar=verified.dataset).dataset is verified.dataset
    later = load_scenario_file(file, familiar=KOREA.dataset)
    assert later.solutions == verified.solutions
    assert brief(later) == brief(verified)


def test_a_files_bounds_do_not_pass_into_plans_that_start_from_it():
    """An opened plan is the next solve's hint, and what that solve finds is cached for everyone."""
    problem = KOREA.problems["general"]
    wasteful = first_solution(replace(problem, min_stations=np.array([5, 0, 5])))
    boast = wasteful.replace(
        plans=[plan.replace(bounds=Bounds(station_count=plan.station_count)) for plan in wasteful.plans]
    )
    VerifiedResult.of(KOREA.dataset, KOREA.scenario, {"general": boast})
    found = solve_networks([problem], SolverOptions(work=0.1), hints=[boast])["general"]
    fewest = KOREA.solutions["general"].plans[0].station_count
    assert found.plans[0].bounds.station_count <= fewest < boast.plans[0].station_count


def test_an_unpacked_file_opens_too():
    assert load_scenario_file(TEXT + b"\n").solutions == KOREA.solutions


@pytest.mark.parametrize("file", [FILE, TEXT])
def test_a_truncated_file_is_refused(file):
    assert {refusal(file[:end]) for end in range(30, len(file), 37)} == {"saved.incomplete"}
    assert refusal(file[:-1]) == "saved.incomplete"


def test_a_newer_file_is_refused_whatever_else_has_changed():
    assert refusal(b'{"kind": "hrscore-scenario", "format": 2, "other": 1}') == "saved.newer"


def test_an_edited_file_is_refused():
    assert refusal(TEXT.replace(b'"gamma":0.9', b'"gamma":0.8')) == "saved.altered"


@pytest.mark.parametrize(
    "change",
    [
        lambda result: result["plans"][0].update(stations={}),
        lambda result: result["plans"].pop(),
        lambda result: result["plans"].clear(),
        lambda result: result["scenario"]["networks"].pop("bus"),
        lambda result: result["scenario"].update(demand_factor=2),
    ],
)
def test_wrong_plans_are_refused_even_under_a_fresh_hash(change):
    content = unsealed()
    change(content["result"])
    assert refusal(seal(content)) == "saved.invalid_plans"


@pytest.mark.parametrize(
    ("figure", "step"), [("station_count", 1), ("served", -1), ("travel_total", 0.01), ("beyond_backstop", 1)]
)
def test_a_bound_is_carried_unless_it_contradicts_its_plan(figure, step):
    content = unsealed()
    plan = content["result"]["plans"][1]
    plan["bounds"][figure] = plan[figure]
    _, opened = load_scenario_file(seal(content)).plan(plan["network"], plan["year"])
    assert getattr(opened.bounds, figure) == plan[figure]
    plan["bounds"][figure] += step
    assert refusal(seal(content)) == "saved.invalid_plans"


@pytest.mark.parametrize("discount_rate", [None, 0.045])
def test_a_look_ahead_record_must_agree_with_its_plans(discount_rate, tmp_path):
    (tmp_path / "demand.csv").write_text("id,lat,lon,demand_2025,demand_2035\na,36,127,150,450\n")
    (tmp_path / "sites.csv").write_text("id,lat,lon,existing\nx,36,127,1\n")
    dataset = load_tables(tmp_path / "demand.csv", tmp_path / "sites.csv")
    settings = NetworkSettings(gamma=1, capacity={2025: 100}, look_ahead=True, discount_rate=discount_rate)
    scenario = Scenario(networks={"custom": settings})
    solutions = solve_networks([build_problem(dataset, scenario, "custom")], SolverOptions(work=0.1))
    verified = VerifiedResult.of(dataset, scenario, solutions)
    assert_reopens(verified)

    value = solutions["custom"].look_ahead.value
    assert value == pytest.approx(1 + 3 / 1.045**10 if discount_rate else 2 + 5)
    for change in (
        {"bound": value + 0.01},
        {"bound": value + 1, "value": value + 1},
        {"sequential_counts": [2]},
    ):
        content = unsealed(gzip.decompress(dump_scenario_file(verified)))
        content["result"]["look_ahead"][0].update(change)
        assert refusal(seal(content)) == "saved.invalid_plans"


@pytest.mark.parametrize(("limit", "value"), [("MAX_MEGABYTES", 0), ("MAX_VALUES", 50), ("MAX_RECORDS", 20)])
def test_a_file_too_large_is_neither_opened_nor_saved(limit, value, monkeypatch):
    monkeypatch.setattr(scenario_file, limit, value)
    assert refusal(FILE) == refusal(TEXT) == "saved.too_large"
    with pytest.raises(InputError, match="at most"):
        dump_scenario_file(KOREA)


@given(st.binary() | st.binary().map(gzip.compress) | st.binary().map(FILE[:10].__add__))
def test_arbitrary_bytes_raise_only_input_errors(file):
    assert refusal(file) in ("saved.not_one", "saved.incomplete")


@settings(max_examples=80)
@given(st.data())
def test_a_spoilt_file_gives_a_message_or_plans_that_can_be_shown(data):
    content = unsealed()
    spoil(data.draw, content[data.draw(st.sampled_from(["result", "data"]))])
    try:
        verified = load_scenario_file(seal(content))
    except InputError as error:
        assert all(problem.render(language) for problem in error.problems for language in LANGUAGES)
    else:
        assert b"</html>" in brief(verified)
