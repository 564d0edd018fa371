"""The planning horizon: the years of one network, each built on the stations of the one before."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_array

from hrscore.core.arrays import Ints
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.models.coverage.instance import Graph, Instance
from hrscore.models.coverage.problem import Problem
from hrscore.models.coverage.solver.construct.greedy import first_siting
from hrscore.models.coverage.solver.construct.siting import Siting
from hrscore.models.coverage.solver.params import SolverParams
from hrscore.models.coverage.solver.state.prices import Prices
from hrscore.models.coverage.solver.state.proof import Proof
from hrscore.models.coverage.solver.state.refusals import cap_on, refuse_above_cap, refuse_impossible
from hrscore.models.coverage.verify import verify_solution
from hrscore.plan import Bounds, LookAhead, Plan, Solution


@dataclass
class YearState:
    """The best siting so far (the incumbent), what is proven, and the parameters to go on with."""

    best: Siting
    proof: Proof
    params: SolverParams
    #: The rows and the multipliers that the bound on the count has reached.
    cover_prices: tuple[csr_array, Prices] | None = None

    @classmethod
    def of(cls, start: Instance | Siting, params: SolverParams) -> "YearState":
        """Start from a siting, or from an instance's greedy first siting."""
        siting = first_siting(start, params) if isinstance(start, Instance) else start
        return cls(siting, Proof(siting.instance), params)

    @property
    def instance(self) -> Instance:
        return self.best.instance

    @property
    def proven(self) -> bool:
        return self.proof.cover_proven(self.best) and self.proof.travel_proven(self.best)

    def offer(self, stations: Ints, travel_too: bool = True) -> bool:
        """Keep these stations if they make a better plan. Comparing travel costs an allocation."""
        if np.array_equal(stations, self.best.stations):
            return False
        siting = Siting(self.instance, stations.copy())
        return (travel_too or siting.cover_rank < self.best.cover_rank) and self.keep_if_better(siting)

    def keep_if_better(self, siting: Siting) -> bool:
        better = siting.beats(self.best)
        if better:
            self.best = siting
        return better


