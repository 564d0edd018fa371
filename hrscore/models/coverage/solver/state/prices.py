"""The multipliers of ``bounds.lagrangian``, which one model passes on to the next as its start."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from hrscore.core.arrays import Floats
from hrscore.models.coverage.instance import Instance


class Prices(NamedTuple):
    """Multipliers, in the notation there: p, mu, phi, theta and nu. An empty ``cut`` means that nu is 0."""

    vehicle: Floats
    row: Floats
    region: Floats
    served: float
    cut: Floats = np.zeros(0)

    @classmethod
    def flat(cls, instance: Instance, rows: csr_array, theta: float) -> "Prices":
        vehicle = np.full(len(instance.demand), theta)
        return cls(vehicle, np.zeros(rows.shape[0]), np.zeros(len(instance.floors)), theta)

    def times(self, factor: float) -> "Prices":
        return Prices._make(part * factor for part in self)

    def raised(self, amount: float) -> "Prices":
        """These prices with every vehicle worth ``amount`` more."""
        return self._replace(vehicle=self.vehicle + amount, served=self.served + amount)
