"""The search for the first two models, around the compiled annealing kernel."""

from collections.abc import Sequence

import numpy as np

from hrscore.instance import Instance
from hrscore.problem import Ints
from hrscore.solve.allocate import Layout
from hrscore.solve.kernels.augment import new_trail
from hrscore.solve.kernels.cover import Goal, anneal, attempt, settle
from hrscore.solve.kernels.flow import new_flow
from hrscore.solve.kernels.moves import Board
from hrscore.solve.shortlist import Shortlist
from hrscore.solve.walker import Rank, Walker

P = dict(w0=0.15, up=0.08, hi=0.15, lo=0.004, ticks=60, chain=6)
_NEVER = 2**62

#: A later year, and the worth of each vehicle that this year's stations would serve then.
Later = tuple[Instance, float]


class CoverWalker(Walker):
    def __init__(
        self,
        shortlist: Shortlist,
        stations: Ints,
        seed: Sequence[int],
        unit: float,
        later: Sequence[Later] = (),
    ) -> None:
        """``unit`` is what a station is worth in vehicles; it sets the scale of temperatures and fines."""
        super().__init__(shortlist, stations, seed)
        instance = self.instance = shortlist.instance
        graph, regions = instance.graph, len(instance.floors)
        self.unit = unit
        #: Whether to stop as soon as the target is met.
        self.probing = False
        layers = [instance, *(year for year, _ in later)]
        pairs = graph.pairs.where(shortlist.usable[graph.pairs.site]) if later else shortlist.pairs
        self.flow = new_flow(
            np.concatenate([pairs.point + k * graph.points for k in range(len(layers))]),
            np.concatenate([pairs.site + k * graph.sites for k in range(len(layers))]),
            graph.sites * len(layers),
            np.concatenate([layer.demand for layer in layers]),
            np.concatenate(
                [instance.region, *(np.full(graph.points, regions + k) for k in range(len(later)))]
            ),
        )
        self.trail = new_trail(len(self.flow.room))
        self.goal = Goal(
            capacity=np.array([layer.capacity for layer in layers]),
            worth=np.array(
                [1 - sum(share for _, share in later)] * regions
                + [share * instance.capacity / year.capacity for year, share in later],
                float,
            ),
            floors=np.append(instance.floors, np.zeros(len(later), np.int64)),
            fines=np.zeros(regions + len(later)),
            weights=np.zeros(shortlist.rows.shape[0]),
            chain=P["chain"],
        )
        room = np.concatenate([stations * layer.capacity for layer in layers])
        if instance.floors.any():
            # Serve the floors first. Growing a flow never takes a vehicle off a point.
            first = Layout(instance, stations).max_flow(up_to_floors=True).served_by_point()
            self.flow.left[: graph.points] = first
            settle(self.flow, self.trail, room)
            self.flow.left[: graph.points] += instance.demand - first
            room[:] = 0
        settle(self.flow, self.trail, room)

    @property
    def count(self) -> int:
        return int(self.instance.lower.sum()) + len(self.board.placed)

    @property
    def rank(self) -> Rank:
        served, goal = self.flow.served, self.goal
        return (
            int(self.board.unmet[0]),
            int((goal.floors - served).clip(0).sum()),
            -float((goal.worth * served).sum()),
        )

    @property
    def served(self) -> int:
        return int(self.flow.served[: len(self.instance.floors)].sum())

    @property
    def meets_target(self) -> bool:
        return self.rank[:2] == (0, 0) and self.served >= self.instance.target

    def _trouble(self) -> Ints:
        rows = self.shortlist.rows
        unmet = np.flatnonzero(self.board.cover == 0)
        if len(unmet):
            row = self.random.choice(unmet)
            sites = rows.indices[rows.indptr[row] : rows.indptr[row + 1]]
        elif self.instance.target == self.instance.total and self.flow.left.any():
            point = self.random.choice(np.flatnonzero(self.flow.left))
            pairs = self.flow.listed[self.flow.first[point] : self.flow.first[point + 1]]
            sites = self.flow.site[pairs] % len(self.territory)
        else:
            return super()._trouble()
        return sites[self.territory[sites]].astype(np.int64)

    def _anneal(self, board: Board, work: int) -> None:
        self.goal.fines[:] = 0.2 * (self.goal.floors > 0)
        temperatures = self.unit * np.append(
            np.geomspace(P["hi"], P["lo"], P["ticks"]), np.zeros(P["ticks"] // 10)
        )
        if self.shortlist.all_rows_met:
            self.goal.weights[:], step = P["w0"] * self.unit, P["up"] * self.unit
        else:
            # One more point within the backstop outweighs any vehicles.
            self.goal.weights[:], step = self.instance.capacity + 1, 0.0
            temperatures = self.instance.capacity * np.geomspace(1.5, 0.002, len(temperatures))
        enough = self.instance.target if self.probing and not self.goal.floors.any() else _NEVER
        anneal(self.flow, self.trail, board, self.goal, temperatures, work // len(temperatures), step, enough)

    def add_if_gains(self, site: int, vehicles: int) -> bool:
        """Add a station if it serves so many more vehicles, by chains of any length."""
        gain, goal = np.zeros(1), self.goal._replace(chain=len(self.flow.room))
        attempt(self.flow, self.trail, self.board, goal, np.array([site]), True, float(vehicles), gain)
        if gain[0] >= vehicles:
            self.board = self.board._replace(placed=np.append(self.board.placed, site))
        return bool(gain[0] >= vehicles)

    def resize(self, add: bool) -> bool:
        """Add the station that gains most, or take out the one that loses least, if there is any."""
        board = self.board
        sites = np.flatnonzero(board.free > 0) if add else np.unique(board.placed)
        if not len(sites):
            return False
        self.goal.weights[:] = self.instance.capacity + 1
        self.goal.fines[:] = 2.0 * (self.goal.floors > 0)
        gains = np.zeros(len(sites))
        attempt(self.flow, self.trail, board, self.goal, sites, add, np.inf, gains)
        site = sites[[gains.argmax()]]
        attempt(self.flow, self.trail, board, self.goal, site, add, -np.inf, gains)
        placed = (
            np.append(board.placed, site) if add else np.delete(board.placed, (board.placed == site).argmax())
        )
        self.board = board._replace(placed=placed)
        return True
