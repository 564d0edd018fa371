"""The part of a network's plans that their cost depends on."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from hrscore.analysis.metrics.arrays import flows_of, stations_by_site, sum_by
from hrscore.core.arrays import Ints
from hrscore.models.coverage.problem import Problem
from hrscore.plan import Plan


@dataclass(frozen=True, eq=False)
class SiteLoads:
    """Stations and vehicles at the sites that ever have a station: small, so a sweep can keep many."""

    #: Their positions among the problem's sites.
    site: Ints
    #: By year and site: all stations, those that stand whatever the plan, and the vehicles served.
    stations: Ints
    existing: Ints
    vehicles: Ints
    #: By site: vehicles a station where the data says so, and else 0.
    own_capacity: Ints

    @classmethod
    def of(cls, problem: Problem, plans: Sequence[Plan]) -> Self:
        stations = np.array([stations_by_site(problem, plan) for plan in plans])
        site = np.flatnonzero(stations[-1])
        existing = np.array([problem.existing_in(position) for position in range(len(plans))])
        every_flow = (flows_of(problem, plan) for plan in plans)
        vehicles = np.array([sum_by(flows.site, flows.vehicles, len(problem.sites)) for flows in every_flow])
        own = np.zeros(len(site), np.int64) if problem.own_capacity is None else problem.own_capacity[site]
        return cls(site, stations[:, site], existing[:, site], vehicles[:, site], own)
