import random
from itertools import combinations, pairwise

import pytest

from hrscore.errors import InputError, VerificationError
from hrscore.models.corridors.gaps.problem import GapPlan, GapProblem, Road, RoadStop
from hrscore.models.corridors.gaps.solver import close_gaps
from hrscore.models.corridors.gaps.verify import verify

UP, DOWN, BOTH = frozenset([0]), frozenset([1]), frozenset([0, 1])


def invented_roads(draw):
    roads = []
    for number in range(draw.randint(1, 3)):
        length = draw.randint(5, 40)
        posts = sorted(draw.choices(range(length + 1), k=draw.randint(0, 4)))
        stops = [
            RoadStop(f"{number}.{at}", m, draw.choice([UP, DOWN, BOTH]), draw.random() < 0.2)
            for at, m in enumerate(posts)
        ]
        roads.append(Road(length, draw.random() < 0.3, tuple(stops)))
    return tuple(roads)


def lengths(roads, added):
    """Of all stretches that have one, the longest first."""
    found = []
    for road in roads:
        for side in (0, 1):
            posts = [
                each.at_m
                for each in road.stops
                if side in each.sides and (each.has_station or each.id in added)
            ]
            marks = (
                [*posts, posts[0] + road.length_m] if road.is_ring and posts else [0, *posts, road.length_m]
            )
            found += [b - a for a, b in pairwise(marks)]
    return sorted(filter(None, found), reverse=True)


def test_both_goals_agree_with_trying_every_set_of_rest_areas():
    for seed in range(400):
        roads = invented_roads(draw := random.Random(seed))
        free = [stop.id for road in roads for stop in road.stops if not stop.has_station]
        plans = {
            added: lengths(roads, added)
            for count in range(len(free) + 1)
            for added in combinations(free, count)
        }
        count, limit = draw.randint(0, 5), draw.randint(3, 25)

        added = close_gaps(GapProblem(roads, None, count)).added
        assert len(added) <= count and lengths(roads, added) == min(
            own for some, own in plans.items() if len(some) <= count
        ), seed

        def too_long(own, limit=limit):
            return [length for length in own if length > limit]

        enough = [
            (len(some), own) for some, own in plans.items() if too_long(own) == too_long(lengths(roads, free))
        ]
        added = close_gaps(GapProblem(roads, limit)).added
        assert (len(added), lengths(roads, added)) == min(enough), seed


ROAD = Road(200, False, (RoadStop("up", 100, UP, True), RoadStop("down", 100, DOWN, False)))


@pytest.mark.parametrize(
    ("limit", "plan", "fault"),
    [
        (150, GapPlan(frozenset(), (200, 100, 100)), "could be shortened"),
        (150, GapPlan(frozenset(["down"]), (100, 100, 100)), "not as long"),
        (150, GapPlan(frozenset(["down", "up"]), (100,) * 4), "no free stop"),
        (None, GapPlan(frozenset(["down"]), (100,) * 4), "Too many"),
    ],
)
def test_each_broken_rule_is_found(limit, plan, fault):
    with pytest.raises(VerificationError, match=fault):
        verify(GapProblem((ROAD,), limit), plan)


def test_a_road_with_far_more_rest_areas_than_any_in_korea_is_listed_but_not_solved():
    road = Road(1000, False, tuple(RoadStop(str(m), m, frozenset([m % 2]), False) for m in range(1, 200)))
    assert close_gaps(GapProblem((road,), None)).gaps_m == (1000, 1000)
    with pytest.raises(InputError, match="199 rest areas"):
        close_gaps(GapProblem((road,), 50))
