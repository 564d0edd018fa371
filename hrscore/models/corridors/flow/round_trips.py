"""The sites that a round trip passes, and which sets of them let a vehicle complete it."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from hrscore.core.arrays import Floats
from hrscore.models.corridors.flow.cover import SiteSet

_SAMPLED_WINDOWS = 8


@dataclass(frozen=True, eq=False, slots=True)
class RoundTrip:
    """Where shortest paths tie, it may hold the sites of all of them."""

    #: Each site that is passed, and the millimetres from the origin to it, in ascending order.
    sites: Sequence[int]
    mm: Sequence[float]
    #: How many of them are on the way out. If the trip returns the way it came, no others are listed.
    outward: int
    out_mm: float
    #: None if it returns the way it came.
    back_mm: float | None

    def windows(self, range_mm: float, step: int = 1) -> list[tuple[int, int]]:
        """The runs of ``sites`` that each need a station, as slices. They may run on into a second lap.

        On a single path that is also enough. These are the arc-cover sets, without any that holds another.
        With a ``step`` of 3, only those that follow every third site.
        """
        mm, count = self.mm, len(self.mm)
        if self.back_mm is None:
            near_end = bisect_left(mm, self.out_mm - range_mm / 2)
            runs = [(bisect_right(mm, at), bisect_right(mm, at + range_mm)) for at in mm[:near_end:step]]
            runs = [(0, bisect_right(mm, range_mm / 2)), *runs, (near_end, count)]
        elif not count or self.out_mm + self.back_mm <= range_mm:
            return [(0, count)]
        else:
            laps = [*mm, *(at + self.out_mm + self.back_mm for at in mm)]
            runs = [(bisect_right(laps, at), bisect_right(laps, at + range_mm)) for at in mm[::step]]
        runs = list(dict.fromkeys(runs))
        return [run for run, after in pairwise([*runs, (-1, -1)]) if run[1] != after[1]]

    def cover_sets(self, range_mm: float, widest: int | None = None) -> list[SiteSet]:
        """The sites of each window. With ``widest``, a trip of more sites gives only a few narrow ones."""
        if widest is None or len(self.sites) <= widest:
            windows = self.windows(range_mm)
        else:
            some = self.windows(range_mm, len(self.sites) // _SAMPLED_WINDOWS + 1)
            windows = [(start, end) for start, end in some if end - start <= widest]
        laps = self.sites if self.back_mm is None else [*self.sites, *self.sites]
        return [tuple(sorted(set(laps[start:end]))) for start, end in windows]

    def longest_stretch(self, origin: int, destination: int) -> tuple[int, int, int | None, float]:
        """From one site to the next: the two, an end of the trip that lies between them, and its length."""
        sites, mm = [*self.sites], [*self.mm]
        lap = self.out_mm + (self.out_mm if self.back_mm is None else self.back_mm)
        if self.back_mm is None:
            sites, mm = sites + sites[::-1], mm + [lap - at for at in reversed(mm)]
        if not sites:
            return origin, origin, destination, lap
        lengths = np.diff([*mm, mm[0] + lap])
        at = int(lengths.argmax())
        start, end = sites[at], sites[(at + 1) % len(sites)]
        turn = destination if at + 1 == self.outward else origin if at + 1 == len(sites) else None
        return start, end, None if turn in (start, end) and start != end else turn, float(lengths[at])


class TiedPaths:
    """Decides a round trip with several shortest paths, where two of its sites may be on different ones.

    Sets of passes are the bits of whole numbers. Only the sites that it is made ``among`` count.
    """

    def __init__(
        self, trip: RoundTrip, among: np.ndarray, range_mm: float, distances: Callable[[int], Floats]
    ) -> None:
        kept = np.flatnonzero(among[trip.sites])
        sites, mm = np.asarray(trip.sites, int)[kept], np.asarray(trip.mm)[kept]
        self.sites: list[int] = list(dict.fromkeys(sites.tolist()))
        self._bits = dict(zip(self.sites, _as_bits(np.equal.outer(self.sites, sites)), strict=True))
        ahead, leg = mm - mm[:, None], kept >= trip.outward
        direct = np.array([distances(site)[sites] for site in sites.tolist()]).reshape(ahead.shape)
        follows = (ahead >= 0) & (ahead <= range_mm) & ((direct == ahead) | (leg != leg[:, None]))
        #: By pass: those that can be the next fill.
        self._next = _as_bits(np.triu(follows, 1))
        #: Passes that can be the first fill, each with those that can then be the last.
        self._ends: list[Sequence[int]]
        if trip.back_mm is None:
            self._ends = [_as_bits(2 * np.array([mm, trip.out_mm - mm]) <= range_mm)]
        else:
            lasts = _as_bits(trip.out_mm + trip.back_mm - ahead <= range_mm)
            self._ends = [(1 << first, own) for first, own in enumerate(lasts) if own]

    def is_served(self, stations: Iterable[int]) -> bool:
        fills = sum(self._bits[site] for site in stations)
        for firsts, lasts in self._ends:
            ahead = firsts & fills
            while ahead and not ahead & lasts:
                nearest = ahead & -ahead
                ahead = (ahead ^ nearest) | (self._next[nearest.bit_length() - 1] & fills)
            if ahead:
                return True
        return False

    def one_way_to_serve(self) -> list[int] | None:
        """Sites that together serve the trip, with none to spare. None if all of them do not."""
        every = set(self.sites)
        if not self.is_served(every):
            return None
        return sorted(every - _grown(set(), self.sites, lambda spare: self.is_served(every - spare)))

    def cut(self, stations: np.ndarray) -> SiteSet:
        """A cover set with none of these stations, which must fail to serve the trip."""
        built = {site for site in self.sites if stations[site]}
        return tuple(
            sorted(set(self.sites) - _grown(built, self.sites, lambda some: not self.is_served(some)))
        )


def _grown(start: set[int], more: list[int], holds: Callable[[set[int]], bool]) -> set[int]:
    """Add sites for as long as the test holds. They are tried by halves, since most can be added."""
    if holds(grown := start.union(more)):
        return grown
    half = len(more) // 2
    return _grown(_grown(start, more[:half], holds), more[half:], holds) if half else start


def _as_bits(rows: np.ndarray) -> list[int]:
    return [int.from_bytes(row, "little") for row in np.packbits(rows, axis=1, bitorder="little")]
