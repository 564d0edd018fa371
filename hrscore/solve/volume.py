"""The volume algorithm (Barahona and Anbil, 2000): ascent along a running mean of subgradients."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hrscore.problem import Floats

P = dict(f0=0.01, amax=0.3, up=1.1, down=0.66, patience=8, amin=0.002, adec=100, tol=0.003)


@dataclass(frozen=True)
class Trial:
    prices: Floats
    value: float
    slope: Floats
    #: The subproblem's answer. Its running mean tends to an optimum of the linear relaxation.
    answer: Floats


class Volume:
    """Maximises a concave function of prices at or above zero. ``scale`` sets how fast each may move."""

    def __init__(self, evaluate: Callable[[Floats], Trial], prices: Floats, scale: Floats) -> None:
        self.evaluate, self.scale = evaluate, scale
        self.best = evaluate(prices)
        self.direction, self.mean_answer = self.best.slope, self.best.answer
        self.stride, self.blend = P["f0"], P["amax"]
        self.steps = self.failures = 0
        self.mark = self.best.value
        #: Whether the last stretch of steps closed next to nothing of the gap.
        self.stalled = False

    def restart(self, stride: float) -> None:
        """Go on from the best prices after the function has changed."""
        self.best = self.evaluate(self.best.prices)
        self.direction, self.stride = self.best.slope, stride

    def step(self, ceiling: float) -> None:
        """One step. ``ceiling`` is a value that the function is known not to pass."""
        best, direction = self.best, self.direction
        self.steps += 1
        free = self.scale * ((best.prices > 0) | (direction > 0))
        move = direction * free
        length = (move * direction).sum()
        if length <= 1e-200:
            self.stalled = True
            return
        gap = max(ceiling - best.value, 1e-4 * abs(ceiling))
        trial = self.evaluate(np.maximum(best.prices + self.stride * gap / length * move, 0))

        change = trial.slope - direction
        ideal = -(move * change).sum() / max((change * change * free).sum(), 1e-200)
        blend = min(max(ideal, self.blend / 10), self.blend)
        self.direction = direction + blend * change
        self.mean_answer = self.mean_answer + blend * (trial.answer - self.mean_answer)

        if trial.value > best.value:
            self.best, self.failures = trial, 0
            if (trial.slope * move).sum() >= 0:
                self.stride = min(self.stride * P["up"], 2.0)
        else:
            self.failures += 1
            if self.failures >= P["patience"]:
                self.stride, self.failures = self.stride * P["down"], 0
        if self.steps % P["adec"] == 0:
            gained, self.mark = self.best.value - self.mark, self.best.value
            if gained < 0.1 * gap:
                self.blend = max(self.blend / 2, P["amin"])
            self.stalled = self.steps > 2 * P["adec"] and gained < P["tol"] * gap
