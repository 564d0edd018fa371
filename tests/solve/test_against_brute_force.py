import pytest

from hrscore.errors import InfeasibleError
from hrscore.solve.foresight import year_weights
from hrscore.verify import verify
from tests.problems import solved
from tests.solve.brute import Truth, layout_of, random_problem

KINDS = {"gamma": {}, "given": {"given": True}, "floor": {"region_floor": 0.7, "gamma": 0.4}}
CASES = [pytest.param(seed, KINDS[kind], id=f"{kind}-{seed}") for kind in KINDS for seed in range(16)]


def solved_or_refused(case, truth, **options):
    """The plans, or none once it is checked that the refusal was right."""
    if any(truth.best(year, case.existing) is None for year in range(len(case.years))):
        with pytest.raises(InfeasibleError):
            solved(case, **options)
        return ()
    plans = solved(case, **options).plans
    verify(case, plans)
    return plans


def test_most_random_problems_have_a_plan():
    cases = [random_problem(seed, **kind) for kind in KINDS.values() for seed in range(16)]
    assert sum(Truth(case).best(0, case.existing) is not None for case in cases) > 0.6 * len(cases)


@pytest.mark.parametrize(("seed", "kind"), CASES)
def test_exact_finds_and_proves_the_optimum_of_all_three_models(seed, kind):
    case = random_problem(seed, years=2, **kind)
    truth, lower = Truth(case), case.existing
    for year, plan in enumerate(solved_or_refused(case, truth, exact=True)):
        found = plan.station_count, plan.beyond_backstop, plan.served, plan.travel_total
        assert found == pytest.approx(truth.best(year, lower))
        assert plan.proven
        lower = layout_of(case, plan)


@pytest.mark.parametrize(("seed", "kind"), CASES)
def test_the_search_never_bounds_past_the_optimum(search_only, seed, kind):
    case = random_problem(seed, years=2, **kind)
    truth, lower = Truth(case), case.existing
    for year, plan in enumerate(solved_or_refused(case, truth, work=2, seed=seed)):
        best = truth.best(year, lower)
        rivals = [
            s for s in truth.scores(year, lower, plan.station_count) if s.beyond <= plan.beyond_backstop
        ]
        assert (plan.bounds.station_count or 0) <= best.count
        assert plan.bounds.beyond_backstop <= best.beyond
        assert plan.bounds.served >= max(score.served for score in rivals)
        assert plan.bounds.travel_total <= min(s.travel for s in rivals if s.served >= plan.served) + 1e-6
        assert (plan.station_count, plan.beyond_backstop, plan.served) == best[:3]
        lower = layout_of(case, plan)


@pytest.mark.parametrize("rate", [None, 0.05])
@pytest.mark.parametrize("seed", range(10))
def test_look_ahead_finds_the_optimum_over_all_years(seed, rate):
    case = random_problem(seed, years=3, gamma=0.6, backstop=None, look_ahead=True, discount_rate=rate)
    optimum = Truth(case).best_over_all_years(year_weights(case))
    if optimum is None:
        with pytest.raises(InfeasibleError):
            solved(case)
        return
    record = solved(case).look_ahead
    assert record.value == pytest.approx(optimum - (case.existing.sum() if rate else 0))
    assert record.bound == record.value <= record.sequential_value


@pytest.mark.parametrize("seed", range(6))
def test_the_look_ahead_search_is_never_worse_and_its_bound_holds(search_only, seed):
    case = random_problem(seed, years=3, gamma=0.5, backstop=None, look_ahead=True)
    record = solved(case, work=4).look_ahead
    assert (
        record.bound <= Truth(case).best_over_all_years([1, 1, 1]) <= record.value <= record.sequential_value
    )
