import pytest

from hrscore.models.coverage.solver.engine import solve_networks
from hrscore.models.coverage.solver.params import Patience
from hrscore.models.coverage.solver.search.levelling import Levelling
from hrscore.scenario import SolverOptions
from tests.models.coverage.solver.tuning import SEARCH_ONLY
from tests.problems import towns


def rounds_until_levelled(gaps):
    levelling = Levelling(Patience(rounds=4, share=0.5, gain=0.01))
    for rounds, gap in enumerate(gaps, 1):
        levelling.note(gap)
        if levelling.levelled_off:
            return rounds
    return None


@pytest.mark.parametrize(
    ("gaps", "rounds"),
    [
        ([10] * 50, 5),
        ([10 - 0.001 * number for number in range(50)], 5),
        ([*range(30, 10, -1), *[11] * 50], 39),
        ([0.9**number for number in range(50)], None),
    ],
    ids=["no gain", "too little gain", "as long again as it gained", "steady gain"],
)
def test_a_search_has_levelled_off_when_its_later_half_gained_next_to_nothing(gaps, rounds):
    assert rounds_until_levelled(gaps) == rounds


def test_a_solve_that_cannot_be_proven_still_ends_before_its_budget():
    seen, case = [], towns(points=120, years=1)
    params = SEARCH_ONLY.replace(travel=SEARCH_ONLY.travel.replace(district_pairs=1))
    solution = solve_networks([case], SolverOptions(work=1000), params=params, progress=seen.append)["custom"]
    assert not solution.plans[0].proven and not solution.cut_short
    assert seen[-1].fraction < 0.1
