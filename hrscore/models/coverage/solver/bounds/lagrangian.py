"""Bounds for all three models from one Lagrangian relaxation (Geoffrion and McBride, 1978).

Point i has E[i] vehicles and lies in region g(i). Site j has z[j] stations of capacity C[j], and serves
x[i, j] vehicles at cost c[i, j]. These rows are moved into the objective, each with a multiplier >= 0:

    lam[i]    sum_j x[i, j] <= E[i]                          equation 5
    mu[r]     sum_{j in r} min(z[j], 1) >= 1 - w[r]          the cover rows; w[r] = 1 leaves one unmet
    phi[g]    sum_{i in g} sum_j x[i, j] >= F[g]             the regional floors
    nu[q]     a rounding cut, on the points and sites of a set W[q]; left out below, see ``cuts``
    theta     sum x >= K                                     equations 2 and 14

A vehicle then earns the price p[i] = theta + phi[g(i)] - lam[i], and a site alone is a continuous knapsack:

    P[j](z) = max {sum_i (p[i] - c[i, j]) x[i] : 0 <= x[i] <= E[i], sum_i x[i] <= C[j] z}
              + (sum of mu[r] over its rows, if z > 0)
    L = theta K + phi.F - lam.E + min_w sum_r (mu[r] (1 - w[r]) + b w[r]) - max_z sum_j (P[j](z[j]) - a z[j])

    model       minimises        a  b  c      theta      z and w
    stations    sum z            1  0  0      free       w = 0
    backstop    sum w            0  1  no x   0          sum z <= N
    served      -sum x           0  0  0      1, K = 0   sum z <= N, sum w <= W
    travel      sum c x          0  0  cost   free       the same, and the cluster cuts

N, W and travel's K are the incumbent's, and z keeps to each site's limits. At a valid plan every moved row
adds 0 or less to the objective, so L is at most the optimum for any multipliers (Geoffrion, 1974): stopping
early costs strength, never validity. The maximum over z is found exactly by adding the most profitable
station in turn, because each P[j] is concave and the limits (site, cluster, total) are nested.
With vehicles first, the model "served" is given no cover rows.

For "stations", the multipliers are first divided by the profit of the n-th station, with n near the bound so
far. Just n stations then pay for themselves, so L is n plus its value at a = 0 and N = n. Otherwise all of a
city's equally good sites would open and close together, from one step to the next.
"""

from abc import ABC, abstractmethod
from typing import Literal

import numpy as np
from scipy.sparse import csr_array

from hrscore.core.arrays import Floats, Ints
from hrscore.models.coverage.instance import Instance
from hrscore.models.coverage.solver.bounds.cuts import Clusters, RoundingCuts, cluster_cuts, no_cuts
from hrscore.models.coverage.solver.construct.siting import Siting
from hrscore.models.coverage.solver.kernels.basics import index_arrays, new_heap
from hrscore.models.coverage.solver.kernels.relaxation import (
    RelaxedRows,
    aim_along_ridge,
    set_prices,
    set_subgradient,
)
from hrscore.models.coverage.solver.kernels.subproblem import (
    Selection,
    Sites,
    new_selection,
    solve_subproblem,
)
from hrscore.models.coverage.solver.kernels.volume import FACTOR, VALUE, absorb, advance, aim, new_volume
from hrscore.models.coverage.solver.params import LagrangianParams
from hrscore.models.coverage.solver.state import Proof, YearState
from hrscore.models.coverage.solver.state.prices import Prices

Model = Literal["stations", "backstop", "served", "travel"]

#: Operations that a step costs outside the kernels, whatever its size.
_STEP_WORK = 40_000
#: L is a difference of large sums, so this share of them comes off it.
_ROUNDING = 1e-11
#: A station's profit is about 1 in the model "stations". One below this is not divided by.
_NO_PROFIT = 1e-6


