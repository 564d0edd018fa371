"""First plans, in plain numpy so that none waits for the compiler."""

import numpy as np
from scipy.sparse import csr_array

from hrscore.core.arrays import Ints
from hrscore.models.coverage.instance import Instance
from hrscore.models.coverage.solver.construct.siting import Siting
from hrscore.models.coverage.solver.params import MethodParams, SolverParams
from hrscore.models.flows import FlowNetwork, MaxFlow


def algorithm_one(instance: Instance, count: int) -> Siting:
    """The paper's Algorithm 1: build where most vehicles wait, and fill the station nearest first."""
    builder = _Builder(instance, instance.lower)
    while builder.count < count and builder.left.any():
        gain = np.where(builder.stations < instance.upper, builder.near, 0)
        if not gain.any():
            break
        builder.build(int(gain.argmax()))
    return builder.siting()


def first_siting(
    instance: Instance, params: SolverParams, start: Ints | None = None, rival: bool = True
) -> Siting:
    """A valid siting: meet the cover rows, the floors and the target in turn, then drop what is spare.

    With a given count it stops at that count, whatever is still unmet. The vehicles may then come first,
    and with ``rival`` the siting of Algorithm 1, which ignores ``start``, is returned if it is better.
    """
    builder = _Builder(instance, instance.lower if start is None else start)
    if instance.vehicles_first:
        builder.serve_all()
    builder.meet_rows(params.method)
    if instance.count is None:
        if instance.floors.any():
            builder.serve(instance.region, instance.floors)
        builder.serve(np.zeros_like(instance.region), np.array([instance.target]))
        if not instance.floors.any():
            builder.drop_spare()
        return builder.siting()
    builder.serve_all()
    builder.spread()
    if not rival:
        return builder.siting()
    algorithm = _Builder(instance, algorithm_one(instance, instance.count).stations)
    algorithm.spread()
    return min(builder.siting(), algorithm.siting(), key=lambda siting: siting.cover_rank)


def _row(matrix: csr_array, row: int) -> np.ndarray:
    return matrix.indices[matrix.indptr[row] : matrix.indptr[row + 1]]


