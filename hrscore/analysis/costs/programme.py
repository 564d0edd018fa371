"""The build programme: which stations are built or enlarged in each period, to what size, for how much."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from hrscore.analysis.costs.loads import SiteLoads
from hrscore.analysis.costs.sizing import TOLERANCE, Catalogue, Period, Step, size_site
from hrscore.analysis.costs.standing import Standing, standing_stations
from hrscore.core.arrays import Floats, Ints
from hrscore.core.dataset import Dataset
from hrscore.core.formatting import short_number
from hrscore.core.texts import Message, message
from hrscore.errors import InputError
from hrscore.geography.cost_factors import cost_factors
from hrscore.models.coverage.demand.capacity import kg_per_vehicle_day, vehicles_per_station
from hrscore.models.coverage.problem import Problem
from hrscore.scenario import Scenario, StationSpec, in_year

_MOST_NAMED = 3
_WORK_COLUMNS = {
    "period": "int64",
    "column": "int64",
    "from_kg_per_day": "float64",
    "size_kg_per_day": "float64",
    "stations": "int64",
    "investment_usd": "float64",
}


@dataclass(frozen=True, eq=False)
class Programme:
    """A network's station sizes and building works. Arrays are by year and by site, as in ``loads``."""

    loads: SiteLoads
    #: All of a site's stations together.
    size_kg_per_day: Floats
    #: By year.
    kg_per_vehicle_day: Floats
    discount_factor: Floats
    #: By site.
    cost_factor: Floats
    #: A row for each kind of work at a site: its ``period`` and ``column`` in the arrays, the ``stations``,
    #: their size and that before (0 if new), and the undiscounted ``investment_usd`` for them all.
    works: pd.DataFrame
    #: Sites with so many stations that their sizes are not proven the cheapest.
    sized_in_groups: int
    standing: Standing


def build_programme(dataset: Dataset, scenario: Scenario, problem: Problem, loads: SiteLoads) -> Programme:
    """Choose the cheapest sizes. Raises InputError, naming the sites, if a load exceeds the largest size."""
    settings, catalogue = scenario.networks[problem.network], Catalogue.of(scenario.costs)
    specs = [in_year(settings.specs, year) for year in problem.years]
    kg = np.array([kg_per_vehicle_day(settings, year) for year in problem.years])
    size_per_vehicle = kg / [spec.operation_rate for spec in specs]
    # An existing station of known capacity keeps it, and serves that many before the others are sized.
    known = loads.existing * (loads.own_capacity > 0)
    known_vehicles = known * loads.own_capacity.astype(float)
    stations, existing = loads.stations - known, loads.existing - known
    need = _need(np.maximum(loads.vehicles - known_vehicles, 0), stations, specs, size_per_vehicle)
    _check_catalogue(problem, loads.site, need, stations, catalogue)

    discount = (1 + scenario.costs.discount_rate) ** -(np.array(problem.years, float) - problem.years[0])
    factor = cost_factors(dataset, scenario.costs, problem.sites, loads.site)
    size, works = known_vehicles * size_per_vehicle.max(), []
    for column, site_steps in enumerate(_steps_by_site(need, stations, existing, discount, catalogue)):
        for period, steps in enumerate(site_steps):
            for (before, after), count in steps.items():
                size[period, column] += count * catalogue.kg_per_day[after]
                if before != after:
                    earlier = 0 if before is None else catalogue.kg_per_day[before]
                    cost = count * catalogue.cost(before, after) * factor[column]
                    works.append((period, column, earlier, catalogue.kg_per_day[after], count, cost))
    table = pd.DataFrame(works, columns=list(_WORK_COLUMNS)).astype(_WORK_COLUMNS)
    in_groups = int((stations[-1] > catalogue.largest_group).sum())
    return Programme(
        loads, size, kg, discount, factor, table, in_groups, standing_stations(dataset, scenario, problem)
    )


def _need(vehicles: Floats, stations: Ints, specs: list[StationSpec], size_per_vehicle: Floats) -> Floats:
    """The capacity in kg a day that each site needs for its vehicles, at the operation rate.

    A plan may round a station's capacity up to whole vehicles. A load within that rounded capacity never
    needs more than the specified size.
    """
    need = vehicles * size_per_vehicle[:, None]
    planned_vehicles = stations * np.array([[float(vehicles_per_station(spec))] for spec in specs])
    planned_kg = stations * np.array([[spec.capacity_kg_per_day] for spec in specs])
    return np.where(vehicles <= planned_vehicles, np.minimum(need, planned_kg), need)


def _steps_by_site(
    need: Floats, stations: Ints, existing: Ints, discount: Floats, catalogue: Catalogue
) -> Iterator[list[Counter[Step]]]:
    @cache
    def sized(periods: tuple[Period, ...]) -> list[Counter[Step]]:
        return size_site(periods, catalogue)

    arriving, new = (np.diff(each, axis=0, prepend=0) for each in (existing, stations - existing))
    # Round a lone station's need up to a catalogue size, so that most sites share a cached result.
    lone = stations == 1
    need = need.copy()
    need[lone] = [catalogue.kg_per_day[catalogue.smallest_for(kg)] for kg in need[lone].tolist()]
    for site in zip(need.T.tolist(), arriving.T.tolist(), new.T.tolist(), strict=True):
        yield sized(tuple(map(Period, *site, discount.tolist())))


def _check_catalogue(
    problem: Problem, site: Ints, need: Floats, stations: Ints, catalogue: Catalogue
) -> None:
    each, largest = need / np.maximum(stations, 1), catalogue.kg_per_day[-1]
    most = each.max(axis=0)
    too_busy = [
        column for column in np.argsort(-most, kind="stable") if most[column] * (1 - TOLERANCE / 2) > largest
    ]
    faults: list[Message] = [
        message(
            "costs.too_small",
            site=problem.sites.label(site[column]),
            year=problem.years[each[:, column].argmax()],
            # Rounded up, so that adding a size of exactly this figure is enough.
            need=short_number(np.ceil(10 * most[column] * (1 - TOLERANCE / 2)) / 10),
            largest=short_number(largest, 6),
        )
        for column in too_busy[:_MOST_NAMED]
    ]
    if len(too_busy) > len(faults):
        faults.append(message("costs.more_too_small", count=len(too_busy) - len(faults)))
    if faults:
        raise InputError(*faults)
