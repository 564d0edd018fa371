"""How long a solve may go on: by the clock, or by counted work so that it repeats."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass


class Meter:
    """Seconds or units of work spent since the solve began. A unit takes a few seconds."""

    def __init__(self, counted: bool, cancelled: Callable[[], bool] | None = None) -> None:
        self.counted = counted
        self.cancelled = cancelled or (lambda: False)
        self._started = time.monotonic()
        self._work = 0.0

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    @property
    def spent(self) -> float:
        return self._work if self.counted else self.seconds

    def charge(self, units: float) -> None:
        self._work += units

    @contextmanager
    def paused(self) -> Iterator[None]:
        before = time.monotonic()
        try:
            yield
        finally:
            self._started += time.monotonic() - before


@dataclass(frozen=True)
class Budget:
    """A point on the meter at which to stop."""

    meter: Meter
    end: float

    @property
    def left(self) -> float:
        return 0.0 if self.meter.cancelled() else max(self.end - self.meter.spent, 0.0)

    def share(self, part: float) -> "Budget":
        """A part of what is left. Whatever it does not use stays for the rest."""
        return Budget(self.meter, self.meter.spent + part * self.left)

    def less(self, reserve: float) -> "Budget":
        return Budget(self.meter, self.end - reserve)
