from dataclasses import replace

import numpy as np
import pytest

from hrscore.analysis import metrics
from tests.plans import plan_of
from tests.problems import problem

STUDY = problem([0, 10], [60, 40], 100)
OTHER = problem([0, 10], [60, 40], 100, reach=20)


def with_stations(count, bound, study=STUDY):
    return study, plan_of(study, 2022, {"p0": count}, [("p0", "p0", 60)], station_count=bound)


@pytest.mark.parametrize(
    ("before", "after", "within_gap"),
    [
        ((180, 176), (178, 175), True),
        ((180, 176), (176, 176), True),
        ((180, 176), (175, 170), False),
        ((180, 176), (180, 170), False),
        ((180, 176), (178, None), True),
        ((180, None), (178, None), False),
    ],
)
def test_a_count_is_within_the_gap_when_it_differs_and_the_proven_ranges_meet(before, after, within_gap):
    plans = with_stations(*before), with_stations(*after, OTHER)
    assert metrics.differences(*plans)["stations"].within_gap == within_gap
    assert metrics.differences(*reversed(plans))["stations"].within_gap == within_gap


@pytest.mark.parametrize(
    ("bounds", "within_gap"),
    [({"served": 100, "travel_total": 0}, True), ({"served": 99, "travel_total": 300}, False)],
)
def test_service_and_travel_are_judged_by_their_own_bounds(bounds, within_gap):
    near = plan_of(STUDY, 2022, {"p0": 1, "p1": 1}, [("p0", "p0", 60), ("p1", "p1", 40)])
    far = plan_of(STUDY, 2022, {"p0": 1}, [("p0", "p0", 60), ("p1", "p0", 30)], **bounds)
    found = metrics.differences((STUDY, near), (OTHER, far))
    assert found["share_served"].change == pytest.approx(-0.1)
    assert (found["share_served"].within_gap, found["mean_travel"].within_gap) == (within_gap, within_gap)


def test_any_difference_between_two_searches_of_one_problem_is_within_the_gap():
    assert metrics.differences(with_stations(343, 343), with_stations(345, 345))["stations"].within_gap


def test_a_site_of_the_same_id_elsewhere_is_another_site():
    moved = problem([0, 30], [60, 40], 100)
    before = STUDY, plan_of(STUDY, 2022, {"p0": 1, "p1": 1}, [])
    after = moved, plan_of(moved, 2022, {"p0": 2, "p1": 1}, [])
    changes = metrics.site_changes(before, after)
    assert changes[["site_id", "before", "after"]].to_numpy().tolist() == [
        ["p0", 1, 2],
        ["p1", 1, 0],
        ["p1", 0, 1],
    ]


@pytest.mark.parametrize(
    ("changes", "restricts"),
    [
        ({"min_stations": np.array([1, 0])}, True),
        ({"max_stations": np.array([9, 0])}, True),
        ({"region_floor": 0.5}, True),
        ({"min_stations": np.array([1, 0]), "reach": 20.0}, False),
        ({}, False),
    ],
)
def test_what_a_restriction_seems_to_gain_is_marked_in_either_order(changes, restricts):
    free, tight = with_stations(3, 3), with_stations(2, 2, replace(STUDY, **changes))
    assert metrics.differences(free, tight)["stations"].false_gain == restricts
    assert metrics.differences(tight, free)["stations"].false_gain == restricts
    dearer = with_stations(4, 4, tight[0])
    assert not metrics.differences(free, dearer)["stations"].false_gain


def test_a_later_year_is_as_noisy_as_the_year_that_it_builds_on():
    study = problem([0], [[60], [600]], 100)
    plans = [
        plan_of(study, 2022, {"p0": 10}, [("p0", "p0", 60)], station_count=9),
        plan_of(study, 2030, {"p0": 10}, [("p0", "p0", 600)], station_count=10),
    ]
    assert [metrics.noise_in_vehicles(study, plans, year) for year in study.years] == pytest.approx([6, 60])
