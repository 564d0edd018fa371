from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from hrscore.core.apportion import apportion, split_within


def test_the_papers_worked_example():
    assert apportion(1200, [40_000, 25_000, 35_000]) == [480, 300, 420]


@given(st.integers(0, 10**13), st.lists(st.fractions(0, 10**9), min_size=1, max_size=12).filter(any))
def test_shares_add_up_and_lie_within_one_vehicle_of_their_quota(total, weights):
    shares = apportion(total, weights)
    assert sum(shares) == total
    for share, weight in zip(shares, weights, strict=True):
        assert abs(share - total * Fraction(weight) / sum(weights)) < 1


def test_the_largest_remainders_are_rounded_up():
    assert apportion(10, [14, 27, 59]) == [1, 3, 6]


def test_ties_do_not_favour_the_top_of_the_table():
    assert 240 <= sum(apportion(500, [1] * 1000)[:500]) <= 260


def test_a_group_without_weights_keeps_its_vehicles():
    assert split_within({"a": 4, "b": 3}, ["a", "b", "a", "b"], [0, 0, 0, 5]) == [2, 0, 2, 3]
