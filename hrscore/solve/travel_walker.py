"""The search for the third model, around the compiled annealing kernel."""

from collections.abc import Sequence

import numpy as np

from hrscore.instance import Instance, Pairs
from hrscore.problem import Floats, Ints
from hrscore.solve.allocate import whole_costs
from hrscore.solve.kernels.basics import Heap, new_heap
from hrscore.solve.kernels.flow import Flow, new_flow
from hrscore.solve.kernels.moves import Board
from hrscore.solve.kernels.reroute import Market, new_market
from hrscore.solve.kernels.travel import Tour, allocate, shorten
from hrscore.solve.shortlist import Shortlist
from hrscore.solve.walker import Rank, Walker

P = dict(hi=0.02, lo=0.002, jump=0.2)
#: An unserved vehicle costs this many of the longest trips: more than any chain of transfers.
_PRIZE_TRIPS = 4096


def _allocated(
    instance: Instance, pairs: Pairs, cost: Floats, stations: Ints, prize: Floats, group: Ints
) -> tuple[Flow, Market, Heap]:
    flow = new_flow(pairs.point, pairs.site, instance.graph.sites, instance.demand, group)
    market = new_market(cost, prize, instance.graph.sites)
    # A search may offer a station once for each point in its reach, and again for each station in use there.
    heap = new_heap(4 * len(cost) + 64 * instance.graph.sites)
    allocate(flow, market, heap, stations * instance.capacity)
    return flow, market, heap


def vehicle_prices(instance: Instance, stations: Ints, prize: float) -> Floats:
    """By point: travel plus toll, were a vehicle to stay unserved rather than pay more than the prize."""
    pairs = instance.graph.pairs.where(stations[instance.graph.pairs.site] > 0)
    cost, factor = whole_costs(np.append(pairs.cost, prize))
    prizes = np.full(instance.graph.points, float(cost[-1]))
    _, market, _ = _allocated(
        instance, pairs, cost[:-1].astype(float), stations, prizes, np.zeros(len(prizes), int)
    )
    np.minimum.at(prizes, pairs.point, market.cost + market.toll[pairs.site])
    return prizes / factor


class TravelWalker(Walker):
    def __init__(
        self, shortlist: Shortlist, stations: Ints, seed: Sequence[int], guarded: np.ndarray
    ) -> None:
        """``guarded`` marks the regions at or near their floor. They are served first, and no less after."""
        super().__init__(shortlist, stations, seed)
        instance, pairs = shortlist.instance, shortlist.pairs
        cost = whole_costs(np.append(pairs.cost, instance.graph.pairs.cost.max()))[0].astype(float)
        group = np.where(guarded[instance.region], instance.region + 1, 0)
        prize = _PRIZE_TRIPS * max(cost[-1], 1.0) * np.where(group > 0, 2, 1)
        self.flow, self.market, self.heap = _allocated(instance, pairs, cost[:-1], stations, prize, group)
        self.cost = np.array([(self.market.cost * self.flow.vehicles).sum()])
        self.tour = Tour(
            capacity=instance.capacity,
            dearest=float(prize.max()),
            jump_share=P["jump"],
            wanted=self.flow.served.copy(),
            unmet=int(self.board.unmet[0]),
            no_weights=np.zeros(len(self.board.cover)),
        )
        self.unit = float(self.cost[0]) / stations.sum()
        self.board = self.board._replace(attention=np.ones(len(stations)))

    @property
    def rank(self) -> Rank:
        return int(self.board.unmet[0]), -int(self.flow.served.sum()), float(self.cost[0])

    def _state(self) -> list[np.ndarray]:
        return [*super()._state(), self.market.toll, self.cost]

    def _anneal(self, board: Board, work: int) -> None:
        temperatures = self.unit * np.append(np.geomspace(P["hi"], P["lo"], 16), np.zeros(4))
        self.cost += shorten(self.flow, self.market, self.heap, board, self.tour, temperatures, work // 20)
