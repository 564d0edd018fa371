"""An OpenStreetMap extract as links. A way is cut wherever it meets another, or a barrier."""

from pathlib import Path

import numpy as np
import shapely

from hrscore.core.arrays import Floats, Ints
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.geography.roads.links import Links, OnStep, length_km, to_plane
from hrscore.geography.roads.osm_pbf import read_pbf
from hrscore.geography.roads.osm_ways import STEPS_A_DEGREE
from hrscore.geography.roads.osm_xml import read_xml
from hrscore.inputs.reading import Findings, excerpt


def read_osm(path: Path, name: str, form: str, findings: Findings, report: OnStep) -> Links:
    """Read an extract's roads. ``form`` is "pbf", or "osm" for XML."""
    try:
        found = read_pbf(path, report) if form == "pbf" else read_xml(path, name, report)
    except InputError:  # It is a ValueError too, but already names its cause.
        raise
    except OSError as error:
        raise InputError(message("reader.cannot_open", file=name, reason=error.strerror)) from None
    except (ValueError, OverflowError) as error:
        raise InputError(message("roads.broken", file=name, reason=excerpt(str(error), 120))) from None
    # An extract that was cut at its border lacks the nodes beyond it.
    way, node, located = found.way, found.node, found.located
    joined = (way[:-1] == way[1:]) & located[:-1] & located[1:]
    if not joined.any():
        raise InputError(message("roads.no_locations" if len(way) else "roads.no_roads", file=name))
    if not located.all():
        findings.note(
            "left_out", message("roads.cut_ways", file=name, count=len(set(way[~located].tolist())))
        )

    first, last = _cut(node, joined, found.barriers)
    tail, head = _junctions(node[first], node[last], found.barriers)
    lines = _lines(to_plane(found.y / STEPS_A_DEGREE, found.x / STEPS_A_DEGREE), first, last)
    speeds = np.concatenate([found.forward_kmh[way[first]], found.backward_kmh[way[first]]])
    km = np.tile(length_km(lines), 2)
    return Links(
        tail=np.concatenate([tail, head]),
        head=np.concatenate([head, tail]),
        km=km,
        minutes=60 * km / np.where(speeds > 0, speeds, np.nan),
        expressway=np.tile(found.expressway[way[first]], 2),
        line=np.tile(lines, 2),
        against=np.repeat([False, True], len(lines)),
    ).where(speeds > 0)


def _cut(node: Ints, joined: np.ndarray, barriers: Ints) -> tuple[Ints, Ints]:
    """The positions at which each stretch of road starts and ends. ``joined`` ties a position to the next."""
    ids, uses = np.unique(node, return_counts=True)
    onward, inward = np.append(joined, False), np.append(False, joined)
    ends = np.isin(node, np.concatenate([ids[uses > 1], barriers])) | (onward != inward)
    return np.flatnonzero(ends & onward), np.flatnonzero(ends & inward)


def _junctions(first: Ints, last: Ints, barriers: Ints) -> list[Ints]:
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
