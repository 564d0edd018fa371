"""Seeded problems that are small enough for the oracle, with numbers of every size that input may have."""

import itertools
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from benchmarks.proofs.oracle import Oracle
from hrscore.core.arrays import Floats, Ints
from hrscore.core.places import Places
from hrscore.core.travel import TravelTable
from hrscore.errors import InfeasibleError
from hrscore.models.coverage.problem import Problem
from hrscore.models.coverage.solver.engine import first_solution

SMALLEST_COST, LARGEST_COST = 1e-8, 1e12
LARGEST_CAPACITY = 10**12
#: The vehicles of one point in one year. All points together then stay within what a year may have.
_MOST_VEHICLES = 10**8


@dataclass(frozen=True)
class Shape:
    points: int = 9
    sites: int = 6
    most_stations_on_a_site: int = 2
    #: Groups of points and sites with no pair between them. Several leave out backstop and floors.
    islands: int = 1
    look_ahead: bool = False
    #: Whether the last year's count is given, and is within one of the fewest that the year before needs.
    capped: bool = False
    #: Whether to keep to a few dozen vehicles a point and trips of a few dozen units.
    ordinary: bool = False
    #: Keys of FEATURES.
    features: tuple[str, ...] = ()


def random_problem(seed: int, shape: Shape) -> Problem:
    """Years for a share or a given count, with floors and with existing, required and forbidden sites.

    The first plan of most such problems is proven at once in the first two models. So of every three seeds,
    one is drawn again until the first model has work to do, and one until the second has.
    """
    draws = (_draw(np.random.default_rng([seed, draw]), shape) for draw in itertools.count())
    if shape.capped:
        return next(filter(None, (_with_tight_count(problem, (-1, 0, 0, 1)[seed % 4]) for problem in draws)))
    return next(problem for problem in draws if seed % 3 == 2 or _leaves_work(problem)[seed % 3])


def _leaves_work(problem: Problem) -> tuple[bool, bool]:
    """Whether the first plans leave a gap in the first model, and in the second."""
    with suppress(InfeasibleError):
        solution = first_solution(problem)
        if solution is None:
            return True, True
        return (
            any(p.station_gap or p.beyond_backstop > p.bounds.beyond_backstop for p in solution.plans),
            any(plan.served_gap for plan in solution.plans),
        )
    return False, False


def _with_tight_count(problem: Problem, spare: int) -> Problem | None:
    """The last count is ``spare`` above what the year before needs alone, if that has a plan."""
    free = replace(problem, stations=(None,) * len(problem.years))
    best = Oracle(free.year_alone(len(problem.years) - 2)).best(0, free.limits(-2)[0].tolist())
    if best is None:
        return None
    count = max(best.stations + spare + int(np.diff(problem.existing_counts)[-1]), 0)
    early = [given if given is None else min(given, count) for given in problem.stations[:-2]]
    return replace(problem, stations=(*early, None, count))


def _draw(random: Generator, shape: Shape) -> Problem:
    years = 3 if shape.look_ahead else int(random.integers(*((2, 6) if shape.capped else (1, 4))))
    demand, capacity = _vehicles(random, shape, years)
    point, site, cost, reach, backstop = _travel(random, shape)
    existing = (random.random(shape.sites) < 0.08).astype(np.int64)
    required = np.maximum(existing, random.random(shape.sites) < 0.08)
    allowed = random.integers(1, shape.most_stations_on_a_site + 1, shape.sites)
    counts = np.sort(random.integers(1, shape.sites, years)) + required.sum()
    given = random.random(years) < (0 if shape.look_ahead else random.choice([0, 0.5, 0.5, 1]))
    joined = shape.islands == 1
    problem = Problem(
        network="custom",
        years=tuple(2022 + 8 * year for year in range(years)),
        points=_places("p", random.choice(["North", "South", ""], shape.points, p=[0.5, 0.4, 0.1]).tolist()),
        sites=_places("s", [""] * shape.sites),
        demand=demand,
        travel=TravelTable(point, site, cost),
        existing=existing,
        min_stations=required,
        max_stations=np.maximum(allowed * (random.random(shape.sites) < 0.94), required),
        capacity=tuple(capacity.tolist()),
        stations=tuple(int(count) if fixed else None for count, fixed in zip(counts, given, strict=True)),
        gamma=float(random.choice([0.4, 0.5, 0.6, 0.75, 0.9, 1.0] if joined else [0.3, 0.5, 0.6])),
        reach=reach,
        backstop=backstop if joined and random.random() < 0.5 else None,
        region_floor=float(random.choice([0.3, 0.5, 0.7])) if joined and random.random() < 0.3 else None,
        look_ahead=shape.look_ahead,
        discount_rate=[None, 0.05, 1.0][random.integers(3)] if shape.look_ahead else None,
    )
    for feature in shape.features:
        problem = FEATURES[feature](problem, random, backstop if joined else None)
    return problem


