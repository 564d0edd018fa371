"""Annealing for the first two models. Unmet cover rows and floors cost penalties that rise over time."""

from collections.abc import Sequence

import numpy as np

from hrscore.core.arrays import Floats, Ints
from hrscore.models.coverage.instance import Instance
from hrscore.models.coverage.solver.construct.siting import Siting
from hrscore.models.coverage.solver.kernels.augment import new_paths
from hrscore.models.coverage.solver.kernels.cover import Scoring, anneal_cover, attempt, settle
from hrscore.models.coverage.solver.kernels.flow import new_flow
from hrscore.models.coverage.solver.kernels.moves import Placement
from hrscore.models.coverage.solver.kernels.screen import new_screen
from hrscore.models.coverage.solver.params import CoverParams, Window
from hrscore.models.coverage.solver.search.annealer import Annealer, Rank, cooling
from hrscore.models.coverage.solver.search.candidates import Candidates

#: A number of vehicles that is never reached, for annealing that should not stop early.
NEVER = 2**62

#: A later year, and its share of the objective.
Later = tuple[Instance, float]


def station_value(siting: Siting, params: CoverParams) -> float:
    """A station's marginal value in vehicles: somewhat more than the mean load, and at most the capacity."""
    load = params.load_factors[0] * siting.served / max(siting.count, 1)
    return max(min(load, siting.instance.max_capacity), 1.0)


