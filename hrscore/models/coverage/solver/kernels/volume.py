"""The volume algorithm (Barahona and Anbil, 2000): it maximises a concave function of multipliers m >= 0.

With g a subgradient and z the subproblem's stations at the trial multipliers, an iteration is

    aim       move = scale * direction, but 0 where m = 0 and the direction points below it
    advance   trial = max(m + length * move, 0)
    absorb    direction += weight * (g - direction);  mean += weight * (z - mean);  m = trial if it is better

The mean tends to a solution of the linear relaxation. The caller evaluates the function, and gives each
step's length and weight: ``bounds.lagrangian`` for a whole network, ``node_bound`` for a district's node.
"""

from typing import NamedTuple

import numpy as np

from hrscore.core.arrays import Floats
from hrscore.models.coverage.solver.kernels.basics import summing
from hrscore.models.coverage.solver.params import StepParams

#: Positions in ``Volume.state``: the best value, the step factor and the steps since the last gain.
VALUE, FACTOR, FAILURES = 0, 1, 2


class Volume(NamedTuple):
    #: By multiplier. ``scale`` is how fast each may move, and the caller fills ``subgradient``.
    best: Floats
    scale: Floats
    trial: Floats
    move: Floats
    direction: Floats
    subgradient: Floats
    #: By site. The caller fills ``stations``.
    stations: Floats
    mean: Floats
    state: Floats
    #: The step factor's growth, limit, shrinkage and patience.
    rule: tuple[float, float, float, int]


def new_volume(start: Floats, scale: Floats, sites: int, step: StepParams, unit: float = 1.0) -> Volume:
    (move, direction, subgradient), (stations, mean) = np.zeros((3, len(start))), np.zeros((2, sites))
    state = np.array([-np.inf, step.first * unit, 0.0])
    rule = step.growth, step.most, step.shrinkage, step.patience
    return Volume(start, scale, start.copy(), move, direction, subgradient, stations, mean, state, rule)


@summing
def aim(volume: Volume) -> float:
    """Set the move. Returns the rise that a step of length 1 would bring, if the function were linear."""
    rise = 0.0
    for at in range(len(volume.best)):
        free = (volume.best[at] > 0) | (volume.direction[at] > 0)
        volume.move[at] = volume.scale[at] * volume.direction[at] * free
        rise += volume.move[at] * volume.direction[at]
    return rise


@summing
def advance(volume: Volume, length: float) -> None:
    for at in range(len(volume.best)):
        volume.trial[at] = max(volume.best[at] + length * volume.move[at], 0.0)


@summing
def absorb(volume: Volume, value: float, least_weight: float, most_weight: float) -> bool:
    """Update the running averages and the step factor from the trial. Returns whether it is the new best.

    Within its limits, the weight is the one that makes the new direction shortest.
    """
    state, (growth, most, shrinkage, patience) = volume.state, volume.rule
    rise, shortening, spread = 0.0, 0.0, 1e-200
    for at in range(len(volume.best)):
        change = volume.subgradient[at] - volume.direction[at]
        rise += volume.subgradient[at] * (volume.trial[at] - volume.best[at])
        shortening -= volume.move[at] * change
        spread += change * change * volume.scale[at] * (volume.move[at] != 0)
    weight = min(max(shortening / spread, least_weight), most_weight)
    for at in range(len(volume.best)):
        volume.direction[at] += weight * (volume.subgradient[at] - volume.direction[at])
    for site in range(len(volume.mean)):
        volume.mean[site] += weight * (volume.stations[site] - volume.mean[site])
    if value > state[VALUE]:
        state[VALUE], state[FAILURES] = value, 0
        state[FACTOR] = min(state[FACTOR] * growth, most) if rise >= 0 else state[FACTOR]
        for at in range(len(volume.best)):
            volume.best[at] = volume.trial[at]
        return True
    state[FAILURES] += 1
    state[FACTOR] *= shrinkage if state[FAILURES] % patience == 0 else 1.0
    return False