class DualAscent(ABC):
    """The volume algorithm on a whole network, with Polyak's step size and a stopping rule."""

    def __init__(self, starts: list[Floats], scale: Floats, sites: int, params: LagrangianParams) -> None:
        self.params, self.volume = params, new_volume(starts[0].copy(), scale, sites, params.step)
        self.volume.trial[:] = max(starts, key=self._evaluate) if len(starts) > 1 else starts[0]
        absorb(self.volume, self._evaluate(self.volume.trial), 1.0, 1.0)
        self.steps, self.stalled = 0, False
        self._most_weight, self._reviewed_value = params.weights[0], self._value

    @abstractmethod
    def _evaluate(self, multipliers: Floats) -> float:
        """The function's value. It also fills the volume's subgradient and stations."""

    @property
    def _value(self) -> float:
        return float(self.volume.state[VALUE])

    def _aim(self) -> float:
        return aim(self.volume)

    def step(self, target: float) -> None:
        """Take one step: the step factor times Polyak's, which would reach ``target`` if L were linear."""
        volume, params = self.volume, self.params
        self.steps += 1
        norm = self._aim()
        if norm <= 1e-200:
            self.stalled = True
            return
        gap = max(target - self._value, 1e-4 * abs(target))
        volume.state[FACTOR] = max(volume.state[FACTOR], params.least_step)
        advance(volume, volume.state[FACTOR] * gap / norm)
        # Early on the running average has few terms, so each new one needs a larger weight.
        least = params.forgetting / (self.steps + params.forgetting)
        weights = max(self._most_weight / 10, least), max(self._most_weight, least)
        absorb(volume, self._evaluate(volume.trial), *weights)
        if self.steps % params.review_steps == 0:
            gained, self._reviewed_value = self._value - self._reviewed_value, self._value
            if gained < params.slow_gain * gap:
                self._most_weight = max(self._most_weight / 2, params.weights[1])
            # A poor first plan makes the gap look wider than it is.
            gap = min(gap, params.widest_gap * abs(target))
            self.stalled = self.steps > 2 * params.review_steps and gained < params.stall_gain * gap


class Core:
    """The core problem (Caprara, Fischetti and Toth, 1999): most steps look at only the best sites.

    The core starts with all sites. It shrinks while it holds the stations that a look at all sites would
    choose, and grows when it misses them.
    """

    def __init__(self, whole: Sites, new_stations: int, params: LagrangianParams) -> None:
        self.whole, self.sites, self.params = whole, whole, params
        self.size = self.most = int((whole.upper > whole.lower).sum())
        self.least = max(params.core_per_station * new_stations, params.least_core)

    @property
    def may_narrow(self) -> bool:
        return self.least < self.most

    @property
    def is_narrow(self) -> bool:
        return self.sites is not self.whole

    def choose(self, chosen: Selection, station_price: float, before: Sites) -> None:
        """Resize and refill the core from ``chosen``, the subproblem's solution over all sites."""
        new, gain, params = chosen.stations - self.whole.lower, chosen.first_gain, self.params
        missed = new.sum() - new[before.core].sum() > params.core_missed * new.sum()
        self.size = int(min(max(self.size * params.core_steps[bool(missed)], self.least), self.most))
        # A city's sites may all be tied with the last one chosen, and must not crowd out the others.
        size = min(self.size + int((gain == station_price).sum()), len(gain))
        promising = (gain >= np.partition(gain, -size)[-size]) & (gain > -np.inf)
        self.sites = self.whole._replace(core=np.flatnonzero(promising | (chosen.stations > 0)))


