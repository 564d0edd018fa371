"""The grid of cells on or near land, against which the coordinates of imported places are checked."""

from pathlib import Path

import numpy as np
import shapely
from scipy.ndimage import binary_dilation

from hrscore.core.land import CELLS_PER_DEGREE, GRID_FILE
from hrscore.geography.atlas.extent import Extent
from hrscore.geography.atlas.shapes import Shapes

_WORLD = Extent(-180, -90, 180, 90)


def write_near_land(folder: Path) -> None:
    """From the most detailed land of the atlas, which must be written first."""
    grid = np.zeros((180 * CELLS_PER_DEGREE, 360 * CELLS_PER_DEGREE), bool)
    lat, lon = (np.indices(grid.shape) + 0.5) / CELLS_PER_DEGREE - np.reshape([90, 180], (2, 1, 1))
    for layer in (Shapes.read("world", "10m.land"), Shapes.read("korea", "fine.land")):
        for _, (shore, *_) in layer.within(_WORLD):
            column, row = ((shore + np.array([180, 90])) * CELLS_PER_DEGREE).astype(int).T
            box = np.s_[row.min() : row.max() + 1, column.min() : column.max() + 1]
            grid[box] |= shapely.contains_xy(shapely.Polygon(shore), lon[box], lat[box])
            # An island may lie between the centres of the cells.
            grid[row.clip(0, len(grid) - 1), column % grid.shape[1]] = True
    near_land = binary_dilation(grid, np.ones((3, 3), bool))
    np.savez_compressed(folder / GRID_FILE, near_land=np.packbits(near_land, axis=1))
