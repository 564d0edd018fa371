"""Putting places on the nearest road: on a junction, or part of the way along a link."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd
import shapely

from hrscore.core.arrays import Floats, Ints
from hrscore.geography.islands import island_numbers
from hrscore.geography.roads.links import Links, to_degrees, true_scale

#: Which roads a place is put on. An ordinary place beside an expressway has no way onto it.
Access = Literal["ordinary", "expressway", "any"]

#: A place further than this from every road is off the network.
OFF_ROAD_KM = 3.0
#: A place this near to a junction, or to an expressway's line, is on it. The 표준노드링크 draws each
#: direction of a road 6 m to the side of its junctions.
_ON_KM = 0.01
#: The two directions of one road may be drawn this far apart.
_ROAD_WIDTH_KM = 0.04


@dataclass(frozen=True, eq=False)
class Snaps:
    #: By place: the straight km to its road, or infinity if it is off the network.
    gap_km: Floats
    #: By place: the junction that it is at, or -1.
    junction: Ints
    #: For places between junctions, a row for each direction of their road: the place, the link, and how
    #: far along the link it lies, from 0 to 1.
    place: Ints
    link: Ints
    share: Floats


class Snapper:
    def __init__(self, links: Links) -> None:
        self.links = links
        kinds = {kind: np.flatnonzero(links.expressway == kind) for kind in (False, True)}
        #: By whether they are expressways: the links, and a tree of their lines.
        self._trees = {kind: (among, shapely.STRtree(links.line[among])) for kind, among in kinds.items()}

    def snap(self, plane: Floats, access: Access) -> Snaps:
        links, spots, scale = self.links, shapely.points(plane), true_scale(plane[:, 1])
        (road, road_km), (expressway, expressway_km) = (
            self._nearest(spots, scale, kind) for kind in (False, True)
        )
        if access == "expressway" and links.expressway.any():
            takes_expressway = np.ones(len(spots), bool)
        elif access == "ordinary" and not links.expressway.all():
            takes_expressway = expressway_km < np.minimum(road_km, _ON_KM)
        else:
            takes_expressway = expressway_km < road_km
        gap_km = np.where(takes_expressway, expressway_km, road_km)
        place = np.flatnonzero(np.isfinite(gap_km))
        link = np.where(takes_expressway, expressway, road)[place]

        share = self._share(link, spots[place])
        at_end = np.minimum(share, 1 - share) * links.km[link] <= _ON_KM
        junction = np.full(len(spots), -1)
        junction[place[at_end]] = np.where(share < 0.5, links.tail[link], links.head[link])[at_end]
        exactly = self._on_junctions(spots, scale)
        junction[exactly.index] = exactly
        place, link = place[junction[place] < 0], link[junction[place] < 0]

        row, back = self._ways_back(link)
        apart_km = (
            shapely.distance(links.line[back], spots[place[row]]) * scale[place[row]] - gap_km[place[row]]
        )
        same_road = (apart_km <= _ROAD_WIDTH_KM) & (back != link[row]) & ~links.expressway[back]
        place, link = np.append(place, place[row[same_road]]), np.append(link, back[same_road])
        return Snaps(gap_km, junction, place, link, self._share(link, spots[place]))

    def _nearest(self, spots: np.ndarray, scale: Floats, expressway: bool) -> tuple[Ints, Floats]:
        among, tree = self._trees[expressway]
        link, km = np.full(len(spots), -1), np.full(len(spots), np.inf)
        (place, found), distance = tree.query_nearest(
            spots, OFF_ROAD_KM / scale.min(), return_distance=True, all_matches=False
        )
        link[place], km[place] = among[found], distance * scale[place]
        # An island whose own roads are not in the file must not borrow those across the water.
        ends = shapely.get_coordinates(shapely.shortest_line(spots[place], self.links.line[link[place]]))
        here, there = island_numbers(*to_degrees(ends)).reshape(-1, 2).T
        km[place[here != there]] = np.inf
        return link, np.where(km <= OFF_ROAD_KM, km, np.inf)

    def _on_junctions(self, spots: np.ndarray, scale: Floats) -> pd.Series:
        """The junction of each place that is on one. A junction lies at the mean of its links' ends."""
        links, ends = self.links, []
        for among, tree in self._trees.values():
            place, found = tree.query(spots, "dwithin", 2 * _ON_KM / scale)
            link = among[found]
            for vertex, is_tail in ((0, ~links.against[link]), (-1, links.against[link])):
                end = shapely.get_point(links.line[link], vertex)
                east, north = (axis(end) - axis(spots[place]) for axis in (shapely.get_x, shapely.get_y))
                junction = np.where(is_tail, links.tail[link], links.head[link])
                offsets = {"east": east * scale[place], "north": north * scale[place]}
                ends.append(pd.DataFrame({"place": place, "junction": junction, **offsets}))
        middles = pd.concat(ends).groupby(["place", "junction"], as_index=False).mean()
        middles["km"] = np.hypot(middles["east"], middles["north"])
        return middles[middles["km"] <= _ON_KM].sort_values("km").groupby("place")["junction"].first()

    def _share(self, link: Ints, spots: np.ndarray) -> Floats:
        lines = self.links.line[link]
        along = shapely.line_locate_point(lines, spots) / np.maximum(shapely.length(lines), 1e-12)
        return np.where(self.links.against[link], 1 - along, along).clip(0, 1)

    def _ways_back(self, link: Ints) -> tuple[Ints, Ints]:
        """The reverse links, as two arrays: a position in ``link``, and a link from its head to its tail."""
        keys, order = self._by_ends
        wanted = self.links.head[link] * self.links.junctions + self.links.tail[link]
        first, beyond = (np.searchsorted(keys, wanted, side) for side in ("left", "right"))
        rows = [(row, back) for row in range(len(link)) for back in order[first[row] : beyond[row]]]
        row, back = np.array(rows, np.int64).reshape(-1, 2).T
        return row, back

    @cached_property
    def _by_ends(self) -> tuple[Ints, Ints]:
        keys = self.links.tail * self.links.junctions + self.links.head
        order = np.argsort(keys)
        return keys[order], order
