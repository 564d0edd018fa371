"""Whether places lie in the open sea, by a coarse grid that scripts/build_data.py makes from the atlas."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from hrscore.core.arrays import Floats
from hrscore.core.system.paths import BUNDLED_DATA

CELLS_PER_DEGREE = 4
GRID_FILE = "near-land.npz"


def is_open_sea(lat: Floats, lon: Floats) -> NDArray[np.bool_]:
    """Whether no land lies in a place's cell or the eight around it. False where it has no coordinates."""
    grid, known = _near_land(), np.isfinite(lat) & np.isfinite(lon)
    row, column = (np.where(known, each * CELLS_PER_DEGREE, 0).astype(int) for each in (lat + 90, lon + 180))
    return known & (grid[row.clip(0, len(grid) - 1), column % grid.shape[1]] == 0)


@cache
def _near_land() -> NDArray[np.uint8]:
    """Rows from the south, and columns from 180° west."""
    with np.load(BUNDLED_DATA / "atlas" / GRID_FILE) as stored:
        return np.unpackbits(stored["near_land"], axis=1)
