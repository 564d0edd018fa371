"""One scenario has one figure on every page, and the search's noise is never shown as a result."""

import re

import pytest

from hrscore.analysis.studies.outcome import Outcome
from hrscore.analysis.studies.sweep import Subject, Sweep
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.models.coverage.demand.build import build_problem
from hrscore.models.coverage.solver.engine import first_solution
from hrscore.plan import LookAhead, Result
from hrscore.runs.presets import EFFORTS, PRESETS
from hrscore.runs.shipped import read_shipped
from hrscore.scenario import PAPER_NETWORKS, Scenario
from hrscore.ui.state.visit import Visit
from tests.ui.pages import answering, html, labelled, run_visit

BUSES = Scenario(networks={"bus": PAPER_NETWORKS["bus"]}, solver=EFFORTS["quick"])
FREE = build_problem(bundled_dataset(), PRESETS["paper"], "bus")


def test_a_restriction_that_the_search_happens_to_favour_shows_no_gain(service):
    good = read_shipped(FREE)
    assert first_solution(FREE).plans[0].station_count > good.plans[0].station_count
    restricted = BUSES.with_network("bus", required=[next(iter(good.plans[0].stations))])
    answering(service, lambda problem: good if problem.min_stations.any() else first_solution(problem))

    prices = re.findall(r"Against a free choice: ([^<]*)", html(run_visit("sites", Visit(restricted))))
    assert len(prices) == 3
    assert not re.search(r"fewer|\+[\d,]+ served|travel [-−]", " ".join(prices))

    compared = run_visit("compare", Visit(restricted))
    stations = next(text.value for text in compared.markdown if text.value.startswith("#### 2022"))
    assert "no real gain" in stations.split("\n\n")[0]
    assert "−" not in stations.split("\n\n")[0]


def test_look_ahead_stands_beside_the_plan_on_screen_whatever_its_own_search_began_with(service):
    yearly = read_shipped(FREE)
    counts = [plan.station_count for plan in yearly.plans]
    record = LookAhead(
        network="bus",
        objective="station_years",
        value=sum(counts),
        bound=0,
        sequential_value=sum(counts) + 21,
        sequential_counts=[count + 7 for count in counts],
    )
    answering(service, lambda problem: yearly.replace(look_ahead=record if problem.look_ahead else None))
    for scenario in (BUSES, BUSES.with_network("bus", look_ahead=True)):
        page = run_visit("robustness", Visit(scenario))
        page.session_state["choice:robustness"] = "robustness.look_ahead"
        assert re.findall(r"Year by year</dt><dd>(\d+)", html(page.run())) == list(map(str, counts))
        assert page.subheader[0].value == "Looking ahead found no saving"


def test_the_point_on_screen_takes_no_better_plan_or_bound_from_its_neighbours():
    sweep = Sweep.grid(Subject(bundled_dataset(), BUSES, "bus"), {"gamma": (0.89, 0.9)})
    looser = sweep.cases[0].build()
    on_screen = first_solution(looser)
    outcomes = {0: Outcome.of(looser, on_screen), 1: Outcome.of(FREE, read_shipped(FREE))}
    assert (sweep.point_of(looser), sweep.point_of(FREE.year_alone(0))) == (0, None)
    assert sweep.table(outcomes)["stations"][0] < on_screen.plans[0].station_count
    assert sweep.table(outcomes, as_solved={0})["stations"][0] == on_screen.plans[0].station_count


def test_a_search_that_was_cut_short_is_not_called_finished_even_from_a_file(service):
    rough = first_solution(FREE)
    service.outcome = {"state": "done", "solution": rough}
    assert "Search finished" in html(run_visit("costs", Visit(BUSES)))
    saved = Result.from_json(Result.of(BUSES, {"bus": rough.replace(cut_short=True)}, {}).to_json())
    service.outcome = {"state": "done", "solution": saved.solution("bus")}
    said = html(run_visit("costs", Visit(BUSES)))
    assert "Search stopped early" in said
    assert "Search finished" not in said


def test_a_scenario_kept_during_its_search_is_compared_at_its_final_figures(service):
    visit, service.outcome = Visit(BUSES), {"state": "running"}
    page = labelled(run_visit("compare", visit).button, "Keep").click().run()
    service.outcome = {"state": "done", "solution": read_shipped(FREE)}
    years = [text.value for text in page.run().markdown if text.value.startswith("#### ")]
    assert [year.count("no change") for year in years] == [5] * 3


@pytest.mark.parametrize(("changes", "second"), [({}, "Preset: Real"), ({"gamma": 0.91}, "On screen now")])
def test_compare_opens_on_two_different_plans_and_flags_noise_by_region(service, changes, second):
    answering(service, lambda problem: read_shipped(problem) or first_solution(problem))
    page = run_visit("compare", Visit(PRESETS["paper"].with_network("general", **changes)))
    assert any(f"** → **{second}" in text.value.replace("\\", "") for text in page.markdown)
    assert "within the solver's gap" in set(page.dataframe[0].value["Note"])
