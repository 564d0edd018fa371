"""The core problem (Caprara, Fischetti and Toth, 1999): most steps look only at the most profitable sites."""

import numpy as np

from hrscore.solve.kernels.subproblem import Selection, Sites
from hrscore.solve.params import LagrangianParams


class Core:
    """It starts whole, shrinks while it holds the stations that all sites would give, and else grows."""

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
        """``chosen`` is the subproblem's answer with all sites."""
        new, gain, params = chosen.stations - self.whole.lower, chosen.first_gain, self.params
        missed = new.sum() - new[before.core].sum() > params.core_missed * new.sum()
        self.size = int(min(max(self.size * params.core_steps[bool(missed)], self.least), self.most))
        # A city's sites may all be tied with the last one chosen, and must not crowd out the others.
        size = min(self.size + int((gain == station_price).sum()), len(gain))
        promising = (gain >= np.partition(gain, -size)[-size]) & (gain > -np.inf)
        self.sites = self.whole._replace(core=np.flatnonzero(promising | (chosen.stations > 0)))