class Horizon:
    """The state of all years. A change to one outdates the later ones, which stay until they are rebuilt."""

    def __init__(self, problem: Problem, params: SolverParams, hints: Sequence[Solution] = ()) -> None:
        if problem.region_floor and not any(problem.points.regions):
            raise InputError(message("solve.no_regions"))
        self.problem, self.params = problem, params
        self.graphs = Graph.by_year(problem)
        self.hints = [hint for hint in hints if hint.plans and hint.plans[0].network == problem.network]
        self.years: list[YearState] = []
        #: By position, for a year that plans for a share: the most stations that the next given count allows.
        self.caps = {
            at: cap.stations
            for at, given in enumerate(problem.stations)
            if given is None and (cap := cap_on(problem, at))
        }
        if problem.hand_picked is None:
            for at in range(len(problem.years)):
                refuse_impossible(problem, self.alone(at), at)
            for at in self.caps:
                refuse_above_cap(problem, at, Proof(self.alone(at)).station_bound)

    def instance(self, position: int, standing: Ints) -> Instance:
        return Instance.of(self.problem, self.graphs[position], position, standing)

    def alone(self, position: int) -> Instance:
        """The year as if nothing were built before it."""
        return self.instance(position, self.problem.min_stations)

    def adopt(self, position: int, sitings: Sequence[Ints]) -> None:
        """Take valid sitings for the years from this one on, each containing the one before."""
        for at, stations in enumerate(sitings, position):
            instance = self.instance(at, self.standing(at))
            # They may hold stations that only a later year has a use for.
            roomy = replace(instance, upper=np.maximum(instance.upper, stations))
            year = YearState.of(Siting(roomy, stations), self.params)
            if self._is_current(at):
                year.proof = self.years[at].proof
            self.years[at : at + 1] = [year]

    def rebuild_through(self, position: int) -> YearState:
        """Start each outdated year up to this one afresh. That discards its search and all later years."""
        for at in range(position + 1):
            if not self._is_current(at):
                self.years[at:] = [self._start(at)]
        return self.years[position]

    def rebuild_all(self) -> list[YearState]:
        self.rebuild_through(len(self.problem.years) - 1)
        return self.years

    def rebuild_capped(self) -> bool:
        """Whether every year is within its cap. It stops at one that is not, since none can follow it."""
        return all(self.rebuild_through(at).best.count <= cap for at, cap in self.caps.items())

    def standing(self, position: int) -> Ints:
        if not position:
            return self.problem.min_stations
        return self.problem.with_planned(self.years[position - 1].best.stations, position, position - 1)

    def _is_current(self, at: int) -> bool:
        return at < len(self.years) and np.array_equal(self.years[at].instance.lower, self.standing(at))

    def _start(self, position: int) -> YearState:
        instance = self.instance(position, self.standing(position))
        if self.problem.hand_picked is not None:
            picked = np.maximum(self.problem.hand_picked[position], instance.lower)
            self._refuse_crowded(picked, position)
            return YearState.of(Siting(instance.without_targets(), picked), self.params)
        year = YearState.of(instance, self.params)
        for stations in self._hinted(position):
            stations = np.clip(stations, instance.lower, instance.upper)
            if instance.count is None or stations.sum() <= instance.count:
                year.offer(first_siting(instance, self.params, stations).stations)
        return year

    def hinted_plans(self) -> list[tuple[Ints, ...]]:
        """Each hint's stations in all years. They need not be valid."""
        return list(zip(*map(self._hinted, range(len(self.problem.years))), strict=False))

    def _hinted(self, position: int) -> list[Ints]:
        """The year's sitings to start from. A baseline is used alone, so earlier solves do not affect it."""
        if self.problem.baseline is not None:
            return [self.problem.baseline[position]]
        index, found = self.problem.sites.index, []
        for hint in self.hints:
            for plan in hint.plans:
                if plan.year == self.problem.years[position]:
                    stations = np.zeros(len(index), np.int64)
                    for site in plan.stations.keys() & index.keys():
                        stations[index[site]] = plan.stations[site]
                    found.append(stations)
        return found

    def _refuse_crowded(self, picked: Ints, position: int) -> None:
        allowed = self.problem.limits(position)[1]
        crowded = np.flatnonzero(picked > allowed).tolist()
        if crowded:
            label = self.problem.sites.label
            raise InputError(
                *(message("solve.crowded", site=label(j), most=int(allowed[j])) for j in crowded)
            )

    def solution(
        self, look_ahead: LookAhead | None = None, bounds: Sequence[Bounds] | None = None
    ) -> Solution:
        """The verified plans of all years, none of which may be outdated."""
        years = self.years
        if self.problem.hand_picked is not None:
            bounds = [Bounds()] * len(years)
        bounds = bounds or [year.proof.bounds(year.best) for year in years]
        plans = tuple(self._plan(at, year.best, bounds[at]) for at, year in enumerate(years))
        solution = Solution(plans=plans, look_ahead=look_ahead)
        verify_solution(self.problem, solution)
        return solution

    def _plan(self, position: int, siting: Siting, bounds: Bounds) -> Plan:
        points, sites = self.problem.points.ids, self.problem.sites.ids
        pairs, vehicles = siting.flows
        flows = sorted(zip(pairs.point.tolist(), pairs.site.tolist(), vehicles.tolist(), strict=True))
        return Plan(
            network=self.problem.network,
            year=self.problem.years[position],
            stations={sites[j]: int(siting.stations[j]) for j in np.flatnonzero(siting.stations)},
            flows=tuple((points[i], sites[j], amount) for i, j, amount in flows),
            station_count=siting.count,
            served=siting.served,
            travel_total=siting.travel,
            bounds=bounds,
            beyond_backstop=siting.beyond,
        )
