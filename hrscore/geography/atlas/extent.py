"""A rectangle of longitude and latitude."""

from math import cos, radians
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hrscore.core.arrays import Floats

METRES_PER_DEGREE = 111_195


class Extent(NamedTuple):
    """Bounds in degrees. ``east`` is above 180 if the extent crosses the date line."""

    west: float
    south: float
    east: float
    north: float

    @classmethod
    def around(cls, lon: ArrayLike, lat: ArrayLike) -> Self | None:
        """The smallest extent that holds the places, or None if none has coordinates."""
        lon, lat = np.asarray(lon, float), np.asarray(lat, float)
        known = np.isfinite(lon) & np.isfinite(lat)
        if not known.any():
            return None
        lon, lat = lon[known], lat[known]
        # Places on both sides of the date line lie closer together on a scale from 0 to 360.
        if np.ptp(lon % 360) < np.ptp(lon) - 1:
            lon = lon % 360
        return cls(float(lon.min()), float(lat.min()), float(lon.max()), float(lat.max()))

    @property
    def centre(self) -> tuple[float, float]:
        return (self.west + self.east) / 2, (self.south + self.north) / 2

    @property
    def size_m(self) -> tuple[float, float]:
        """Width and height, through the centre."""
        width = (self.east - self.west) * cos(radians(self.centre[1]))
        return width * METRES_PER_DEGREE, (self.north - self.south) * METRES_PER_DEGREE

    def padded(self, share: float, least_degrees: float = 0) -> "Extent":
        """Wider on every side by a share of the longer side."""
        margin = max(share * max(self.size_m) / METRES_PER_DEGREE, least_degrees)
        across = min(margin / max(cos(radians(self.centre[1])), 0.1), (360 - self.east + self.west) / 2)
        south, north = max(self.south - margin, -90), min(self.north + margin, 90)
        return Extent(self.west - across, south, self.east + across, north)

    def unwrapped(self, lon: ArrayLike) -> Floats:
        """The longitudes, shifted by multiples of 360 to lie within 180 degrees of this extent's centre."""
        lon = np.asarray(lon, float)
        return lon - 360 * np.round((lon - self.centre[0]) / 360)

    def holds(self, lon: ArrayLike, lat: ArrayLike) -> NDArray[np.bool_]:
        lon, lat = self.unwrapped(lon), np.asarray(lat, float)
        return (self.west <= lon) & (lon <= self.east) & (self.south <= lat) & (lat <= self.north)

    def meets(self, bounds: Floats) -> NDArray[np.bool_]:
        """Which rows of west, south, east and north overlap it."""
        west, south, east, north = bounds.T
        return (west <= self.east) & (self.west <= east) & (south <= self.north) & (self.south <= north)
