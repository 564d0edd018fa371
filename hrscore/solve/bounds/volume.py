"""The volume algorithm on a whole network: steps that aim at a known value, and a test for stalling."""

from abc import ABC, abstractmethod

from hrscore.problem import Floats
from hrscore.solve.kernels.volume import FACTOR, VALUE, absorb, advance, aim, new_volume
from hrscore.solve.params import LagrangianParams


class DualAscent(ABC):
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
        """The step's length is its factor times Polyak's, which would reach the target on a plane."""
        volume, params = self.volume, self.params
        self.steps += 1
        norm = self._aim()
        if norm <= 1e-200:
            self.stalled = True
            return
        gap = max(target - self._value, 1e-4 * abs(target))
        volume.state[FACTOR] = max(volume.state[FACTOR], params.least_step)
        advance(volume, volume.state[FACTOR] * gap / norm)
        # At first the mean has too little behind it for a small weight.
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
