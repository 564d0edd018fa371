"""How much worse than the free plan a year may be, in order to keep the baseline's sites."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np

from hrscore.core.arrays import Ints
from hrscore.models.coverage.problem import share_of
from hrscore.models.coverage.solver.construct.siting import Siting

#: Added before rounding down, so that floating-point error cannot make 0.015 x 200 less than 3.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Allowance:
    """A year's limits: more stations than the free plan or, with a given count, a somewhat worse cover."""

    most_stations: int
    least_served: int
    most_beyond: int

    @classmethod
    def over(cls, free: Siting, share: float, cap: int | None) -> Self:
        """``cap`` is the most stations that a later year's given count leaves this one."""
        instance = free.instance

        def raised(count: int) -> int:
            return count + math.floor(share * count + _ROUNDING)

        if instance.count is None:
            most = raised(free.count)
            return cls(most if cap is None else min(most, cap), instance.target, 0)
        beyond = instance.graph.backstop.shape[0] if instance.vehicles_first else raised(free.beyond)
        return cls(free.count, share_of(1 - share, free.served), beyond)

    def admits(self, siting: Siting) -> bool:
        within = siting.count <= self.most_stations and siting.beyond <= self.most_beyond
        return within and siting.feasible and siting.served >= self.least_served

    def closest(self, sitings: Iterable[Siting], baseline: Ints) -> Siting | None:
        """The siting within the allowance that keeps most of the baseline. Ties go to the first."""
        return max(filter(self.admits, sitings), key=lambda each: kept(each.stations, baseline), default=None)


def kept(stations: Ints, baseline: Ints) -> tuple[int, int]:
    """The baseline's sites that are kept, and then its stations. More is better."""
    common = np.minimum(stations, baseline)
    return int(np.count_nonzero(common)), int(common.sum())
