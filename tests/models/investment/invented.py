"""Small investment problems, and their answers by enumeration."""

import math
from fractions import Fraction
from itertools import product

import numpy as np
import pandas as pd

from hrscore.core.travel import TravelTable
from hrscore.geography.places import as_places
from hrscore.models.investment.problem import BUSES, CARS, SERVES, InvestmentProblem

#: kg a day, price, and whether it serves buses.
SIZES = ((250, 2, False), (1000, 5, True))


def places(ids, regions=""):
    return as_places(pd.DataFrame({"id": list(ids), "lat": np.nan, "lon": np.nan, "region": regions}))


def problem(points, sites, budget=None, sizes=SIZES, required="", forbidden="", **changes):
    """A point is (kg, "car" or "bus", letters of the sites in reach[, region]). A site is (kg, serves)."""
    names = list(sites)
    pairs = np.array(
        [(at, names.index(site)) for at, each in enumerate(points) for site in each[2]], np.int64
    )
    point, site = pairs.reshape(-1, 2).T
    fields = {
        "year": 2030,
        "unit_kg": 1.0,
        "points": places(map(str, range(len(points))), [each[3] if each[3:] else "" for each in points]),
        "demand": np.array([each[0] for each in points]),
        "kind": np.array([SERVES[each[1]] for each in points]),
        "travel": TravelTable(point, site, np.zeros(len(point))),
        "reach": 1.0,
        "sites": places(names),
        "standing_kg": np.array([float(kg) for kg, _ in sites.values()]),
        "standing_serves": np.array([SERVES.get(serves, 0) for _, serves in sites.values()]),
        "kept": np.zeros(len(names), np.int64),
        "allowed": np.array([name not in forbidden for name in names]),
        "required": np.array([name in required for name in names]),
        "cost_factor": np.ones(len(names)),
        "sizes_kg": np.array([float(size[0]) for size in sizes]),
        "prices_usd": np.array([float(size[1]) for size in sizes]),
        "sizes_serve": np.array([CARS | BUSES * size[2] for size in sizes]),
        "surcharge": 0.2,
        "operation_rate": 1.0,
        "budget_usd": budget,
        "car_floor": 0.0,
        "bus_floor": 0.0,
        "region_floor": np.zeros(len(points)),
    }
    return InvestmentProblem(**fields | changes)


EMPTY = (0, "")


def two_towns(budget):
    """A needs 900 kg and has a station of 250. B needs 200 and has none."""
    return problem([(900, "car", "A"), (200, "car", "B")], {"A": (250, "car"), "B": EMPTY}, budget)


def at_random(seed):
    """Up to five points and four sites, with every kind of setting. Some prices are 0 or fall with size."""
    draw = np.random.default_rng(seed)

    def one_of(*values):
        return values[draw.integers(len(values))]

    kgs = sorted(draw.choice([10, 25, 40, 70], draw.integers(1, 4), replace=False).tolist())
    prices = draw.integers(0, 12, len(kgs)) if draw.random() < 0.2 else draw.integers(1, 5, len(kgs)).cumsum()
    sizes = [(kg, price, draw.random() < 0.6) for kg, price in zip(kgs, prices, strict=True)]
    sites = {
        name: one_of(EMPTY, (one_of(10, 18, 25), one_of("car", "car", "bus", "both")))
        for name in "ABCD"[: draw.integers(1, 5)]
    }
    points = [
        (
            int(draw.integers(0, 45)),
            one_of("car", "bus"),
            [site for site in sites if draw.random() < 0.6],
            one_of("x", "y"),
        )
        for _ in range(draw.integers(1, 6))
    ]
    growing = [name for name, (kg, _) in sites.items() if kg < kgs[-1]]
    required = [name for name in growing if draw.random() < 0.1]
    floors = {"x": one_of(0, 0, 0, 0.5), "y": one_of(0, 0, 0, 0.3)}
    return problem(
        points,
        sites,
        one_of(None, float(draw.integers(0, 20)), draw.integers(0, 100) / 10),
        sizes,
        required,
        [name for name in sites if name not in required and draw.random() < 0.1],
        cost_factor=draw.choice([1, 1, 1.3, 0.5], len(sites)),
        operation_rate=one_of(1.0, 0.8),
        car_floor=one_of(0, 0, 0.6, 0.9),
        bus_floor=one_of(0, 0, 0.4, 1.0),
        region_floor=np.array([floors[each[3]] for each in points], float),
    )


def every_programme(problem):
    """The cost and the kg served of each choice of works that meets the floors, whatever the budget."""
    in_reach = [problem.travel.point[problem.travel.site == site] for site in range(len(problem.sites))]
    subsets = np.arange(2 ** len(problem.points))
    holds = subsets[:, None] >> np.arange(len(problem.points)) & 1
    demand, needs = holds @ problem.demand, list(_floor_conditions(problem))
    for stations in product(*(_endings(problem, site) for site in range(len(problem.sites)))):
        room = sum(
            round(kg * problem.operation_rate)
            * holds[:, points[problem.kind[points] & serves > 0]].any(axis=1)
            for (kg, serves, _), points in zip(stations, in_reach, strict=True)
        )

        # By the theorem of maximum flow and minimum cut, over all subsets of the points.
        def most(points, room=room):
            inside = subsets[subsets & ~points == 0]
            return int((demand[points] - demand[inside] + room[inside]).min())

        if all(most(points) >= least for points, least in needs):
            yield sum(cost for _, _, cost in stations), most(subsets[-1])


def _endings(problem, site):
    kg, serves = problem.standing_kg[site], problem.standing_serves[site]
    endings = [] if problem.required[site] else [(kg, serves, 0)]
    paid = np.interp(kg, [0, *problem.sizes_kg], [0, *problem.prices_usd])
    for size, price, its in zip(problem.sizes_kg, problem.prices_usd, problem.sizes_serve, strict=True):
        if problem.allowed[site] and size > kg:
            cost = max(price - paid, 0) * (1.2 if kg else 1) * problem.cost_factor[site]
            endings.append((size, BUSES if serves == BUSES else serves | its, cost))
    return endings


def _floor_conditions(problem):
    """Floors on sets that do not overlap can be met together only if their union can be served their sum."""

    def floor(members, share):
        least = math.ceil(Fraction(str(share)) * int(problem.demand[members].sum()))
        return int(members @ 2 ** np.arange(len(members))), least

    by_kind, regions = [], np.array(problem.points.regions)
    for kind, share in ((CARS, problem.car_floor), (BUSES, problem.bus_floor)):
        groups = [(problem.kind == kind) & (regions == region) for region in set(regions.tolist())]
        each = [[(0, 0), floor(group, problem.region_floor[group].max(initial=0))] for group in groups]
        by_kind.append(
            [floor(problem.kind == kind, share), *(np.sum(some, axis=0) for some in product(*each))]
        )
    return (np.sum(both, axis=0) for both in product(*by_kind))