class Relaxation(DualAscent):
    """The Lagrangian L on any instance. Only a ``LagrangianBound`` exposes its value as a bound."""

    def __init__(
        self,
        model: Model,
        incumbent: Siting,
        instance: Instance,
        clusters: Clusters,
        cuts: RoundingCuts,
        rows: csr_array,
        starts: list[Prices],
        params: LagrangianParams,
    ) -> None:
        """It begins at the best of the ``starts``."""
        self.model, self.incumbent, self.instance, self.clusters = model, incumbent, instance, clusters
        self.cuts, self.rows, self.by_site = cuts, rows, rows.T.tocsr()
        self.sites = _sites(instance, model, clusters)
        self.core = Core(self.sites, incumbent.new, params)
        self.chosen = new_selection(self.sites, len(instance.demand))
        self.heap = new_heap(instance.graph.sites)
        options = np.diff(instance.graph.reach.indptr)
        self.demand = instance.demand * (options > 0) * float(model != "backstop")
        wanted = incumbent.served if model == "travel" else instance.target
        #: Where the multipliers of each kind end. Theta is the last.
        self.ends = np.cumsum([len(self.demand), rows.shape[0], len(instance.floors), len(cuts)])
        self.relaxed = RelaxedRows(
            np.concatenate([-self.demand, np.ones(rows.shape[0]), instance.floors, -cuts.limit, [wanted]]),
            len(instance.floors),
            instance.region.astype(np.int64),
            np.zeros(len(self.demand)),
            *index_arrays(rows),
            *index_arrays(self.by_site),
            np.zeros(instance.graph.sites),
        )
        #: The stations that stand, and all that the subproblem may have.
        self.standing = int(instance.lower.sum())
        self.count = max(incumbent.count, self.standing + (model == "stations"))
        #: The multiplier of the count: what the last station that the subproblem chose had to earn.
        self.station_price = 0.0

        # A multiplier takes smaller steps the more vehicles and sites it affects (its "mass").
        self.mass = mass = np.maximum(self.demand, 1.0) * options.clip(1)
        self.theta_is_free = model in ("stations", "travel")
        row_mass = params.row_scale * instance.total / max(int((instance.demand > 0).sum()), 1) + 1e-9
        regions = (instance.floors > 0) / np.bincount(instance.region, mass, len(instance.floors)).clip(1)
        served = params.served_scale * self.theta_is_free / mass.sum()
        cut_scale = params.cut_scale / (cuts.points @ mass)
        scale = np.concatenate([1 / mass, row_mass / np.diff(rows.indptr), regions, cut_scale, [served]])
        self.least_mass = params.ridge_mass * mass.sum()
        super().__init__([self._multipliers(start) for start in starts], scale, instance.graph.sites, params)

    @property
    def prices(self) -> Prices:
        lam, mu, phi, nu, (theta,) = np.split(self.volume.best.copy(), self.ends)
        theta += self.model == "served"
        return Prices(theta + phi[self.instance.region] - lam, mu, phi, theta, nu)

    @property
    def fractional(self) -> Floats:
        """By site: its new stations in the linear relaxation, as far as that is solved."""
        return self.volume.mean - self.incumbent.instance.lower

    @property
    def work(self) -> int:
        return int(self.chosen.work[0]) + self.steps * (_STEP_WORK + 3 * len(self.volume.best))

    def profits(self, stations: Ints, price: Floats) -> tuple[Floats, Floats]:
        """By site, at these prices: the knapsack's profit with ``stations``, and its threshold."""
        sites = self.sites._replace(lower=stations, upper=stations, branch_reward=np.zeros(len(stations)))
        chosen = new_selection(sites, len(price))
        solve_subproblem(sites, chosen, self.heap, price, np.zeros(len(stations)), 0, 0)
        return chosen.profit, chosen.threshold

    def _climb(self, target: float) -> None:
        """Take a few steps on the core. The value that they end with is that of all sites."""
        for _ in range(self.params.pricing_steps):
            self.step(target)
        self._price_all_sites()
        if self.model == "stations":
            self.count = max(min(round(self._value), self.incumbent.count), self.standing + 1)

    def _price_all_sites(self) -> None:
        """Evaluate all sites and renew the core. With cover rows there is none: profits shift too fast."""
        if self.core.is_narrow or (self.core.may_narrow and not self.rows.shape[0]):
            before, self.core.sites = self.core.sites, self.sites
            self.volume.state[VALUE] = self._evaluate(self.volume.best)
            self.core.choose(self.chosen, self.station_price, before)

    def _multipliers(self, start: Prices) -> Floats:
        lam = np.maximum(start.served + start.region[self.instance.region] - start.vehicle, 0)
        nu = start.cut if len(start.cut) else np.zeros(len(self.cuts))
        theta = start.served * self.theta_is_free
        return np.concatenate([lam * (self.demand > 0), start.row, start.region, nu, [theta]])

    def _aim(self) -> float:
        rise = super()._aim()
        if self.theta_is_free:
            rise += aim_along_ridge(self.volume, self.mass, self.params.ridge_scale, self.least_mass)
        return rise

    def _evaluate(self, multipliers: Floats) -> float:
        chosen, relaxed, new = self.chosen, self.relaxed, self.count - self.standing
        chosen.work[0] += set_prices(relaxed, multipliers, float(self.model == "served"))
        cuts, reward = slice(self.ends[2], self.ends[3]), self.sites.branch_reward
        if self.cuts:
            self.cuts.charge(multipliers[cuts], relaxed.price, reward)
        profit, self.station_price = solve_subproblem(
            self.core.sites, chosen, self.heap, relaxed.price, relaxed.row_reward, 0, new
        )
        unmet = self._leave_rows_unmet(multipliers)
        terms, size = set_subgradient(relaxed, self.volume, multipliers, chosen.stations, chosen.sent)
        if self.cuts:
            self.volume.subgradient[cuts] += self.cuts.left_sides(chosen.sent, chosen.stations)
            profit += float((reward * self.sites.lower).sum())
        value = unmet - profit + (terms - _ROUNDING * (size + profit))
        if self.model != "stations":
            return value
        if self.station_price < _NO_PROFIT:
            # Any further stations earn less than they cost, and those chosen are taken as free.
            return self.standing + value
        multipliers /= self.station_price
        return self.count + value / self.station_price

    def _leave_rows_unmet(self, multipliers: Floats) -> float:
        """The minimum over w leaves out the rows with the highest multipliers. Returns b sum w."""
        rows = slice(self.ends[0], self.ends[1])
        mu, kept = multipliers[rows], self.relaxed.required[rows]
        if self.model == "backstop":
            kept[:] = mu <= 1
            return self.instance.unmeetable + len(kept) - float(kept.sum())
        if unmet := min(self.incumbent.uncovered, len(mu)):
            kept[:] = 1
            kept[np.argpartition(mu, -unmet)[-unmet:]] = 0
        return 0.0


