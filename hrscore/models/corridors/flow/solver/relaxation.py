"""A bound from the linear relaxation, by the primal-dual hybrid gradient method.

Each pair of a trip and one of its cover sets has a price. A site is worth the prices of the sets that hold
it, and a trip keeps what its prices leave of it. Whatever the prices, no p new stations serve more than what
the trips keep and the p best sites are worth. So the bound is valid after any number of steps.
"""

import numpy as np

from hrscore.core.arrays import Floats
from hrscore.models.corridors.flow.solver.state import PROVEN_WITHIN, State
from hrscore.models.runtime.budget import Budget

_STEPS_A_ROUND = 20
#: It stops once the bound is this near to the fractional plan, as a share of all trips.
_CONVERGED = 5e-4
_STEP_WORK, _ENTRY_WORK = 1e-4, 2e-9


class Relaxation:
    def __init__(self, state: State) -> None:
        self._state = state
        choice = state.instance.necessary.reduced(state.trips, state.standing, state.free)
        self._choice, self._sites = choice, choice.cover.sites.astype(float)
        self._sets_at = self._sites.T.tocsr()
        self._trip, self._set = (each.astype(np.intp) for each in choice.cover.needs.nonzero())
        self._prices = np.zeros(len(self._trip))
        #: By site: its share of a station, and its worth at the prices of the best bound.
        self.shares, self._worth = np.zeros(len(state.free)), np.zeros(len(state.free))
        self._kept = choice.served_anyhow + float(choice.trips.sum())
        self._served = np.zeros(len(choice.trips))

    def improve(self, budget: Budget, most_rounds: int) -> None:
        state = self._state
        for _ in range(most_rounds if len(self._trip) else 0):
            count = state.count or int(state.bound)
            self._take_steps(count)
            entries = self._sites.nnz + 5 * len(self._trip)
            budget.meter.charge(_STEPS_A_ROUND * (_STEP_WORK + _ENTRY_WORK * entries))
            kept, worth = self._at_prices()
            if _bounds(kept, worth)[count] < _bounds(self._kept, self._worth)[count]:
                self._kept, self._worth = kept, worth
            bounds = _bounds(self._kept, self._worth)
            state.prove(bounds[count] if state.count else int(np.searchsorted(bounds, state.target)))
            fractional = self._fractional_trips()
            is_tight = bounds[count] - fractional < _CONVERGED * state.total or fractional >= state.target
            if state.is_proven or not budget.left or (is_tight and count == (state.count or state.bound)):
                break

    def promising(self) -> np.ndarray:
        """By node: whether a plan that is better than the state's can have a new station there."""
        state = self._state
        count = state.new_count - 1 if state.count is None else state.count
        needed = state.target if state.count is None else state.served + PROVEN_WITHIN * state.total / 2
        return state.free & (_bounds(self._kept, self._worth)[max(count - 1, 0)] + self._worth >= needed)

    def likeliest(self, count: int) -> np.ndarray:
        """By node: whether it is among so many that the fractional plan uses most."""
        return np.lexsort((-self._worth, -self.shares)).argsort() < count

    def _take_steps(self, count: int) -> None:
        """Step sizes are by the sums of rows and columns (diagonal preconditioning), weighted by trips."""
        trips, trip, sets = self._choice.trips, self._trip, self._set
        price_step = trips[trip] / (1 + np.diff(self._sites.indptr)[sets])
        trip_step = 1 / (trips * np.bincount(trip))
        load = self._worth_at(trips[trip])
        site_step = np.divide(1, load, out=np.zeros_like(load), where=load > 0)
        for _ in range(_STEPS_A_ROUND):
            served = np.clip(self._served + trip_step * (trips - np.bincount(trip, self._prices)), 0, 1)
            shares = _within_count(self.shares + site_step * self._worth_at(self._prices), site_step, count)
            excess = (2 * served - self._served)[trip] - (self._sites @ (2 * shares - self.shares))[sets]
            self._prices = np.maximum(self._prices + price_step * excess, 0)
            self._served, self.shares = served, shares

    def _worth_at(self, prices: Floats) -> Floats:
        return self._sets_at @ np.bincount(self._set, prices, self._sites.shape[0])

    def _at_prices(self) -> tuple[float, Floats]:
        """What the trips keep, and the sites' worth. No trip gains from paying more than it has."""
        trips, paid = self._choice.trips, np.bincount(self._trip, self._prices)
        kept = self._choice.served_anyhow + float(np.maximum(trips - paid, 0).sum())
        return kept, self._worth_at(self._prices * (trips / np.maximum(paid, trips))[self._trip])

    def _fractional_trips(self) -> float:
        needs = self._choice.cover.needs
        covered = np.minimum.reduceat((self._sites @ self.shares)[needs.indices], needs.indptr[:-1])
        return self._choice.served_anyhow + float(self._choice.trips @ np.minimum(covered, 1))


def _bounds(kept: float, worth: Floats) -> Floats:
    """By number of new stations, from 0 to the number of nodes: the most trips that they can serve."""
    return (kept + np.cumsum([0, *np.sort(worth)[::-1]])) * (1 + 1e-12)


def _within_count(shares: Floats, step: Floats, count: int) -> Floats:
    """The nearest shares from 0 to 1 that add up to the count at most. Each gives way by its step size."""
    if np.clip(shares, 0, 1).sum() <= count:
        return np.clip(shares, 0, 1)
    used = shares > 0
    own, pace = shares[used], step[used]
    # The sum falls in straight pieces, which bend where a share leaves 1 and where it reaches 0.
    bends = np.concatenate([(own - 1) / pace, own / pace])
    order = bends.argsort()
    slopes = np.cumsum(np.concatenate([pace, -pace])[order])[:-1]
    fallen = np.concatenate([[0], np.cumsum(slopes * np.diff(bends[order]))])
    return np.clip(shares - step * np.interp(len(own) - count, fallen, bends[order]), 0, 1)