def _with_capacities(problem: Problem, random: Generator, _: float | None) -> Problem:
    """Most sites have their own, from a tenth of the first year's to five times as much."""
    own = np.ceil(problem.capacity[0] * random.choice([0, 0, 0.1, 0.5, 0.7, 1, 2, 5], len(problem.sites)))
    return replace(problem, own_capacity=own.clip(max=LARGEST_CAPACITY).astype(np.int64))


def _with_openings(problem: Problem, random: Generator, _: float | None) -> Problem:
    """Stations that open in later years, some of them where no other may be built."""
    opening = random.random((len(problem.years), len(problem.sites))) < 0.15
    opening[0] = False
    planned = opening.cumsum(axis=0)
    closed = planned[-1].astype(bool) & (random.random(len(problem.sites)) < 0.4)
    opened = planned.sum(axis=1).tolist()
    return replace(
        problem,
        planned=planned,
        max_stations=np.where(closed, problem.min_stations, problem.max_stations),
        stations=tuple(
            n if n is None else n + more for n, more in zip(problem.stations, opened, strict=True)
        ),
    )


def _with_vehicles_first(problem: Problem, random: Generator, backstop: float | None) -> Problem:
    """A backstop that is tight enough to compete with the vehicles, in most problems."""
    tight = backstop and random.choice([0.4, 0.7, 1]) * backstop
    given = set(problem.stations) != {None}
    return replace(problem, vehicles_first=True, backstop=tight if given else problem.backstop)


FEATURES = {
    "capacities": _with_capacities,
    "openings": _with_openings,
    "vehicles_first": _with_vehicles_first,
}


def _vehicles(random: Generator, shape: Shape, years: int) -> tuple[Ints, Ints]:
    """Demand by year and point, and capacity by year. Demand mostly grows."""
    size = years, shape.points
    kind = "ordinary" if shape.ordinary else random.choice(["ordinary", "scaled", "near ties", "mixed"])
    if kind == "near ties":
        # Loads that fill a station, or miss it by a vehicle or two, as a solver's tolerance might.
        quarter = int(random.choice([25, 25_000, 250_000, 5_000_000, _MOST_VEHICLES // 4]))
        demand = random.choice([0, 1, 2, 4], size) * quarter + random.integers(-2, 3, size)
        return demand.clip(1, _MOST_VEHICLES), np.full(years, 4 * quarter)
    if kind == "mixed":
        demand = (_MOST_VEHICLES ** random.random(size)).astype(np.int64)
    else:
        unit = 1 if kind == "ordinary" else 10 ** int(random.integers(1, 7))
        demand = random.integers(0, 25 * unit, size).cumsum(axis=0).clip(max=_MOST_VEHICLES)
    if shape.capped:
        # Demand that moves makes one year's best sites the wrong ones for the next.
        demand = demand * (random.random(size) < 0.6)
    if not shape.ordinary and random.random() < 0.15:
        return demand, np.full(years, LARGEST_CAPACITY)
    loads = shape.sites * random.uniform(0.15, 0.8, years)
    return demand, (demand.sum(axis=1) / loads).astype(np.int64) + 1


def _travel(random: Generator, shape: Shape) -> tuple[Ints, Ints, Floats, float, float]:
    """The pairs and their costs, the reach and a backstop."""
    here, there = random.uniform(0, 30, (shape.points, 2)), random.uniform(0, 30, (shape.sites, 2))
    cost = np.linalg.norm(here[:, None] - there, axis=2)
    if random.random() < 0.5:
        # Costs that follow no map make the relaxation split more stations.
        cost = random.uniform(0, 30, cost.shape)
    cost = cost.round(int(random.choice([0, 1, 12])))
    kind = "ordinary" if shape.ordinary else random.choice(["ordinary", "scaled", "no road", "mixed"])
    if kind == "scaled":
        cost = cost * 10.0 ** int(random.integers(-8, 11))
    elif kind == "mixed":
        cost = SMALLEST_COST * (LARGEST_COST / SMALLEST_COST) ** random.random(cost.shape)
    reach, backstop = np.quantile(
        cost, [random.choice([0.3, 0.4, 0.5, 1]), random.uniform(0.5, 0.9)]
    ).tolist()
    if kind == "no road":
        no_road = random.choice([99_999, 999_999_999, LARGEST_COST])
        cost, reach = np.where(random.random(cost.shape) < 0.35, no_road, cost), LARGEST_COST
    same_island = np.arange(shape.points)[:, None] % shape.islands == np.arange(shape.sites) % shape.islands
    point, site = np.nonzero(same_island & (random.random(cost.shape) < 0.92))
    return point, site, cost[point, site], reach, backstop


def _places(prefix: str, regions: list[str]) -> Places:
    blank, nowhere = ("",) * len(regions), np.full(len(regions), np.nan)
    ids = tuple(f"{prefix}{number}" for number in range(len(regions)))
    return Places(ids, nowhere, nowhere, blank, blank, tuple(regions), blank, blank, blank)
