"""Collecting the ways for cars from an OpenStreetMap file's nodes and ways, in whatever order they come."""

from array import array
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hrscore.core.arrays import Floats, Ints
from hrscore.geography.roads.osm_access import Tags, stops_cars
from hrscore.geography.roads.osm_speeds import is_expressway, speeds_kmh

#: A coordinate is an integer, with this many steps per degree.
STEPS_A_DEGREE = 10_000_000
#: The coordinate of a node whose place is not known. Osmium uses the same.
NOWHERE = 2**31 - 1
#: No id in a file may be this large. That leaves room for those of ``id_of_spot``.
MAX_ID = 10**18


class Record(NamedTuple):
    """One mention of a node or a way. An edited, merged or exported file may have several of the same."""

    id: int
    tags: Tags
    version: int = 0
    deleted: bool = False
    modified: bool = False

    @property
    def rank(self) -> int:
        """The highest counts: the latest version, then a deletion, an edit, or a mention that has tags."""
        return 4 * self.version + max(3 * self.deleted, 2 * self.modified, bool(self.tags))


@dataclass(frozen=True, eq=False)
class Ways:
    """The ways for cars, in flat arrays: a country has tens of millions of their nodes."""

    #: For each node of each way: the way's number, and the node's id, longitude and latitude.
    way: Ints
    node: Ints
    x: Ints
    y: Ints
    #: For each way. A speed is 0 where a car may not go.
    forward_kmh: Floats
    backward_kmh: Floats
    expressway: np.ndarray
    #: The ids of the nodes that stop a car.
    barriers: Ints

    @property
    def located(self) -> np.ndarray:
        return np.abs(self.y) <= 90 * STEPS_A_DEGREE


def id_of_spot(x: int, y: int) -> int:
    """An id for a node that has only coordinates, so that ways which share the spot meet there."""
    return -(2**63) + ((y + 90 * STEPS_A_DEGREE) << 32) + x + 180 * STEPS_A_DEGREE


class Collector:
    """Keeps a few numbers for each record, and no tags."""

    def __init__(self) -> None:
        #: Each node's id, and its rank, longitude, latitude, whether it is deleted and whether it stops cars.
        self._node_ids, self._nodes = array("q"), array("i")
        #: Each way's id, rank and count of nodes, and its two speeds and whether it is an expressway.
        self._ways, self._driving = array("q"), array("d")
        #: For each node of each way: its id, longitude and latitude.
        self._way_nodes = array("q")
        self._barrier_spots = array("q")

    def add_node(self, node: Record, x: int, y: int) -> None:
        stops = bool(node.tags) and not node.deleted and stops_cars(node.tags)
        self._node_ids.append(node.id)
        self._nodes.extend((node.rank, x, y, node.deleted, stops))
        if stops and y != NOWHERE:
            self._barrier_spots.append(id_of_spot(x, y))

    def add_way(self, way: Record, nodes: Iterable[int]) -> None:
        """``nodes`` is each one's id, longitude and latitude in turn. A node's own record overrides them."""
        speeds, before = (0.0, 0.0) if way.deleted else speeds_kmh(way.tags), len(self._way_nodes)
        if any(speeds):
            self._way_nodes.extend(nodes)
        # A way that is no road is noted too, since it may replace an earlier record of a road.
        self._ways.extend((way.id, way.rank, (len(self._way_nodes) - before) // 3))
        self._driving.extend((*speeds, is_expressway(way.tags)))

    def ways(self) -> Ways:
        ids, rank, counts = np.frombuffer(self._ways, np.int64).reshape(-1, 3).T
        way = np.repeat(np.arange(len(ids)), counts)
        current = np.isin(way, _latest(ids, rank))
        node, x, y = np.frombuffer(self._way_nodes, np.int64).reshape(-1, 3)[current].T
        self._locate(node, x, y)
        forward, backward, expressway = np.frombuffer(self._driving).reshape(-1, 3).T
        return Ways(way[current], node, x, y, forward, backward, expressway > 0, self._barriers())

    def _node_columns(self) -> tuple[Ints, ...]:
        return np.frombuffer(self._node_ids, np.int64), *np.frombuffer(self._nodes, np.intc).reshape(-1, 5).T

    def _locate(self, node: Ints, x: Ints, y: Ints) -> None:
        """Write into ``x`` and ``y`` the coordinates of each node that has a record of its own."""
        ids, rank, own_x, own_y, deleted, _ = self._node_columns()
        telling = np.flatnonzero((own_y != NOWHERE) | (deleted > 0))
        latest = telling[_latest(ids[telling], rank[telling])]
        known = np.isin(node, ids[latest])
        record = latest[np.searchsorted(ids[latest], node[known])]
        x[known], y[known] = own_x[record], np.where(deleted[record], NOWHERE, own_y[record])

    def _barriers(self) -> Ints:
        ids, rank, *_, stops = self._node_columns()
        latest = _latest(ids, rank)
        return np.concatenate([ids[latest][stops[latest] > 0], np.frombuffer(self._barrier_spots, np.int64)])


def _latest(ids: Ints, rank: Ints) -> Ints:
    """The position of each id's record of the highest rank, in order of id. Of equals, the last."""
    order = np.lexsort((rank, ids))
    last = np.ones(len(ids), bool)
    last[:-1] = ids[order[:-1]] != ids[order[1:]]
    return order[last]
