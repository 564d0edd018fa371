"""The grids of cells on or near land, against which the coordinates of imported places are checked."""

from pathlib import Path

import numpy as np
import shapely
from scipy.ndimage import binary_dilation

from hrscore.core.land import GRID_FILE, KOREA, WORLD, Grid
from hrscore.geography.atlas.extent import Extent
from hrscore.geography.atlas.shapes import Shapes


def write_near_land(folder: Path) -> None:
    """From the most detailed land of the atlas, which must be written first."""
    korea, abroad = Shapes.read("korea", "fine.land"), Shapes.read("world", "10m.land")
    np.savez_compressed(folder / GRID_FILE, world=_marks(WORLD, korea, abroad), korea=_marks(KOREA, korea))


def _marks(grid: Grid, *layers: Shapes) -> np.ndarray:
    land = np.zeros(grid.shape, bool)
    rows, columns = (np.indices(grid.shape) + 0.5) / grid.cells_per_degree
    lat, lon = grid.south + rows, grid.west + columns
    for layer in layers:
        for _, (shore, *_) in layer.within(Extent(grid.west, grid.south, grid.east, grid.north)):
            row, column = grid.cells(shore[:, 1], shore[:, 0])
            box = np.s_[row.min() : row.max() + 1, column.min() : column.max() + 1]
            land[box] |= shapely.contains_xy(shapely.Polygon(shore), lon[box], lat[box])
            land[row, column] = True  # An island may lie between the centres of the cells.
    return binary_dilation(land, np.ones((3, 3), bool))
