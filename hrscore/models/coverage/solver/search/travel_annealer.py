"""Annealing for the third model. Every move is judged by an exact least-travel flow."""

import copy
from collections.abc import Sequence

import numpy as np

from hrscore.core.arrays import Ints
from hrscore.core.travel import Pairs
from hrscore.models.coverage.solver.construct.allocation import whole_costs
from hrscore.models.coverage.solver.kernels.basics import new_heap, new_rng
from hrscore.models.coverage.solver.kernels.flow import new_flow
from hrscore.models.coverage.solver.kernels.moves import Placement
from hrscore.models.coverage.solver.kernels.reroute import new_routing
from hrscore.models.coverage.solver.kernels.travel import TravelMoves, anneal_travel, route_all
from hrscore.models.coverage.solver.params import TravelParams, Window
from hrscore.models.coverage.solver.search.annealer import Annealer, Rank, cooling
from hrscore.models.coverage.solver.search.candidates import Candidates

#: Costs are rounded to integers up to _COST_STEPS, so that their sums are exact. An unserved vehicle costs
#: _PENALTY_TRIPS times the longest trip, which is more than any augmenting path.
_COST_STEPS, _PENALTY_TRIPS = 2**24, 4096


class TravelAnnealer(Annealer):
    def __init__(
        self,
        candidates: Candidates,
        stations: Ints,
        seed: Sequence[int],
        params: TravelParams,
        pairs: Pairs,
        guarded: np.ndarray,
        max_cost: float = np.inf,
    ) -> None:
        """Vehicles use only ``pairs``. ``guarded`` marks the regions that are served first and lose none.

        No trip counts as more than ``max_cost``, so that a huge cost does not round the others away.
        """
        super().__init__(candidates, stations, seed, params.jump_share)
        supported = np.minimum(candidates.fractional, 1)
        self.placement = self.placement._replace(move_rate=1 - (1 - params.supported_rate) * supported)
        self.params, instance, sites = params, candidates.instance, len(stations)
        costs = np.append(pairs.cost, instance.graph.pairs.cost.max()).clip(max=max_cost)
        cost, self.factor = whole_costs(costs, _COST_STEPS)
        group = np.where(guarded[instance.region], instance.region + 1, 0)
        penalty = _PENALTY_TRIPS * max(float(cost[-1]), 1.0) * np.where(group > 0, 2, 1)
        self.flow = new_flow(pairs.point, pairs.site, instance.capacity, instance.demand, group)
        self.routing = new_routing(cost[:-1].astype(float), penalty, sites)
        self.heap = new_heap(4 * len(cost) + 64 * sites)
        route_all(self.flow, self.routing, self.heap, stations * instance.capacity)
        self.moves = TravelMoves(
            max_price=float(penalty.max()),
            wanted=self.flow.served.copy(),
            unmet=int(self.placement.unmet[0]),
            no_weights=np.zeros(len(self.placement.cover)),
            demand=instance.demand.astype(np.int64),
            extra=np.zeros(len(penalty)),
            item_profit=np.zeros(len(penalty) + 1),
            item_size=np.zeros(len(penalty) + 1),
        )
        self.unit = self.rank[2] * self.factor / stations.sum()

    def fork(self, seed: Sequence[int]) -> "TravelAnnealer":
        """A copy with random numbers of its own, which is much quicker than routing all vehicles again."""
        other = copy.copy(self)
        for name in ("flow", "routing", "moves", "placement"):
            parts = getattr(self, name)
            setattr(other, name, parts._make(copy.copy(part) for part in parts))
        other.heap = new_heap(len(self.heap.keys) - 1)
        other.random, other.allowed = np.random.default_rng(seed), self.candidates.listed
        other.placement.rng[:] = new_rng(*seed)
        return other

    @property
    def rank(self) -> Rank:
        """Unmet rows, minus the vehicles served, and travel."""
        travel = float((self.routing.cost * self.flow.vehicles).sum()) / self.factor
        return int(self.placement.unmet[0]), -int(self.flow.served.sum()), travel

    def _state(self) -> list[np.ndarray]:
        return [*super()._state(), self.routing.price]

    def _anneal(self, placement: Placement, window: Window, work: int) -> None:
        shares = cooling(self.params.temperatures, self.params.levels)
        temperatures, work = self.unit * self.random.choice(window.heats) * shares, work // len(shares)
        anneal_travel(self.flow, self.routing, self.heap, placement, self.moves, temperatures, work)
