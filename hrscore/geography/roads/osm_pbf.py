"""Reading OpenStreetMap's binary format, with osmium."""

import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from pathlib import Path
from typing import Any

import osmium

from hrscore.geography.roads.links import OnStep
from hrscore.geography.roads.osm_access import ACCESS_KEYS
from hrscore.geography.roads.osm_ways import Collector, Record, Ways

_REPORT_EVERY = 5_000


def read_pbf(path: Path, report: OnStep) -> Ways:
    """The file's ways for cars. Raises ValueError if it is damaged."""
    try:
        with _plain_name(path) as plain:
            return _read_as_published(plain, report) or _collect(_open(plain), report)
    except (RuntimeError, osmium.InvalidLocationError) as error:
        raise ValueError(str(error)) from None


def _open(path: str) -> osmium.FileProcessor:
    return osmium.FileProcessor(osmium.io.File(path, "pbf"), osmium.osm.NODE | osmium.osm.WAY)


def _read_as_published(path: str, report: OnStep) -> Ways | None:
    """The fast way, in which osmium locates the nodes and passes on only what may concern a car.

    It needs what a published extract has: one version of each thing, positive ids, and nodes before ways.
    The result is None for a file that turns out otherwise.
    """
    items = _open(path)
    if items.header.has_multiple_object_versions:
        return None
    locations = osmium.index.create_map("flex_mem")
    locator = osmium.NodeLocationsForWays(locations)
    locator.ignore_errors()
    wanted = osmium.filter.KeyFilter("highway", "barrier", *ACCESS_KEYS)
    ways = _collect(items.with_filter(locator).with_filter(wanted), report)
    missing = ways.node[~ways.located]
    # With most nodes missing, the ways may hold coordinates of their own, which the locator overwrites.
    if (missing < 0).any() or 2 * len(missing) > len(ways.node):
        return None
    # The others lie beyond the extract's border, unless they came after their ways. The locator sorts its
    # index only on meeting a way, so it is given one before the index is searched.
    osmium.apply(osmium.io.FileBuffer(b"w1 Nn1\n", "opl"), locator)
    return None if any(_holds(locations, node) for node in missing.tolist()) else ways


def _holds(locations: osmium.index.LocationTable, node: int) -> bool:
    try:
        locations.get(node)
    except KeyError:
        return False
    return True


def _collect(items: osmium.FileProcessor, report: OnStep) -> Ways:
    found = Collector()
    item: Any
    for count, item in enumerate(items, 1):
        record = Record(item.id, dict(item.tags), item.version, item.deleted)
        if item.is_node():
            found.add_node(record, item.location.x, item.location.y)
        else:
            found.add_way(record, (number for node in item.nodes for number in (node.ref, node.x, node.y)))
        if count % _REPORT_EVERY == 0:
            report("reading", count, None)
    return found.ways()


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
