"""Cover sets: a trip is served if each of its sets of sites has a station."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise

import numpy as np
from scipy.sparse import csr_array

from hrscore.core.arrays import Floats

#: Nodes, in ascending order.
SiteSet = tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Cover:
    """Trips share their sets, each of which is stored once."""

    #: By set and node: 1 if the node is in the set.
    sites: csr_array
    #: By trip and set: 1 if the trip needs a station in the set.
    needs: csr_array

    def served(self, stations: np.ndarray) -> np.ndarray:
        """By trip, for a mask of the nodes that have a station."""
        return self.needs @ (self.sites @ stations.astype(np.float32) == 0).astype(np.float32) == 0

    def reduced(self, trips: Floats, standing: np.ndarray, allowed: np.ndarray) -> "Choice":
        """What is left to decide if new stations may go only where they are ``allowed``."""
        is_served = self.served(standing)
        undecided = np.flatnonzero((trips > 0) & self.served(standing | allowed) & ~is_served)
        needs = self.needs[undecided]
        unmet = (self.sites @ standing.astype(np.float32) == 0) & (needs.sum(axis=0) > 0)
        sites = self.sites[np.flatnonzero(unmet)].multiply(allowed).tocsr()
        sites.eliminate_zeros()
        sites.sort_indices()
        builder = CoverBuilder(len(standing))
        numbers = [builder.number(each) for each in rows_of(sites)]
        groups: dict[SiteSet, int] = {}
        group = [
            groups.setdefault(tuple(sorted({numbers[at] for at in own})), len(groups))
            for own in rows_of(needs[:, np.flatnonzero(unmet)])
        ]
        weights = np.bincount(group, trips[undecided], len(groups)).astype(float)
        return Choice(builder.cover(list(groups)), weights, float(trips @ is_served))


@dataclass(frozen=True, eq=False)
class Choice:
    """The trips that new stations can still win. Those with the same sets are one trip here."""

    cover: Cover
    trips: Floats
    #: The trips that are served with no new station.
    served_anyhow: float


class CoverBuilder:
    def __init__(self, node_count: int) -> None:
        self._node_count = node_count
        self._numbers: dict[SiteSet, int] = {}

    def number(self, sites: SiteSet) -> int:
        return self._numbers.setdefault(sites, len(self._numbers))

    def numbers(self, sets: Iterable[SiteSet]) -> SiteSet:
        return tuple(sorted(set(map(self.number, sets))))

    def cover(self, needs: Sequence[SiteSet]) -> Cover:
        """``needs`` has the numbers of each trip's sets."""
        return Cover(_matrix(list(self._numbers), self._node_count), _matrix(needs, len(self._numbers)))


def rows_of(matrix: csr_array) -> list[SiteSet]:
    """The columns that each row has."""
    columns, starts = matrix.indices.tolist(), matrix.indptr.tolist()
    return [tuple(columns[start:end]) for start, end in pairwise(starts)]


def _matrix(rows: Sequence[SiteSet], width: int) -> csr_array:
    starts = np.cumsum([0, *map(len, rows)], dtype=np.int32)
    columns = np.fromiter(chain.from_iterable(rows), np.int32, starts[-1])
    return csr_array((np.ones(len(columns), np.float32), columns, starts), shape=(len(rows), width))
