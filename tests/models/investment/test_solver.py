from dataclasses import replace

import pytest

from hrscore import InfeasibleError, NoPlanFoundError, Scenario, SolverOptions
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.models.investment.build import build_problem
from hrscore.models.investment.model import INVESTMENT
from hrscore.models.investment.solver import engine
from hrscore.models.investment.solver.params import DEFAULT_PARAMS
from tests.models.investment.invented import EMPTY, at_random, every_programme, problem, two_towns

#: Small problems go straight to HiGHS, so the other two make them take the ways of larger ones.
PATHS = {
    "highs": DEFAULT_PARAMS,
    "bound_then_highs": replace(DEFAULT_PARAMS, small_works=0, core=2, idle_runs=1),
    "bound_and_annealing": replace(DEFAULT_PARAMS, small_works=0, exact_works=-1, core=2, idle_runs=2),
}
WORK = SolverOptions(work=1)


def agrees_with_enumeration(seed, path):
    asked = at_random(seed)
    possible = list(every_programme(asked))
    budget = float("inf") if asked.budget_usd is None else asked.budget_usd + 1e-9
    affordable = [(cost, served) for cost, served in possible if cost <= budget]
    try:
        found = engine.solve(asked, WORK, params=PATHS[path])
    except InfeasibleError as error:
        assert not affordable
        if (fault := error.problems[0]).key == "invest.floors_cost":
            assert fault.values["least_usd"] == pytest.approx(min(possible)[0])
        return "impossible"
    except NoPlanFoundError:
        assert path == "bound_and_annealing"
        return "open"
    if asked.budget_usd is None:
        best, own = min(affordable)[0], found.cost_usd
        assert found.bound - 1e-9 <= best <= own + 1e-9
    else:
        best, own = max(served for _, served in affordable), found.served_kg_per_day
        assert own <= best <= found.bound
    assert found.optimal or path == "bound_and_annealing"
    assert own == pytest.approx(best) or not found.optimal
    return "best" if own == pytest.approx(best) else "worse"


@pytest.mark.parametrize("path", PATHS)
def test_programmes_bounds_and_refusals_agree_with_enumeration(path):
    outcomes = [agrees_with_enumeration(seed, path) for seed in range(250)]
    assert outcomes.count("best") > 100 and outcomes.count("impossible") > 30
    # Without HiGHS, some problems that have no programme are not proven to have none.
    assert outcomes.count("worse") <= 2 and outcomes.count("open") <= 12


def test_a_budget_that_is_short_by_less_than_the_tolerance_of_highs_is_not_passed():
    found = engine.solve(two_towns(5.6 - 1e-8), SolverOptions(work=1, exact=True))
    assert (found.gained_kg, found.optimal) == (650, True)


def test_money_that_gains_nothing_is_not_spent():
    found = engine.solve(two_towns(1000), WORK)
    assert [(work.site_id, work.size_kg_per_day) for work in found.works] == [("A", 1000), ("B", 250)]


def test_a_station_for_buses_alone_takes_no_cars_when_it_is_enlarged():
    asked = problem([(400, "bus", "A"), (300, "car", "A")], {"A": (250, "bus")}, 10)
    found = engine.solve(asked, WORK)
    assert (found.served_kg_per_day, found.works[0].serves) == (400, "bus")


def test_a_floor_for_cars_outweighs_the_kg_of_buses():
    points, sites = [(900, "bus", "A"), (100, "car", "B")], {"A": EMPTY, "B": EMPTY}
    assert engine.solve(problem(points, sites, 5), WORK).gained_kg == 900
    assert engine.solve(problem(points, sites, 5, car_floor=0.5), WORK).gained_kg == 100


def test_floors_that_each_fit_but_not_together_are_refused():
    asked = problem([(900, "bus", "A"), (900, "car", "A")], {"A": EMPTY}, car_floor=0.9, bus_floor=0.9)
    with pytest.raises(InfeasibleError, match="all these shares together"):
        engine.solve(asked, WORK)


def test_a_further_search_replaces_a_programme_only_if_it_is_clearly_better():
    asked = two_towns(5.6)
    poor, good = (
        engine.solve(two_towns(budget), WORK).replace(bound=1100, optimal=False) for budget in (2, 5.6)
    )
    chosen, why = INVESTMENT.choose(asked, poor, good)
    assert chosen is good and why.key == "invest.gains"
    chosen, why = INVESTMENT.choose(asked, good, poor)
    assert (chosen.works, why) == (good.works, None)


@pytest.fixture(scope="module")
def national():
    return build_problem(bundled_dataset(), Scenario())


@pytest.mark.slow
def test_counted_work_repeats_and_improves_on_the_first_programme_at_national_size(national):
    steps, first = [], engine.first_programme(national)
    one, other = (engine.solve(national, SolverOptions(work=0.8), progress=steps.append) for _ in range(2))
    assert one.replace(seconds=0) == other.replace(seconds=0)
    assert first.gained_kg < one.gained_kg <= one.bound - one.served_before_kg_per_day < 1.05 * one.gained_kg
    assert {step.stage for step in steps} == {"works", "bound"} and steps[0].solution.works == first.works


@pytest.mark.slow
def test_a_starved_or_cancelled_search_still_gives_a_verified_programme(national):
    starved = engine.solve(national, SolverOptions(time_limit_s=1e-3))
    assert starved.works == engine.first_programme(national).works and not starved.optimal
    steps = []
    cancelled = engine.solve(national, SolverOptions(), progress=steps.append, cancelled=lambda: bool(steps))
    assert cancelled.cut_short and cancelled.works == starved.works
    with pytest.raises(NoPlanFoundError):
        engine.solve(national, SolverOptions(), cancelled=lambda: True)


def test_the_curve_rises_from_nothing_to_all_that_can_be_served():
    curve = engine.trace_curve(two_towns(0).with_budget(1e30))
    assert [(round(each.cost_usd, 9), each.gained_kg) for each in curve.programmes] == [
        (0, 0),
        (3.6, 650),
        (5.6, 850),
    ]
    assert curve.levels_off