class CoverAnnealer(Annealer):
    def __init__(
        self,
        candidates: Candidates,
        stations: Ints,
        seed: Sequence[int],
        params: CoverParams,
        unit: float,
        later: Sequence[Later] = (),
    ) -> None:
        """``unit`` is the value of a station in vehicles, which scales the temperatures and penalties."""
        super().__init__(candidates, stations, seed, params.jump_share)
        self.placement = self.placement._replace(move_rate=candidates.move_rate)
        instance = self.instance = candidates.instance
        graph, regions = instance.graph, len(instance.floors)
        self.params, self.unit = params, unit
        #: Whether to stop as soon as the target is met.
        self.seeks_target = False
        #: An upper bound on the vehicles served. With vehicles first, the rows are worked on once it is met.
        self.served_bound = instance.total
        layers = [instance, *(year for year, _ in later)]
        pairs = graph.pairs.where(candidates.usable[graph.pairs.site]) if later else candidates.pairs
        groups = [instance.region, *(np.full(graph.points, regions + k) for k in range(len(later)))]
        self.flow = new_flow(
            np.concatenate([pairs.point + k * graph.points for k in range(len(layers))]),
            np.concatenate([pairs.site + k * graph.sites for k in range(len(layers))]),
            np.concatenate([layer.capacity for layer in layers]),
            np.concatenate([layer.demand for layer in layers]),
            np.concatenate(groups),
        )
        self.paths = new_paths(len(self.flow.room))
        later_values = [share * instance.max_capacity / year.max_capacity for year, share in later]
        self.scoring = Scoring(
            capacity=np.array([layer.max_capacity for layer in layers]),
            value=np.array([1 - sum(share for _, share in later)] * regions + later_values, float),
            floors=np.append(instance.floors, np.zeros(len(later), np.int64)),
            floor_weights=np.zeros(regions + len(later)),
            row_weights=np.zeros(candidates.rows.shape[0]),
            path_length=params.path_length,
            baseline=np.zeros(graph.sites, np.int64),
            bonuses=np.zeros(2),
            # The estimates know of one year only.
            screened_share=0.0 if later else params.screened_share,
            station_cost=0.0,
        )
        self.screen = new_screen(candidates.rows, len(self.flow.left), len(self.flow.room))
        room = np.tile(stations, len(layers)) * self.flow.capacity
        if instance.floors.any():
            # Serve the floors first. Growing a flow never takes a vehicle off a point.
            first = Siting(instance, stations).max_flow(up_to_floors=True).served_by_point()
            self.flow.left[: graph.points] = first
            settle(self.flow, self.paths, room)
            self.flow.left[: graph.points] += instance.demand - first
            room[:] = 0
        settle(self.flow, self.paths, room)

    @property
    def count(self) -> int:
        return int(self.instance.lower.sum()) + int((self.placement.placed >= 0).sum())

    @property
    def rank(self) -> Rank:
        """Unmet rows, vehicles short of the floors, and minus the value served; or vehicles first."""
        instance, served, scoring = self.instance, self.flow.served, self.scoring
        unmet, below_floors = int(self.placement.unmet[0]), int((scoring.floors - served).clip(0).sum())
        if instance.vehicles_first:
            return -self.served, unmet
        if not self.seeks_target:
            return unmet, below_floors, -float((scoring.value * served).sum())
        # Only the target counts. The many ties let the search trade an unmet row for unserved vehicles.
        if self._serves_nearly_all:
            return unmet - min(self.served - instance.target, 0) // instance.max_capacity, below_floors, 0
        return unmet, below_floors, -min(self.served, self._well_past_target)

    @property
    def _serves_nearly_all(self) -> bool:
        return self.instance.total - self.instance.target < self.instance.max_capacity

    @property
    def _well_past_target(self) -> int:
        """The vehicles served from which the search turns to the unmet cover rows."""
        return self.instance.target + self.instance.max_capacity // 2

    @property
    def served(self) -> int:
        return int(self.flow.served[: len(self.instance.floors)].sum())

    @property
    def meets_target(self) -> bool:
        return not any(self.rank[:2]) and self.served >= self.instance.target

    def _deficit_sites(self) -> Ints:
        rows = self.candidates.rows
        unmet = np.flatnonzero(self.placement.cover == 0)
        if len(unmet) and (not self.instance.vehicles_first or self.served >= self.served_bound):
            row = self.random.choice(unmet)
            sites = rows.indices[rows.indptr[row] : rows.indptr[row + 1]]
        elif self.seeks_target and self._serves_nearly_all and self.flow.left.any():
            point = self.random.choice(np.flatnonzero(self.flow.left))
            sites = self.flow.site[self.flow.listed[self.flow.first[point] : self.flow.first[point + 1]]]
        else:
            return super()._deficit_sites()
        return sites[self.allowed[sites]].astype(np.int64)

    def _anneal(self, placement: Placement, window: Window, work: int) -> None:
        params, scoring, capacity = self.params, self.scoring, self.instance.max_capacity
        scoring.floor_weights[:] = params.floor_weights[0] * (scoring.floors > 0)
        if self.instance.vehicles_first:
            # One more vehicle outweighs all the rows.
            scoring.row_weights[:] = row = 1 / (len(scoring.row_weights) + 1)
            unit = self.unit if self.served < self.served_bound else row
            temperatures, step = unit * cooling(params.temperatures, params.levels), 0.0
        elif self.candidates.all_rows_met:
            least, rise, kept = params.row_weights
            scoring.row_weights[:] = np.maximum(least * self.unit, scoring.row_weights * kept)
            heat = self.unit * self.random.choice(window.heats)
            temperatures, step = heat * cooling(params.temperatures, params.levels), rise * self.unit
        else:
            # One more point within the backstop outweighs any vehicles.
            scoring.row_weights[:], step = capacity + 1, 0.0
            temperatures = capacity * cooling(params.uncovered_temperatures, (sum(params.levels), 0))
        enough = self.instance.target if self.seeks_target and not scoring.floors.any() else NEVER
        if self.seeks_target and self._serves_nearly_all:
            scoring = scoring._replace(value=scoring.value * self.random.choice(params.urgent_values))
        elif self.seeks_target and self.served >= self._well_past_target:
            scoring = scoring._replace(value=scoring.value * params.surplus_value)
        work //= len(temperatures)
        self.sweep(placement, scoring, temperatures, work, step, enough)

    def sweep(
        self,
        placement: Placement,
        scoring: Scoring,
        temperatures: Floats,
        work: int,
        step: float,
        enough: int,
    ) -> None:
        anneal_cover(self.flow, self.paths, self.screen, placement, scoring, temperatures, work, step, enough)

    def add_if_gains(self, site: int, vehicles: int) -> bool:
        """Add a station if it serves at least ``vehicles`` more, by augmenting paths of any length."""
        gain, scoring = np.zeros(1), self.scoring._replace(path_length=len(self.flow.room))
        attempt(self.flow, self.paths, self.placement, scoring, np.array([site]), True, float(vehicles), gain)
        if gain[0] >= vehicles:
            self.placement = self.placement._replace(placed=np.append(self.placement.placed, site))
        return bool(gain[0] >= vehicles)

    def resize(self, add: bool) -> bool:
        """Add the station that gains most, or take out the one that loses least, if there is any."""
        placement = self.placement
        sites = np.flatnonzero(placement.free > 0) if add else np.unique(placement.placed)
        if not len(sites):
            return False
        scoring = self.scoring._replace(
            row_weights=np.full_like(self.scoring.row_weights, self.instance.max_capacity + 1),
            floor_weights=np.where(self.scoring.floors > 0, self.params.floor_weights[1], 0.0),
        )
        gains = np.zeros(len(sites))
        attempt(self.flow, self.paths, placement, scoring, sites, add, np.inf, gains)
        site = sites[[gains.argmax()]]
        attempt(self.flow, self.paths, placement, scoring, site, add, -np.inf, gains)
        placed = placement.placed
        placed = np.append(placed, site) if add else np.delete(placed, (placed == site).argmax())
        self.placement = placement._replace(placed=placed)
        return True
