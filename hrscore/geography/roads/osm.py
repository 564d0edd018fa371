"""An OpenStreetMap extract as links. A way is cut wherever it meets another, or a barrier."""

import shutil
import sys
import tempfile
from array import array
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import osmium
import shapely

from hrscore.core.arrays import Floats, Ints
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.geography.roads import osm_access, osm_speeds
from hrscore.geography.roads.links import Links, OnStep, length_km, to_plane
from hrscore.inputs.reading import Findings, excerpt

#: Osmium stores a coordinate as an integer, with this many steps per degree.
_STEPS_A_DEGREE = 10_000_000
_REPORT_EVERY = 5_000


class _Ways:
    """The ways for cars, in flat arrays: a country has tens of millions of their nodes."""

    def __init__(self) -> None:
        #: For each node of each way: its id, longitude and latitude.
        self.nodes = array("q")
        #: For each way: its nodes' count, its two speeds, and whether it is an expressway.
        self.ways = array("d")
        self.barriers: list[int] = []

    def add(self, item: Any) -> None:
        tags = dict(item.tags)
        if isinstance(item, osmium.osm.Node):
            if osm_access.stops_cars(tags):
                self.barriers.append(item.id)
        elif isinstance(item, osmium.osm.Way) and any(speeds := osm_speeds.speeds_kmh(tags)):
            for node in item.nodes:
                self.nodes.extend((node.ref, node.x, node.y))
            self.ways.extend((len(item.nodes), *speeds, osm_speeds.is_expressway(tags)))


def read_osm(path: Path, name: str, form: str, findings: Findings, report: OnStep) -> Links:
    """Read an extract's roads. ``form`` is "pbf", or "osm" for XML."""
    found = _Ways()
    try:
        with _plain_name(path) as plain:
            items = osmium.FileProcessor(osmium.io.File(plain, form), osmium.osm.NODE | osmium.osm.WAY)
            items = items.with_locations().with_filter(
                osmium.filter.KeyFilter("highway", "barrier", *osm_access.ACCESS_KEYS)
            )
            for count, item in enumerate(items, 1):
                found.add(item)
                if count % _REPORT_EVERY == 0:
                    report("reading", count, None)
    except OSError as error:
        raise InputError(message("reader.cannot_open", file=name, reason=error.strerror)) from None
    except (RuntimeError, ValueError, osmium.InvalidLocationError) as error:
        raise InputError(message("roads.broken", file=name, reason=excerpt(str(error), 120))) from None
    node, x, y = np.frombuffer(found.nodes, np.int64).reshape(-1, 3).T
    counts, forward, backward, expressway = np.frombuffer(found.ways).reshape(-1, 4).T
    way = np.repeat(np.arange(len(counts)), counts.astype(np.int64))
    # An extract that was cut at its border lacks the nodes beyond it.
    located = np.abs(y) <= 90 * _STEPS_A_DEGREE
    joined = (way[:-1] == way[1:]) & located[:-1] & located[1:]
    if not joined.any():
        raise InputError(message("roads.no_locations" if len(way) else "roads.no_roads", file=name))
    if not located.all():
        findings.note(
            "left_out", message("roads.cut_ways", file=name, count=len(set(way[~located].tolist())))
        )

    first, last = _cut(node, joined, found.barriers)
    tail, head = _junctions(node[first], node[last], found.barriers)
    lines = _lines(to_plane(y / _STEPS_A_DEGREE, x / _STEPS_A_DEGREE), first, last)
    speeds = np.concatenate([forward[way[first]], backward[way[first]]])
    km = np.tile(length_km(lines), 2)
    return Links(
        tail=np.concatenate([tail, head]),
        head=np.concatenate([head, tail]),
        km=km,
        minutes=60 * km / np.where(speeds > 0, speeds, np.nan),
        expressway=np.tile(expressway[way[first]] > 0, 2),
        line=np.tile(lines, 2),
        against=np.repeat([False, True], len(lines)),
    ).where(speeds > 0)


@contextmanager
def _plain_name(path: Path) -> Iterator[str]:
    """A path to the file that osmium can open.

    On Windows it cannot open a path with Hangul in it, and even the temporary folder's may have some. Passing
    it the file's bytes instead takes time quadratic in their number.
    """
    path = path.resolve()
    if sys.platform != "win32" or str(path).isascii():
        yield str(path)
        return
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, chdir(folder):
        yield shutil.copyfile(path, "roads")


def _cut(node: Ints, joined: np.ndarray, barriers: list[int]) -> tuple[Ints, Ints]:
    """The positions at which each stretch of road starts and ends. ``joined`` ties a position to the next."""
    ids, uses = np.unique(node, return_counts=True)
    onward, inward = np.append(joined, False), np.append(False, joined)
    ends = np.isin(node, np.concatenate([ids[uses > 1], np.array(barriers, np.int64)])) | (onward != inward)
    return np.flatnonzero(ends & onward), np.flatnonzero(ends & inward)


def _junctions(first: Ints, last: Ints, barriers: list[int]) -> list[Ints]:
    """Node ids as numbers from 0. Each road that ends at a barrier gets a junction of its own."""
    ids = np.concatenate([first, last])
    blocked = np.isin(ids, barriers)
    ids[blocked] = ids.max() + 1 + np.arange(blocked.sum())
    return np.split(np.unique(ids, return_inverse=True)[1], 2)


def _lines(plane: Floats, first: Ints, last: Ints) -> np.ndarray:
    counts = last - first + 1
    line = np.repeat(np.arange(len(first)), counts)
    positions = np.arange(len(line)) + (first - (counts.cumsum() - counts))[line]
    return shapely.linestrings(plane[positions], indices=line)
