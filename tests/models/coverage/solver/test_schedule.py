import pytest

from hrscore.models.coverage.solver.schedule import Schedule
from hrscore.models.runtime.budget import Budget, Meter
from hrscore.scenario import MAX_YEARS


def spend(budget):
    left = budget.left
    budget.meter.charge(left)
    return left


def shares_by_year(years):
    whole = Budget(Meter(counted=True), 1.0)
    return [spend(Schedule().for_year(whole, position, years)[0]) for position in range(years)]


@pytest.mark.parametrize("years", [1, 2, 3, 7, MAX_YEARS])
def test_any_number_of_years_share_all_the_time_and_the_first_gets_most(years):
    shares = shares_by_year(years)
    assert sum(shares) == pytest.approx(1)
    assert 0 < min(shares) <= max(shares) == shares[0]


def test_three_years_get_their_weights():
    assert shares_by_year(3) == pytest.approx([1.55 / 4, 1 / 4, 1.45 / 4])


def test_time_that_a_year_leaves_goes_to_the_later_ones():
    whole = Budget(Meter(counted=True), 24.5)
    assert Schedule().for_year(whole, 1, 3)[0].left == pytest.approx(10)


@pytest.mark.parametrize(("cover_took", "travel_gets"), [(0, 40), (30, 10), (45, 10), (54, 6)])
def test_overtime_for_the_count_leaves_travel_its_time(cover_took, travel_gets):
    whole, schedule = (
        Budget(Meter(counted=True), 100),
        Schedule(first_year_weight=2, last_year_weight=2, cover=0.75, overtime=0.6, longest_cover=0.9),
    )
    year, overtime = schedule.for_year(whole, 0, 3)
    cover, longest = schedule.for_cover(year, overtime, None)
    assert (cover.end, longest.end) == pytest.approx((30, 54))
    whole.meter.charge(cover_took)
    assert schedule.for_travel(year, cover, overtime).left == pytest.approx(travel_gets)


def test_a_later_years_overtime_comes_out_of_its_own_travel():
    year, schedule = Budget(Meter(counted=True), 10), Schedule(longest_cover=0.8)
    cover, longest = schedule.for_cover(year, None, 0.3)
    assert (cover.end, longest.end) == pytest.approx((3, 8))
    year.meter.charge(8)
    assert schedule.for_travel(year, cover, None).left == pytest.approx(2)
