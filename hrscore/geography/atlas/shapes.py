"""Many lines or polygons in a few flat arrays, as data/atlas/ stores them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Any, Self

import numpy as np
import shapely
from numpy.typing import NDArray

from hrscore.core.arrays import Floats, Ints
from hrscore.core.system.paths import BUNDLED_DATA
from hrscore.geography.atlas.extent import Extent
from hrscore.geography.atlas.features import Land, Polygon, as_shape

FOLDER = BUNDLED_DATA / "atlas"


@dataclass(frozen=True, eq=False)
class Shapes:
    """One layer of the atlas. Each shape in it is a polygon's rings, or one line."""

    #: Longitude and latitude as integers: degrees x 10**decimals.
    points: Ints
    decimals: int
    ring_starts: Ints
    #: Each shape's first ring.
    shape_starts: Ints
    #: What each shape belongs to, as a row of another table.
    owners: Ints
    bounds: Floats

    @classmethod
    def read(cls, file: str, layer: str) -> Self:
        with np.load(FOLDER / f"{file}.npz") as stored:
            points = stored[f"{layer}.steps"].cumsum(axis=1, dtype=np.int32).T
            decimals, owners = int(stored[f"{layer}.decimals"]), stored[f"{layer}.owners"]
            rings, shapes = (
                np.append(0, stored[f"{layer}.{sizes}"].cumsum()) for sizes in ("ring_sizes", "shape_sizes")
            )
        corners = [extreme.reduceat(points, rings[shapes[:-1]]) for extreme in (np.minimum, np.maximum)]
        return cls(points, decimals, rings, shapes, owners, np.hstack(corners) / 10**decimals)

    def within(self, extent: Extent) -> Iterator[tuple[int, list[Floats]]]:
        """The owner and the rings of each shape whose bounds overlap the extent."""
        for shape in np.flatnonzero(extent.meets(self.bounds)):
            rings = range(self.shape_starts[shape], self.shape_starts[shape + 1])
            yield int(self.owners[shape]), [self._ring(ring) for ring in rings]

    def _ring(self, ring: int) -> Floats:
        return self.points[self.ring_starts[ring] : self.ring_starts[ring + 1]] / 10**self.decimals


def packed(layer: str, shapes: Sequence[tuple[int, Sequence[Floats]]], decimals: int) -> Mapping[str, Any]:
    """A layer as the arrays for ``Shapes.read``. Points are stored as differences, which compress well."""
    shapes = [(owner, kept) for owner, shape in shapes if (kept := _rounded(shape, decimals))]
    rings = [ring for _, shape in shapes for ring in shape]
    arrays = {
        "steps": np.diff(np.vstack(rings), axis=0, prepend=0).T.copy(),
        "decimals": decimals,
        "ring_sizes": [len(ring) for ring in rings],
        "shape_sizes": [len(shape) for _, shape in shapes],
        "owners": [owner for owner, _ in shapes],
    }
    return {f"{layer}.{name}": np.asarray(values, np.int32) for name, values in arrays.items()}


def _rounded(shape: Sequence[Floats], decimals: int) -> list[Floats]:
    """The rings as integers, without those that rounding collapses. Empty if the outer ring collapses."""
    rings = [without_repeats(np.round(ring * 10**decimals)) for ring in shape]
    sound = [len(ring) > 3 or (ring[0] != ring[-1]).any() for ring in rings]
    return list(compress(rings, sound)) if sound[0] else []


def without_repeats(line: Floats) -> Floats:
    return line[np.append(True, np.diff(line, axis=0).any(axis=1))]


def clipped_polygon(polygon: Polygon, extent: Extent) -> list[Polygon]:
    """The pieces that lie within the extent."""
    shape, window = as_shape(polygon), shapely.box(*extent)
    if window.contains(shape.envelope):
        return [polygon]
    # Smoothing and rounding leave some shores that cross themselves, and GEOS cuts only valid ones.
    inside = shapely.make_valid(shape, method="structure", keep_collapsed=False) & window
    pieces = (piece for piece in shapely.get_parts(shapely.orient_polygons(inside)) if piece.area)
    return [list(map(shapely.get_coordinates, shapely.get_rings(piece))) for piece in pieces]


def clipped_line(line: Floats, extent: Extent) -> list[Floats]:
    """The stretches that lie within the extent."""
    inside = shapely.clip_by_rect(shapely.LineString(line), *extent)
    return list(map(shapely.get_coordinates, shapely.get_parts(inside)))


def outer_edges(lands: Sequence[Land]) -> list[Floats]:
    """The stretches of the lands' rings that no two of them share: their coast, or a region's outline."""
    rings = [ring for land in lands for polygon in land.polygons for ring in polygon]
    if not rings:
        return []
    # Neighbours have the same corners, so a shared segment has the same middle in both.
    middles = np.vstack([ring[:-1] + ring[1:] for ring in rings]) @ (1, 1j)
    _, which, counts = np.unique(middles, return_inverse=True, return_counts=True)
    unshared = np.split(counts[which] == 1, np.cumsum([len(ring) - 1 for ring in rings[:-1]], dtype=int))
    return [stretch for ring, kept in zip(rings, unshared, strict=True) for stretch in _stretches(ring, kept)]


def _stretches(line: Floats, kept_segments: NDArray[np.bool_]) -> list[Floats]:
    changes = np.flatnonzero(np.diff(kept_segments, prepend=False, append=False))
    return [line[start : end + 1] for start, end in changes.reshape(-1, 2)]