class _Builder:
    """Adds stations one at a time, and keeps a valid allocation that need not be the best."""

    def __init__(self, instance: Instance, stations: Ints) -> None:
        self.instance, self.graph = instance, instance.graph
        self.stations = stations.copy()
        self.count = int(stations.sum())
        self.most = int(instance.upper.sum()) if instance.count is None else instance.count
        start = self.graph.site_start
        self.nearest = np.append(self.graph.pairs.point, 0)[start[:-1]]
        self.allocate(np.zeros_like(instance.region), np.array([instance.total]))

    def siting(self) -> Siting:
        return Siting(self.instance, self.stations.copy())

    def allocate(self, region: Ints, ceilings: Ints) -> MaxFlow:
        """Start again from a maximum flow."""
        instance, room = self.instance, self.stations * self.instance.capacity
        flow = MaxFlow(FlowNetwork(instance.demand, room, self.graph.pairs, region, ceilings))
        #: By point, the vehicles still unserved; by site, the sum of those within its reach.
        self.left = instance.demand - flow.served_by_point()
        self.near = self.graph.demand_near(self.left)
        #: By site, the load of one more station. Ties go to where most vehicles are on the spot.
        self.gains = np.zeros(self.graph.sites)
        self._update_gains(np.arange(self.graph.sites))
        #: The site and load of each station built since.
        self.built: list[tuple[int, int]] = []
        return flow

    def build(self, site: int) -> tuple[Ints, Ints]:
        """Add a station and fill it nearest first. Returns the points that it serves, and their vehicles."""
        points = self.graph.pairs.point[self.graph.site_start[site] : self.graph.site_start[site + 1]]
        waiting = self.left[points]
        taken = np.minimum(self.instance.capacity[site] - (waiting.cumsum() - waiting), waiting)
        points, taken = points[taken > 0], taken[taken > 0]
        self.stations[site] += 1
        self.take(points, taken, site)
        self.count += 1
        self.built.append((site, int(taken.sum())))
        return points, taken

    def take(self, points: Ints, vehicles: Ints, *changed_sites: int) -> None:
        self.left[points] -= vehicles
        changed = [np.array(changed_sites, np.int32)]
        for point, amount in zip(points.tolist(), vehicles.tolist(), strict=True):
            changed.append(_row(self.graph.reach, point))
            self.near[changed[-1]] -= amount
        self._update_gains(np.concatenate(changed))

    def _update_gains(self, sites: np.ndarray) -> None:
        capacity, near = self.instance.capacity[sites], self.near[sites]
        on_the_spot = np.minimum(self.left[self.nearest[sites]], near)
        gain = np.minimum(near, capacity) + on_the_spot / (on_the_spot + capacity)
        self.gains[sites] = np.where(self.stations[sites] < self.instance.upper[sites], gain, -np.inf)

    def meet_rows(self, params: MethodParams) -> None:
        rows = self.instance.open_rows
        by_site = rows.T.tocsr()
        unmet = rows @ self.stations == 0
        rarity = np.diff(rows.indptr) ** params.greedy_row_rarity
        value = params.greedy_row_value * self.instance.max_capacity / rarity
        row_gain = by_site @ (value * unmet)
        useful = by_site @ unmet.astype(np.int64)
        while self.count < self.most and useful.any():
            site = int(np.where(useful > 0, self.gains + row_gain, -np.inf).argmax())
            self.build(site)
            touched = _row(by_site, site)
            for row in touched[unmet[touched]].tolist():
                sites = _row(rows, row)
                row_gain[sites] -= value[row]
                useful[sites] -= 1
            unmet[touched] = False

    def serve(self, region: Ints, wanted: Ints) -> None:
        """Build until each region has the vehicles wanted of it served, or no station can add any."""
        while self.count < self.most:
            if self.instance.floors.any():
                self.allocate(region, wanted)
            short = wanted - np.bincount(region, self.instance.demand - self.left, len(wanted))
            if self._serve_directly(region, short) or self.count == self.most:
                return
            # What is left can be served only by moving other vehicles on.
            flow = self.allocate(region, wanted)
            gain = self.graph.demand_near(self.instance.demand * flow.waiting())
            gain[self.stations >= self.instance.upper] = 0
            if not gain.any():
                return
            self.stations[gain.argmax()] += 1
            self.count += 1
            self.allocate(region, wanted)

    def serve_all(self) -> None:
        self.serve(np.zeros_like(self.instance.region), np.array([self.instance.total]))

    def _serve_directly(self, region: Ints, short: np.ndarray) -> bool:
        counted = np.ones(len(short), bool)
        while (short > 0).any():
            if (counted & (short <= 0)).any():
                counted = short > 0
                done = np.flatnonzero(~counted[region] & (self.left > 0))
                self.take(done, self.left[done])
            gain = self.gains
            site = int(gain.argmax())
            if gain[site] < 1 or self.count == self.most:
                return False
            points, taken = self.build(site)
            short -= np.bincount(region[points], taken, len(short))
        return True

    def drop_spare(self) -> None:
        """Take out the least loaded stations while the target and the cover rows still hold."""
        # Filling each station nearest first serves fewer than a maximum flow does.
        surplus, capacity = self.siting().served - self.instance.target, self.instance.capacity
        spare = self.instance.total - int(self.left.sum()) - self.instance.target
        by_site = self.instance.open_rows.T.tocsr()
        cover = self.instance.open_rows @ self.stations
        for site, load in sorted(self.built, key=lambda station: station[1]):
            # The target holds if the greedy flow can spare ``load``, or the maximum flow a full station.
            if (load <= spare or capacity[site] <= surplus) and (cover[_row(by_site, site)] > 1).all():
                cover[_row(by_site, site)] -= 1
                self.stations[site] -= 1
                spare, surplus = spare - load, surplus - capacity[site]

    def spread(self) -> None:
        """Place the rest of a given count on the largest points that have the fewest stations."""
        size = self.instance.demand[self.nearest]
        while self.count < self.most:
            free = np.flatnonzero(self.stations < self.instance.upper)
            chosen = free[np.lexsort((-size[free], self.stations[free]))][: self.most - self.count]
            self.stations[chosen] += 1
            self.count += len(chosen)
