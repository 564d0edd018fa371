"""A diving heuristic for the third model: fix the largest fractions of stations, solve again, and repeat."""

import math
from dataclasses import replace

import numpy as np

from hrscore.core.arrays import Floats
from hrscore.core.travel import Pairs
from hrscore.models.coverage.solver.bounds.lagrangian import Relaxation, RestrictedRelaxation
from hrscore.models.coverage.solver.params import SolverParams
from hrscore.models.coverage.solver.search.candidates import Candidates
from hrscore.models.coverage.solver.search.cover_annealer import CoverAnnealer


class Dive:
    def __init__(
        self, parent: Relaxation, candidates: Candidates, pairs: Pairs, params: SolverParams
    ) -> None:
        self.incumbent, self.params = parent.incumbent, params.dive
        part = replace(parent.instance, graph=replace(parent.instance.graph, pairs=pairs))
        self.relaxation = RestrictedRelaxation(
            "travel",
            self.incumbent,
            part,
            parent.clusters,
            parent.cuts,
            parent.rows,
            [parent.prices],
            parent.params,
        )
        #: The stations fixed so far, with their maximum flow. The annealer is used only to keep that flow.
        self.fixed = CoverAnnealer(candidates, part.lower, [0], params.cover, 1.0)
        self.failures = 0
        #: The fractional solution before anything was fixed.
        self.fractional: Floats | None = None

    @property
    def missing(self) -> int:
        return self.incumbent.count - self.fixed.count

    @property
    def under_way(self) -> bool:
        return self.missing > 0 and self.failures < self.params.patience

    def advance(self, work: int) -> None:
        relaxation, stop = self.relaxation, self.relaxation.work + self.fixed.work + work
        while self.under_way and relaxation.work + self.fixed.work < stop:
            if self.fractional is not None:
                self._fix_batch()
                continue
            relaxation.climb()
            if relaxation.steps >= self.params.first_steps:
                self.fractional = relaxation.fractional
                promising = Candidates.of(self.incumbent, self.fixed.candidates.params, self.fractional)
                relaxation.forbid(~promising.listed)

    def _fix_batch(self) -> None:
        relaxation, sites, params, before = self.relaxation, self.relaxation.sites, self.params, self.missing
        relaxation.settle(params.steps, params.weight, params.aim)
        free = np.flatnonzero(sites.lower < sites.upper)
        share = (relaxation.volume.mean - sites.lower)[free]
        batch = min(max(math.ceil(params.batch_share * before), int((share > params.sure).sum())), before)
        free, share = free[share > params.least_share], share[share > params.least_share]
        for site in free[
            np.argsort(-share, kind="stable")[: max(params.tries * batch, params.least_tries)]
        ].tolist():
            if before - self.missing >= batch:
                break
            # A station must add enough that the rest, all full, can still reach the vehicles to serve.
            rest = (self.missing - 1) * self.incumbent.instance.max_capacity
            if self.fixed.add_if_gains(site, self.incumbent.served - self.fixed.served - rest):
                relaxation.fix(site)
            else:
                relaxation.forbid(site)
        self.failures += 2 * (before - self.missing) < batch
