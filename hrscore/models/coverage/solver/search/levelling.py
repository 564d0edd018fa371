"""The searches' stopping rule: a search has levelled off when its gap has nearly stopped closing."""

from hrscore.models.coverage.solver.params import Patience


class Levelling:
    """Tracks a search's gap by round. The longer the search has run, the longer it may go without a gain."""

    def __init__(self, patience: Patience) -> None:
        self.patience = patience
        #: After each round: how far the plan is from its bound.
        self.gaps: list[float] = []

    def note(self, gap: float) -> None:
        self.gaps.append(gap)

    @property
    def levelled_off(self) -> bool:
        span = max(self.patience.rounds, int(self.patience.share * len(self.gaps)))
        return span < len(self.gaps) and self.gaps[-1] >= (1 - self.patience.gain) * self.gaps[-1 - span]
