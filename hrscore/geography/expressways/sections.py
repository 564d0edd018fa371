"""The unbroken sections of each expressway: surveyed where centre lines are loaded, and else estimated."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from hrscore.core.arrays import Floats
from hrscore.core.nearest import in_space
from hrscore.geography.expressways.towns import Name, city_at
from hrscore.inputs.korea.routes import route_name

#: Road km for each km of an estimated line: the median for pairs of rest areas, against the centre lines.
DETOUR = 1.1
#: A step along a centre line is a break if it is longer than this, and than so many of its usual steps.
_BREAK_KM, _BREAK_STEPS = 3.0, 5
#: km posts are used if they add up to within this factor of the line's own length.
_POSTS_AGREE = 1.25
#: A line repeats another if all of its points are this near to it.
_SAME_LINE_KM = 0.15
#: A line is a ring if its ends are this near to each other, and it is ten times as long.
_RING_KM = 1.0


@dataclass(frozen=True, eq=False)
class Section:
    """Its two carriageways are side 0, which runs with the km posts, and side 1, which runs against them."""

    route: Name
    lat: Floats
    lon: Floats
    #: By point, from 0.
    km: Floats
    is_surveyed: bool

    @classmethod
    def estimated(cls, route: Name, lat: Floats, lon: Floats) -> "Section":
        """Straight lines from one point to the next. As on the roads, km posts run northward or eastward."""
        order = slice(None, None, -1 if max(lat[-1] - lat[0], lon[-1] - lon[0], key=abs) < 0 else 1)
        return cls(route, lat[order], lon[order], DETOUR * _measured_km(lat[order], lon[order]), False)

    @property
    def length_km(self) -> float:
        return float(self.km[-1])

    @cached_property
    def points(self) -> Floats:
        return in_space(self.lat, self.lon)

    @cached_property
    def is_ring(self) -> bool:
        return bool(np.linalg.norm(self.points[0] - self.points[-1]) <= _RING_KM < self.length_km / 10)

    @cached_property
    def ends(self) -> tuple[Name, Name]:
        return city_at(self.lat[0], self.lon[0]), city_at(self.lat[-1], self.lon[-1])

    def locate(self, points: Floats) -> tuple[Floats, Floats]:
        """For points ``in_space``: the km post of the nearest spot on the line, and the km to that spot."""
        centre = self.points[0]
        points, starts, steps = points - centre, self.points[:-1] - centre, np.diff(self.points, axis=0)
        squared = np.maximum((steps**2).sum(axis=1), 1e-12)
        along = points @ steps.T - (starts * steps).sum(axis=1)
        part = np.clip(along / squared, 0, 1)
        away = (starts**2).sum(axis=1) - 2 * points @ starts.T + part * (part * squared - 2 * along)
        nearest, rows = away.argmin(axis=1), np.arange(len(points))
        km = self.km[nearest] + part[rows, nearest] * np.diff(self.km)[nearest]
        return km, np.sqrt(np.maximum(away[rows, nearest] + (points**2).sum(axis=1), 0))

    def place_at(self, km: ArrayLike) -> tuple[Floats, Floats]:
        """The latitudes and longitudes of km posts."""
        posts = np.asarray(km, float)
        return np.interp(posts, self.km, self.lat), np.interp(posts, self.km, self.lon)

    def course(self, start_km: float, end_km: float) -> Floats:
        """Longitudes and latitudes from one km post to a later one. On a ring it may be a lap on."""
        laps = np.concatenate([self.km, self.km + self.length_km])
        laps = laps[np.unique(laps.round(), return_index=True)[1]]  # A point a km is enough to draw.
        posts = np.array([start_km, *laps[(laps > start_km) & (laps < end_km)], end_km])
        posts = posts % self.length_km if self.is_ring else posts
        return np.column_stack(self.place_at(posts)[::-1])


def locate_on(sections: Sequence[Section], lat: ArrayLike, lon: ArrayLike) -> tuple[Floats, Floats]:
    """As ``Section.locate``, by section and place."""
    points = in_space(lat, lon)
    posts, away = zip(*(section.locate(points) for section in sections), strict=True)
    return np.array(posts), np.array(away)


def surveyed_sections(centre_lines: pd.DataFrame) -> list[Section]:
    """The file has some roads twice, as part of a longer route or under two names. Each is kept once."""
    pieces = [
        (piece, name)
        for name, rows in centre_lines.groupby("route", sort=False)
        for piece in _pieces(name, rows)
    ]
    kept: list[Section] = []
    for piece, _ in sorted(pieces, key=lambda each: (-round(each[0].length_km), len(each[1]))):
        if not any(_repeats(piece, longer) for longer in kept):
            kept.append(piece)
    return [piece for piece, _ in pieces if piece in kept]


def schematic_sections(routes: Sequence[str]) -> list[Section]:
    """The bundled lines of those routes that have one."""
    return [
        Section.estimated(route, line[:, 1], line[:, 0])
        for route, lines in _bundled_lines().items()
        if route.ko in routes
        for line in lines
    ]


def named(route: str) -> Name:
    """Only the main routes have an English name."""
    return next((each for each in _bundled_lines() if each.ko == route), Name(route, route))


def _bundled_lines() -> dict[Name, list[Floats]]:
    from hrscore.geography.atlas import korea  # It loads shapely, which the API does without until here.

    return {Name(route.name_ko, route.name_en): route.lines for route in korea.expressways()}


def _pieces(name: str, rows: pd.DataFrame) -> Iterator[Section]:
    rows = rows.drop_duplicates()
    rows = rows.sort_values("post_km") if rows["post_km"].is_unique else rows
    lat, lon, posts = (rows[column].to_numpy(float) for column in ("lat", "lon", "post_km"))
    steps = _steps_km(lat, lon)
    if not len(steps):
        return
    breaks = np.flatnonzero(steps > max(_BREAK_KM, _BREAK_STEPS * float(np.median(steps)))) + 1
    # 통영대전선/중부선 is the route that the lists of rest areas and of traffic call 중부선.
    route = named(route_name(name.split("/")[-1]))
    for own in np.split(np.arange(len(lat)), breaks):
        measured = _measured_km(lat[own], lon[own])
        km = np.abs(posts[own] - posts[own[0]])
        agrees = (np.diff(km) >= 0).all() and 1 / _POSTS_AGREE < km[-1] / (measured[-1] or 1) < _POSTS_AGREE
        if measured[-1]:
            yield Section(route, lat[own], lon[own], km if agrees else measured, True)


def _repeats(piece: Section, longer: Section) -> bool:
    samples = piece.points[[0, -1]], piece.points[:: len(piece.points) // 100 + 1]
    return all(longer.locate(points)[1].max() <= _SAME_LINE_KM for points in samples)


def _measured_km(lat: Floats, lon: Floats) -> Floats:
    return np.cumsum([0, *_steps_km(lat, lon)])


def _steps_km(lat: Floats, lon: Floats) -> Floats:
    return np.linalg.norm(np.diff(in_space(lat, lon), axis=0), axis=1)
