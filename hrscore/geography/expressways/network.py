"""The expressways as one network, on which a vehicle passes only the stops on its own side of the road."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from hrscore.core.nearest import in_space
from hrscore.geography.expressways.sections import Section, locate_on
from hrscore.geography.expressways.stops import Stop

#: A spot on a road: its section, and its km post.
Spot = tuple[int, float]
#: Lines are compared at points this far apart, and meet where two of those are nearer than the second.
_STEP_KM, _MEETING_KM = 0.25, 0.3
#: How far the end of a section may be from the section that it joins, if both are surveyed and if not.
_JOINS_SURVEYED_KM, _JOINS_ESTIMATED_KM = 2.0, 12.0
#: Sections that pass this near to a listed junction meet there.
_AT_JUNCTION_KM = 1.0


def node_at(spot: Spot) -> str:
    """Both carriageways share it, so a vehicle can join, leave or change roads there."""
    return f"#{spot[0]}+{spot[1]:.3f}"


def nearest_spots(
    sections: Sequence[Section], lat: ArrayLike, lon: ArrayLike
) -> tuple[list[Spot], np.ndarray]:
    """For each place: the nearest spot on any section, and the km to it."""
    posts, away = locate_on(sections, lat, lon)
    nearest = away.argmin(axis=0).tolist()
    return [(own, float(posts[own, at])) for at, own in enumerate(nearest)], away.min(axis=0)


def is_junction(interchanges: pd.DataFrame) -> pd.Series:
    """By row of the list: whether it joins two expressways, and so is no way on or off."""
    return interchanges["name"].str.contains("JC|분기")


def junctions(sections: Sequence[Section], listed: pd.DataFrame | None) -> list[tuple[Spot, Spot, float]]:
    """Where one can change from a section to another, with the km between the two spots.

    That is assumed wherever lines cross or one ends at another, since the list of junctions lacks many.
    """
    pairs = [*_crossings(sections), *_joined_ends(sections)]
    if listed is not None and len(listed := listed[is_junction(listed)]):
        posts, away = locate_on(sections, listed["lat"], listed["lon"])
        for own_posts, own_away in zip(posts.T.tolist(), away.T, strict=True):
            pairs += pairwise(
                (at, own_posts[at]) for at in np.flatnonzero(own_away <= _AT_JUNCTION_KM).tolist()
            )

    def point(spot: Spot) -> np.ndarray:
        return in_space(*sections[spot[0]].place_at(spot[1]))

    return [(one, other, float(np.linalg.norm(point(one) - point(other)))) for one, other in pairs]


def _crossings(sections: Sequence[Section]) -> Iterator[tuple[Spot, Spot]]:
    """Where two sections share a stretch of road, they meet at both its ends."""
    posts = [np.arange(0, section.length_km, _STEP_KM) for section in sections]
    points = np.concatenate([in_space(*each.place_at(km)) for each, km in zip(sections, posts, strict=True)])
    owner, km = np.repeat(np.arange(len(sections)), list(map(len, posts))), np.concatenate(posts)
    near = KDTree(points).query_pairs(_MEETING_KM, output_type="ndarray")
    near = near[owner[near[:, 0]] != owner[near[:, 1]]]
    near = near[np.lexsort((near[:, 1], near[:, 0], owner[near[:, 1]], owner[near[:, 0]]))]
    is_new = (np.diff(owner[near], axis=0) != 0).any(axis=1) | (np.diff(km[near[:, 0]]) > _JOINS_SURVEYED_KM)
    for run in np.split(near, np.flatnonzero(is_new) + 1) if len(near) else ():
        is_shared = np.ptp(km[run[:, 0]]) > _JOINS_SURVEYED_KM
        for one, other in run[[0, -1] if is_shared else [len(run) // 2]]:
            yield (int(owner[one]), float(km[one])), (int(owner[other]), float(km[other]))


def _joined_ends(sections: Sequence[Section]) -> Iterator[tuple[Spot, Spot]]:
    ends = [(at, km) for at, each in enumerate(sections) if not each.is_ring for km in (0.0, each.length_km)]
    points = np.array([sections[at].points[-1 if km else 0] for at, km in ends]).reshape(-1, 3)
    for other, section in enumerate(sections):
        for end, km, away in zip(ends, *section.locate(points), strict=True):
            is_surveyed = section.is_surveyed and sections[end[0]].is_surveyed
            if end[0] != other and away <= (_JOINS_SURVEYED_KM if is_surveyed else _JOINS_ESTIMATED_KM):
                yield end, (other, float(km))


def road_links(
    sections: Sequence[Section],
    stops: Sequence[Stop],
    meetings: Sequence[tuple[Spot, Spot, float]],
    gates: Sequence[Spot],
) -> pd.DataFrame:
    """One-way links along each carriageway through its stops, and two-way links at the junctions."""
    along: dict[tuple[int, int], set[tuple[float, str]]] = defaultdict(set)
    ends = [(at, km) for at, section in enumerate(sections) for km in (0.0, section.length_km)]
    for spot in (*ends, *gates, *(spot for meeting in meetings for spot in meeting[:2])):
        for side in (0, 1):
            along[spot[0], side].add((round(spot[1], 3), node_at(spot)))
    for stop in stops:
        for side in stop.sides:
            # Never beyond an end, where the carriageway would lead nowhere.
            km = np.clip(round(stop.km, 3), 0.001, round(sections[stop.section].length_km, 3) - 0.001)
            along[stop.section, side].add((float(km), stop.id))
    links = [(node_at(one), node_at(other), round(km, 3), False) for one, other, km in meetings]
    for (at, side), nodes in along.items():
        ordered = sorted(nodes, reverse=bool(side))
        links += [(start, end, abs(later - km), True) for (km, start), (later, end) in pairwise(ordered)]
        if sections[at].is_ring:
            links.append((ordered[-1][1], ordered[0][1], 0.0, True))
    return pd.DataFrame(links, columns=["from", "to", "length_km", "oneway"])
