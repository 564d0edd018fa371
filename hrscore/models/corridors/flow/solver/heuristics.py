"""Greedy adding and dropping, and a local search that takes out a few stations and puts them back better."""

import numpy as np

from hrscore.core.arrays import Floats
from hrscore.models.corridors.flow.solver.state import State
from hrscore.models.runtime.budget import Budget

#: A long trip needs several stations, so the first of them serves nothing yet. A site is credited with the
#: share of a trip's unmet sets that it meets, to one of these powers. The last is as good as no credit.
_POWERS = (2.0, 3.0, 5.0, 60.0)
_MOST_TAKEN_OUT = 4
#: Units of counted work for one station more or less, and for each trip's site in it.
_STEP_WORK, _ENTRY_WORK = 3e-4, 5e-9


class Siting:
    """A set of stations that is changed one at a time, on the trips that the standing ones do not serve."""

    def __init__(self, state: State) -> None:
        self._state = state
        choice = state.instance.sufficient.reduced(state.trips, state.standing, state.free)
        self._sites, self._needs = choice.cover.sites, choice.cover.needs
        self._sets_at, self._trips_of = self._sites.T.tocsr(), self._needs.T.tocsr()
        self._trips, self._anyhow = choice.trips, choice.served_anyhow
        #: By trip and site: how many of the trip's unmet sets hold the site.
        self._meets = self._needs @ self._sites
        self.work = _STEP_WORK + _ENTRY_WORK * self._meets.nnz
        self._met = np.zeros(self._sites.shape[0], bool)
        self._unmet = self._needs.sum(axis=1)
        self.new = np.zeros_like(state.standing)

    @property
    def served(self) -> float:
        return self._anyhow + float(self._trips @ (self._unmet == 0))

    @property
    def stations(self) -> np.ndarray:
        return self.new | self._state.standing

    def move_to(self, new: np.ndarray) -> None:
        self.new = new
        met = self._sites @ new.astype(np.float32) > 0
        changed = np.flatnonzero(met != self._met)
        trips = self._trips_of[changed].T.multiply(np.where(met[changed], -1, 1).astype(np.float32)).tocsr()
        self._meets = self._meets + trips @ self._sites[changed]
        self._met, self._unmet = met, self._unmet + trips.sum(axis=1)

    def switch(self, sites: int | np.ndarray) -> None:
        new = self.new.copy()
        new[sites] = ~new[sites]
        self.move_to(new)

    def gains(self, power: float) -> Floats:
        """By site: what a station there would add, with credit for trips that it brings nearer."""
        meets = self._meets
        repeats = np.diff(meets.indptr)
        credit = (meets.data / np.repeat(self._unmet, repeats)).astype(float) ** power
        return np.bincount(meets.indices, credit * np.repeat(self._trips, repeats), len(self.new)).astype(
            float
        )

    def losses(self) -> Floats:
        """By site: the trips that would be lost without its new station, or infinity if it has none."""
        new = np.flatnonzero(self.new)
        sets = self._sets_at[new]
        is_alone = sets.sum(axis=0) == 1
        depends = (sets.multiply(is_alone).tocsr() @ self._trips_of) > 0
        losses = np.full(len(self.new), np.inf)
        losses[new] = depends @ (self._trips * (self._unmet == 0))
        return losses

    def complete(self, power: float, barred: int | None = None) -> None:
        """Add the best site until the count or the target is reached. The first is not at ``barred``."""
        count, target = self._state.count, self._state.target
        while self.served < target and (count is None or self.new.sum() < count):
            gains = self.gains(_POWERS[-1] if count == self.new.sum() + 1 else power)
            if barred is not None:
                gains[barred], barred = gains[barred] * 1e-9, None
            if not gains.any() and not (gains := self.gains(1)).any():
                break
            self.switch(int(gains.argmax()))

    def trim(self) -> None:
        """Drop the least useful station while there are too many, or while it is not needed."""
        count, target = self._state.count, self._state.target
        while self.new.any():
            site = int((losses := self.losses()).argmin())
            is_over = self.served - losses[site] >= target if count is None else self.new.sum() > count
            if losses[site] > 0 and not is_over:
                break
            self.switch(site)

    def rank(self) -> tuple[float, float]:
        """The higher, the better."""
        count = -float(self.new.sum())
        return (count, self.served) if self._state.count is None else (self.served, count)


def build_greedily(state: State, siting: Siting, start: np.ndarray | None = None) -> None:
    """From no new station, or from some that may be too many or too few."""
    siting.move_to(np.zeros_like(siting.new) if start is None else start & state.free)
    if start is not None:
        siting.trim()
    siting.complete(_POWERS[1])
    siting.trim()
    state.offer(siting.stations)


def search_locally(
    state: State, siting: Siting, budget: Budget, rng: np.random.Generator, tries: int
) -> None:
    """Stops after so many tries in a row that gain nothing."""
    siting.move_to(state.best & state.free)
    siting.complete(_POWERS[1])  # With tied paths, the one path that it follows may need more.
    best, rank, failures = siting.new, siting.rank(), 0
    while failures < tries and best.any() and budget.left:
        new = np.flatnonzero(best)
        out = rng.choice(new, min(int(rng.integers(1, _MOST_TAKEN_OUT + 1)), len(new)), replace=False)
        siting.switch(out)
        siting.complete(rng.choice(_POWERS), barred=int(out[0]))
        siting.trim()
        budget.meter.charge(siting.work * (len(out) + 2))
        failures = 0 if siting.rank() > rank else failures + 1
        if siting.rank() >= rank:
            best, rank = siting.new, siting.rank()
        else:
            siting.move_to(best)
    state.offer(best | state.standing)


def thin_out(state: State, siting: Siting, budget: Budget) -> None:
    """For γ with tied paths, where the stations serve more than a ``Siting`` sees, and fewer may do."""
    dropped = state.new_count // 4 if state.count is None and state.instance.tied else 0
    while dropped and budget.left:
        siting.move_to(state.best & state.free)
        fewer, before = state.best.copy(), state.new_count
        fewer[siting.losses().argsort()[:dropped]] = False
        state.offer(fewer)
        budget.meter.charge(siting.work * len(state.instance.tied) / 100)
        dropped = min(dropped, state.new_count // 4) if state.new_count < before else dropped // 2
