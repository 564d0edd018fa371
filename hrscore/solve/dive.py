"""Turn the third model's relaxation into a layout: fix its surest stations, let it settle, and repeat."""

import math
from dataclasses import replace

import numpy as np

from hrscore.instance import Pairs
from hrscore.problem import Ints
from hrscore.solve.cover_walker import CoverWalker
from hrscore.solve.lagrange import Relaxation
from hrscore.solve.shortlist import Shortlist

P = dict(dsteps=50, dshare=0.25, dblend=0.1, df=0.01)
_SURE = 0.9


class Dive:
    """It works on the shortlist alone, so its value bounds nothing."""

    def __init__(self, parent: Relaxation, shortlist: Shortlist, pairs: Pairs) -> None:
        whole, self.like = parent.instance, parent.like
        upper = np.where(shortlist.listed, whole.upper, whole.lower)
        part = replace(whole, graph=replace(whole.graph, pairs=pairs), upper=upper)
        self.relaxation = Relaxation("travel", self.like, parent.rows, parent.prices, parent.clusters, part)
        #: The stations fixed so far, and the most that they serve.
        self.fixed = CoverWalker(shortlist, whole.lower, [0], 1.0)
        self.stuck = False

    @property
    def stations(self) -> Ints:
        return self.fixed.stations

    @property
    def missing(self) -> int:
        return self.like.count - self.fixed.count

    @property
    def under_way(self) -> bool:
        return self.missing > 0 and not self.stuck

    def advance(self, work: int) -> None:
        relaxation, volume = self.relaxation, self.relaxation.volume
        stop = relaxation.work + self.fixed.work + work
        while self.under_way and relaxation.work + self.fixed.work < stop:
            volume.restart(P["df"])
            for _ in range(P["dsteps"]):
                volume.blend = P["dblend"]
                volume.step(volume.best.value + 0.02 * abs(volume.best.value))
            sites = relaxation.sites
            share = np.where(sites.lower < sites.upper, volume.mean_answer - sites.lower, -np.inf)
            batch = min(max(math.ceil(P["dshare"] * self.missing), int((share > _SURE).sum())), self.missing)
            self.stuck = bool(np.isinf(share).all())
            for site in np.argsort(-share, kind="stable")[:batch]:
                if np.isfinite(share[site]):
                    self._fix_or_forbid(int(site))

    def _fix_or_forbid(self, site: int) -> None:
        """A station must add enough that the rest, all full, can still reach the vehicles to serve."""
        sites = self.relaxation.sites
        rest = (self.missing - 1) * self.like.instance.capacity
        if self.fixed.add_if_gains(site, self.like.served - self.fixed.served - rest):
            sites.lower[site] += 1
            sites.cluster_most[sites.cluster[site]] -= 1
        else:
            sites.upper[site] = sites.lower[site]
