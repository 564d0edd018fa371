"""A road network: read once from a file, cut to its connected parts, and routed for each station network."""

from functools import cached_property
from pathlib import Path

import numpy as np
import shapely
from scipy.sparse.csgraph import connected_components, dijkstra

from hrscore.core.arrays import Floats
from hrscore.core.places import Places
from hrscore.core.texts import Message, message
from hrscore.core.travel import have_routes
from hrscore.errors import InputError
from hrscore.geography.road_times import Routed
from hrscore.geography.roads.files import START_BYTES, container_kind, is_link_table
from hrscore.geography.roads.links import Links, OnStep, as_graph, to_degrees
from hrscore.geography.roads.nodelink import read_nodelink
from hrscore.geography.roads.osm import read_osm
from hrscore.geography.roads.routing import route
from hrscore.geography.roads.snapping import OFF_ROAD_KM, Access, Snapper
from hrscore.inputs.reading import Findings
from hrscore.scenario import NetworkName

#: A disconnected part is kept as an island's network if it has this many junctions and km of one-way links. A
#: smaller one is a stranded fragment, such as a gated estate or a road cut off at the file's edge.
ISLAND_JUNCTIONS = 25
ISLAND_KM = 20
#: Ordinary roads within this distance of an expressway, by road, count as part of its interchanges, so
#: that a driver can leave it and turn round.
INTERCHANGE_KM = 1.5


class RoadNetwork:
    def __init__(self, path: Path, name: str, findings: Findings, report: OnStep) -> None:
        self.name, self._report = name, report
        links, self.credit = _read(path, name, findings, report)
        kept = _connected(links)
        if not kept.any():
            raise InputError(message("roads.no_round_trip", file=name))
        self._links = links.where(kept)
        findings.note("matched", message("roads.read", file=name, count=len(self._links)), len(self._links))
        if stranded := int((~kept).sum()):
            findings.note("left_out", message("roads.stranded", file=name, count=stranded), stranded)

    def route(self, network: NetworkName, points: Places, sites: Places, unit: str, limit: float) -> Routed:
        def report(step: str, done: int, total: int | None) -> None:
            self._report(f"{step} {network}", done, total)

        if network == "expressway":
            return route(self._expressways, points, sites, "expressway", unit, limit, report)
        # A user's places that name a route may be rest areas, so they may be put on an expressway.
        access: Access = "any" if have_routes(points, sites) else "ordinary"
        return route(self._all_roads, points, sites, access, unit, limit, report)

    def elsewhere(self, lat: Floats, lon: Floats) -> Message:
        """The message for places that are off this network. It gives the bounds of both."""
        roads = _box(*to_degrees(shapely.total_bounds(self._links.line).reshape(2, 2)))
        return message("roads.elsewhere", file=self.name, km=OFF_ROAD_KM, roads=roads, places=_box(lat, lon))

    @cached_property
    def _all_roads(self) -> Snapper:
        return Snapper(self._links)

    @cached_property
    def _expressways(self) -> Snapper:
        if not self._links.expressway.any():
            return self._all_roads
        return Snapper(self._links.where(_along_expressways(self._links)))


def _read(path: Path, name: str, findings: Findings, report: OnStep) -> tuple[Links, Message]:
    try:
        with path.open("rb") as file:
            kind = container_kind(file.read(START_BYTES))
            file.seek(0)
            bare_table = is_link_table(file)
    except OSError as error:
        raise InputError(message("reader.cannot_open", file=str(path), reason=error.strerror)) from None
    if kind is None and bare_table:
        raise InputError(message("roads.missing_parts", file=name, parts=".shp, .shx"))
    if kind is None:
        raise InputError(message("roads.unknown_kind", file=name))
    if kind in ("pbf", "osm"):
        return read_osm(path, name, kind, findings, report), message("roads.credit_osm")
    return read_nodelink(path, name, kind == "zip", findings, report), message("roads.credit_nodelink")


def _connected(links: Links) -> np.ndarray:
    """By link: whether a car can both reach it and come back, in the largest part or on an island."""
    graph = as_graph(links.tail, links.head, links.km, links.junctions)
    count, part = connected_components(graph, connection="strong")
    inside = part[links.tail] == part[links.head]
    km = np.bincount(part[links.tail], links.km * inside, count)
    kept = (km == km.max()) | ((km >= ISLAND_KM) & (np.bincount(part) >= ISLAND_JUNCTIONS))
    return inside & kept[part[links.tail]]


def _along_expressways(links: Links) -> np.ndarray:
    """By link: whether it is an expressway, or a road of one of their interchanges."""
    graph = as_graph(links.tail, links.head, links.km, links.junctions)
    ends = np.union1d(links.tail[links.expressway], links.head[links.expressway])
    near = np.isfinite(dijkstra(graph, directed=False, indices=ends, limit=INTERCHANGE_KM, min_only=True))
    return links.expressway | (near[links.tail] & near[links.head] & (links.km <= INTERCHANGE_KM))


def _box(lat: Floats, lon: Floats) -> Message:
    corners = {"south": lat.min(), "north": lat.max(), "west": lon.min(), "east": lon.max()}
    return message("roads.box", **{side: float(degrees) for side, degrees in corners.items()})
