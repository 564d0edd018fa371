"""Whether places lie on or near land, by two grids that scripts/build_data.py makes from the atlas."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hrscore.core.arrays import Floats, Ints
from hrscore.core.system.paths import BUNDLED_DATA

GRID_FILE = "near-land.npz"


class Grid(NamedTuple):
    """Cells in rows from the south. A cell is marked if land lies in it or in one of the eight around it."""

    name: str
    west: int
    south: int
    east: int
    north: int
    cells_per_degree: int

    @property
    def shape(self) -> tuple[int, int]:
        height, width = self.north - self.south, self.east - self.west
        return height * self.cells_per_degree, width * self.cells_per_degree

    def cells(self, lat: Floats, lon: Floats) -> tuple[Ints, Ints]:
        """The row and the column of each place, or of the cell on the edge that is nearest to it."""
        offsets = np.nan_to_num([lat - self.south, lon - self.west]).clip(0, 360) * self.cells_per_degree
        rows, columns = offsets.astype(int)
        return np.minimum(rows, self.shape[0] - 1), np.minimum(columns, self.shape[1] - 1)


WORLD = Grid("world", -180, -90, 180, 90, 8)
#: Of South Korea's land alone. Its edges are all sea, or abroad.
KOREA = Grid("korea", 124, 32, 132, 40, 50)


def is_near_land(lat: Floats, lon: Floats, grid: Grid = WORLD) -> NDArray[np.bool_]:
    """False too where a place has no coordinates."""
    return _marks(grid)[grid.cells(lat, lon)] & np.isfinite(lat) & np.isfinite(lon)


def _marks(grid: Grid) -> NDArray[np.bool_]:
    """Read again for each import, since the world's takes 4 MB."""
    with np.load(BUNDLED_DATA / "atlas" / GRID_FILE) as stored:
        return stored[grid.name]
