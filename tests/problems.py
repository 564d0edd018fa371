"""Small problems for tests."""

import numpy as np

from hrscore.core.places import UNLIMITED, Places
from hrscore.core.travel import EARTH_RADIUS_KM, StraightLine
from hrscore.models.coverage.instance import Graph, Instance
from hrscore.models.coverage.problem import Problem
from hrscore.models.coverage.solver.engine import solve_networks
from hrscore.models.coverage.solver.params import DEFAULT_PARAMS
from hrscore.scenario import SolverOptions

KM = 180 / np.pi / EARTH_RADIUS_KM


def places(east_km, prefix="p", north_km=None, regions=None, routes=None):
    """Places near the equator, named p0, p1 and so on."""
    blank = ("",) * len(east_km)
    return Places(
        ids=tuple(f"{prefix}{n}" for n in range(len(east_km))),
        lat=np.zeros(len(east_km)) if north_km is None else np.asarray(north_km, float) * KM,
        lon=np.asarray(east_km, float) * KM,
        names=blank,
        names_en=blank,
        regions=tuple(regions or blank),
        municipalities=blank,
        municipalities_en=blank,
        routes=tuple(routes or blank),
    )


def problem(points, demand, capacity, sites=None, existing=None, max_stations=None, **settings):
    """Gamma 1, reach 15 km and no backstop unless given. Demand and capacity are for one year or for each."""
    points = points if isinstance(points, Places) else places(points)
    sites = points if sites is None else sites if isinstance(sites, Places) else places(sites, "s")
    demand = np.atleast_2d(np.asarray(demand, np.int64))
    existing = np.asarray(np.zeros(len(sites)) if existing is None else existing, np.int64)
    fields = {
        "network": "custom",
        "years": tuple(2022 + 8 * n for n in range(len(demand))),
        "travel": StraightLine(),
        "min_stations": existing,
        "stations": (None,) * len(demand),
        "gamma": 1.0,
        "reach": 15.0,
        "backstop": None,
    }
    return Problem(
        points=points,
        sites=sites,
        demand=demand,
        existing=existing,
        max_stations=np.asarray([UNLIMITED] * len(sites) if max_stations is None else max_stations, np.int64),
        capacity=tuple(int(value) for value in np.broadcast_to(capacity, len(demand))),
        **(fields | settings),
    )


def solved(case, params=DEFAULT_PARAMS, **options):
    return solve_networks([case], SolverOptions(**options), params=params)[case.network]


def towns(seed=0, points=400, years=2, **settings):
    """Clustered points, too many for the whole models, so that the search takes them."""
    random = np.random.default_rng(seed)
    centres = random.uniform(0, 110, (12, 2))[random.integers(12, size=points)]
    east, north = (centres + random.normal(0, 9, (points, 2))).T
    spread = places(east, north_km=north, regions=["West" if km < 55 else "East" for km in east])
    demand = np.outer(4 ** np.arange(years), random.integers(1, 40, points))
    return problem(
        spread, demand, 300 * 2 ** np.arange(years), **({"gamma": 0.9, "backstop": 23.0} | settings)
    )


def greedy_trap(**settings):
    """The middle site reaches the most vehicles, so a first plan has three stations where two will do."""
    points = [0, 0, 20, 20, 20, 30, 30, 30, 50, 50]
    return problem(points, [[10] * 10] * 2, 100, sites=[10, 25, 40], gamma=0.9, reach=11.0, **settings)


def first_year(case):
    return Instance.of(case, Graph.by_year(case)[0], 0, case.existing)
