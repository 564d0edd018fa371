"""Plans in which each town has its own site, and a vehicle takes 1 kg a day."""

import numpy as np
import pandas as pd

from hrscore import CostSettings, NetworkSettings, Scenario, StationSize, StationSpec
from hrscore.analysis.costs import network_costs
from hrscore.core.dataset import Dataset
from hrscore.models.coverage.demand.build import build_problem
from hrscore.models.coverage.verify import verify
from tests.plans import plan_of
from tests.problems import KM

KG_EACH = StationSpec(capacity_kg_per_day=10_000, refueling_kg=1, refueling_period_days=1, operation_rate=1)


def catalogue(prices, **settings):
    sizes = [StationSize(kg_per_day=kg, cost_usd=price) for kg, price in prices.items()]
    return CostSettings(sizes=sizes, **settings)


def priced(loads, costs, stations=None, years=(2030, 2040), spec=KG_EACH, **columns):
    """``loads`` and ``stations`` are by town and year. The towns lie 100 km apart and are named t0, t1..."""
    loads = np.array(loads)
    stations = np.ones_like(loads) if stations is None else np.array(stations)
    ids = [f"t{n}" for n in range(len(loads))]
    places = pd.DataFrame({"id": ids, "lat": 0.0, "lon": 100 * KM * np.arange(len(ids))})
    demand = places.assign(**{f"demand_{year}": loads[:, n] for n, year in enumerate(years)})
    dataset = Dataset({"demand": demand, "sites": places.assign(**columns)}, {})
    settings = NetworkSettings(gamma=0, backstop=None, specs={years[0]: spec})
    scenario = Scenario(networks={"custom": settings}, costs=costs)
    problem = build_problem(dataset, scenario, "custom")
    plans = [
        plan_of(
            problem,
            year,
            {site: int(count) for site, count in zip(ids, stations[:, n], strict=True) if count},
            [(site, site, int(load)) for site, load in zip(ids, loads[:, n], strict=True) if load],
        )
        for n, year in enumerate(years)
    ]
    verify(problem, plans)
    return network_costs(dataset, scenario, problem, plans)
