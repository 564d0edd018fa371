"""The quickest or shortest way by road between places, up to a limit."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from hrscore.core.arrays import Floats, Ints
from hrscore.core.places import Places
from hrscore.core.texts import message
from hrscore.core.travel import Pairs
from hrscore.errors import InputError
from hrscore.geography.road_times import Routed
from hrscore.geography.roads.links import Links, OnStep, as_graph, to_plane
from hrscore.geography.roads.snapping import Access, Snapper, Snaps
from hrscore.inputs.reading.limits import MAX_ROAD_PAIRS

#: A gap of up to this between a place and its road costs nothing. The rest of it is driven at LANE_KMH.
ROADSIDE_KM = 0.25
LANE_KMH = 30
#: Points are routed in batches of at most _BATCH, each from one square tile that is _TILE_KM wide.
_TILE_KM, _BATCH = 30, 32


def route(
    snapper: Snapper, points: Places, sites: Places, access: Access, unit: str, limit: float, report: OnStep
) -> Routed:
    """Every pair within the limit, in "min" or "km"."""
    degrees = np.column_stack([np.append(points.lat, sites.lat), np.append(points.lon, sites.lon)])
    spots, spot_of = np.unique(degrees, axis=0, return_inverse=True)
    point_spot, site_spot = np.split(spot_of, [len(points)])
    plane, links = to_plane(*spots.T), snapper.links
    snaps = snapper.snap(plane, access)
    graph, node = _with_places(links, links.minutes if unit == "min" else links.km, snaps)
    lane = np.maximum(snaps.gap_km - ROADSIDE_KM, 0) * (60 / LANE_KMH if unit == "min" else 1)
    on_road = np.isfinite(snaps.gap_km)

    origins, targets = (np.flatnonzero(on_road[spot]) for spot in (point_spot, site_spot))
    found, done = [Pairs(origins[:0], targets[:0], np.empty(0))], 0
    for batch in _batches(plane[point_spot[origins]]):
        start, end = point_spot[origins[batch]], site_spot[targets]
        cost = _costs(graph, node[start], node[end], limit) + lane[start, None] + lane[end]
        cost[start[:, None] == end] = 0
        row, column = np.nonzero(cost <= limit)
        found.append(Pairs(origins[batch][row], targets[column], cost[row, column].round(4)))
        if sum(len(pairs.cost) for pairs in found) > MAX_ROAD_PAIRS:
            raise InputError(message("roads.too_many_pairs", limit=MAX_ROAD_PAIRS))
        done += len(batch)
        report("routing", done, len(origins))
    pairs = Pairs.joined(found)
    return Routed(points, sites, snaps.gap_km[point_spot], snaps.gap_km[site_spot], pairs, unit, limit)


def _with_places(links: Links, cost: Floats, snaps: Snaps) -> tuple[csr_array, Ints]:
    """The graph, in which each link also leads through the places along it, and each place's node."""
    node = np.where(snaps.junction >= 0, snaps.junction, links.junctions + np.arange(len(snaps.junction)))
    order = np.lexsort((snaps.share, snaps.link))
    stop, link, share = node[snaps.place[order]], snaps.link[order], snaps.share[order]
    first, last = np.diff(link, prepend=-1) != 0, np.diff(link, append=-1) != 0
    before = np.where(first, links.tail[link], np.roll(stop, 1))
    since = np.where(first, share, share - np.roll(share, 1))
    tails = np.concatenate([links.tail, before, stop[last]])
    heads = np.concatenate([links.head, stop, links.head[link[last]]])
    costs = np.concatenate([cost, since * cost[link], ((1 - share) * cost[link])[last]])
    return as_graph(tails, heads, costs, links.junctions + len(node)), node


def _batches(plane: Floats) -> Iterator[Ints]:
    tiles = pd.DataFrame(plane // _TILE_KM).groupby([0, 1]).indices
    for members in tiles.values():
        yield from np.array_split(members, -(-len(members) // _BATCH))


def _costs(graph: csr_array, starts: Ints, ends: Ints, limit: float) -> Floats:
    """The matrix of costs from the starts to the ends, with infinity beyond the limit.

    Each of scipy's searches takes time in proportion to the whole graph, however soon it stops. So one search
    from all the starts finds the reachable subgraph, and each start is then searched on that.
    """
    reached = np.isfinite(dijkstra(graph, indices=starts, limit=limit, min_only=True))
    part, position = np.flatnonzero(reached), reached.cumsum() - 1
    within = dijkstra(graph[part][:, part], indices=position[starts], limit=limit)
    return np.where(reached[ends], within[:, position[ends]], np.inf)
