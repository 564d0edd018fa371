"""A road network as one-way links between junctions, which is what both readers give."""

from collections.abc import Callable
from dataclasses import dataclass, fields

import numpy as np
import shapely
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from hrscore.core.arrays import Floats, Ints
from hrscore.core.travel import EARTH_RADIUS_KM

#: A progress callback. It gets the step's name, the amount done, and the total if that is known.
OnStep = Callable[[str, int, int | None], None]

_MERCATOR_LIMIT = 89.0


@dataclass(frozen=True, eq=False)
class Links:
    """A two-way road is two links. Junctions are numbered from 0."""

    tail: Ints
    head: Ints
    km: Floats
    minutes: Floats
    #: Expressways and their ramps, which are entered only at interchanges.
    expressway: np.ndarray
    #: Shapely lines in the plane of ``to_plane``.
    line: np.ndarray
    #: Whether the link runs from its line's end to its start, so that two links can share a line.
    against: np.ndarray

    def __len__(self) -> int:
        return len(self.tail)

    @property
    def junctions(self) -> int:
        return int(max(self.tail.max(), self.head.max())) + 1

    def where(self, keep: np.ndarray) -> "Links":
        return Links(*(getattr(self, field.name)[keep] for field in fields(self)))


def to_plane(lat: ArrayLike, lon: ArrayLike) -> Floats:
    """Project to Mercator, in km at the equator. It is conformal, so it keeps which road is the nearest."""
    north = np.arcsinh(np.tan(np.radians(np.clip(lat, -_MERCATOR_LIMIT, _MERCATOR_LIMIT))))
    return EARTH_RADIUS_KM * np.column_stack([np.radians(lon), north])


def to_degrees(plane: Floats) -> tuple[Floats, Floats]:
    east, north = plane.T / EARTH_RADIUS_KM
    return np.degrees(np.arctan(np.sinh(north))), np.degrees(east)


def true_scale(north: Floats) -> Floats:
    """Km on the ground per unit of the Mercator plane, at these northings."""
    return 1 / np.cosh(north / EARTH_RADIUS_KM)


def length_km(lines: np.ndarray) -> Floats:
    _, south, _, north = shapely.bounds(lines).T
    return shapely.length(lines) * true_scale((south + north) / 2)


def as_graph(tail: Ints, head: Ints, cost: Floats, nodes: int) -> csr_array:
    """A graph for scipy's searches. Only the cheapest of parallel arcs is kept, or they would be summed."""
    order = np.lexsort((cost, tail * nodes + head))
    tail, head, cost = tail[order], head[order], cost[order]
    first = np.diff(tail * nodes + head, prepend=-1) > 0
    # scipy may treat a cost of zero as a missing arc.
    arcs = np.maximum(cost[first], 1e-12), (tail[first].astype(np.int32), head[first].astype(np.int32))
    return csr_array(arcs, shape=(nodes, nodes))