class LagrangianBound(Relaxation):
    """A valid bound: L on all of the year's pairs and sites. ``rows`` may be any of its cover rows."""

    def __init__(self, model: Model, year: YearState, rows: csr_array, *starts: Prices) -> None:
        clusters = cluster_cuts(year.best) if model == "travel" else no_cuts(year.instance)
        cuts = RoundingCuts(year.instance)
        params = year.params.travel_lagrangian if model == "travel" else year.params.lagrangian
        super().__init__(model, year.best, year.instance, clusters, cuts, rows, list(starts), params)
        #: The best value of all sites, and its theta. A value of the core may be too high.
        self.bound, self.theta = self._value, float(self.volume.best[-1])

    def ascend(self, work: int, best: Siting) -> None:
        """Raise the bound for ``work`` operations, or until it stalls or meets the best siting."""
        figures = {"stations": best.count, "backstop": best.beyond, "served": -best.served}
        target = best.travel if self.model == "travel" else figures[self.model]
        enough = target * (1 - 1e-7) if self.model == "travel" else target - 0.99
        stop = self.work + work
        while self.work < stop and not self.stalled and self.bound < enough:
            self._climb(target)
            if self._value > self.bound:
                self.bound, self.theta = self._value, float(self.volume.best[-1])

    def report(self, proof: Proof) -> None:
        if self.model == "stations":
            proof.record_stations(self.bound)
        elif self.model == "backstop":
            proof.record_beyond(self.bound)
        elif self.model == "served":
            proof.record_served(self.incumbent.count, self.incumbent.beyond, -self.bound)
        else:
            proof.record_travel(self.incumbent, self.bound)

    def report_served(self, proof: Proof, best: Siting) -> None:
        """Bound the vehicles served: L of "stations" rises by theta with each, and cannot pass the count."""
        if self.theta > 0 and (more := (best.count - self.bound) / self.theta) < self.instance.total:
            proof.record_served(best.count, best.beyond, self.instance.target + more * (1 + _ROUNDING))


class RestrictedRelaxation(Relaxation):
    """L on some of the pairs and sites, with stations fixed. That is no relaxation, so it has no bound."""

    def climb(self) -> None:
        self._climb(self.incumbent.travel)

    def fix(self, site: int) -> None:
        self.sites.lower[site] += 1
        self.standing += 1
        self.sites.cluster_most[self.sites.cluster[site]] -= 1

    def forbid(self, sites: np.ndarray | int) -> None:
        self.sites.upper[sites] = self.sites.lower[sites]

    def settle(self, steps: int, weight: float, gain: float) -> None:
        """Resume the ascent after fixing stations. Each step aims for a relative rise of ``gain``."""
        volume = self.volume
        self.core.sites = self.sites._replace(core=np.flatnonzero(self.sites.upper))
        volume.state[VALUE] = self._evaluate(volume.best)
        volume.state[FACTOR] = self.params.step.first
        volume.direction[:] = volume.subgradient
        for _ in range(steps):
            self._most_weight = weight
            self.step(self._value + gain * abs(self._value))


def _sites(instance: Instance, model: Model, clusters: Clusters) -> Sites:
    pairs, count = instance.graph.pairs, instance.graph.sites
    pairs = pairs.where((instance.demand > 0)[pairs.point] & (model != "backstop"))
    return Sites(
        start=np.searchsorted(pairs.site, np.arange(count + 1)).astype(np.uint32),
        point=pairs.point.astype(np.uint32),
        cost=pairs.cost * (model == "travel"),
        size=instance.demand[pairs.point].astype(float),
        capacity=instance.capacity.astype(float),
        lower=instance.lower.copy(),
        upper=instance.upper.copy(),
        cluster=clusters.of_site,
        cluster_most=clusters.most.copy(),
        threshold=np.zeros(count),
        branch_reward=np.zeros(count),
        core=np.arange(count),
    )
