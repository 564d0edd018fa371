"""One year while it is being solved."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from hrscore.problem import Ints
from hrscore.problem.instance import Instance
from hrscore.solve.construct.greedy import first_siting
from hrscore.solve.construct.siting import Siting
from hrscore.solve.params import SolverParams
from hrscore.solve.state.prices import Prices
from hrscore.solve.state.proof import Proof


@dataclass
class YearState:
    """The best siting so far (the incumbent), what is proven, and the parameters to go on with."""

    best: Siting
    proof: Proof
    params: SolverParams
    #: The rows and the multipliers that the bound on the count has reached.
    cover_prices: tuple[csr_array, Prices] | None = None

    @classmethod
    def of(cls, start: Instance | Siting, params: SolverParams) -> "YearState":
        """From a siting, or from an instance's first one."""
        siting = first_siting(start, params) if isinstance(start, Instance) else start
        return cls(siting, Proof(siting.instance), params)

    @property
    def instance(self) -> Instance:
        return self.best.instance

    @property
    def proven(self) -> bool:
        return self.proof.cover_proven(self.best) and self.proof.travel_proven(self.best)

    def offer(self, stations: Ints, travel_too: bool = True) -> bool:
        """Keep these stations if they make a better plan. Comparing travel costs an allocation."""
        if np.array_equal(stations, self.best.stations):
            return False
        siting = Siting(self.instance, stations.copy())
        return (travel_too or siting.cover_rank < self.best.cover_rank) and self.keep_if_better(siting)

    def keep_if_better(self, siting: Siting) -> bool:
        better = siting.beats(self.best)
        if better:
            self.best = siting
        return better
