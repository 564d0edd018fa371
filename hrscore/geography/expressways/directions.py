"""Which carriageway a rest area or a station is on, by what its name and its list say. Nothing is guessed."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hrscore.core.nearest import in_space
from hrscore.core.texts import message
from hrscore.geography.expressways.sections import Section
from hrscore.geography.expressways.stops import BOTH, Sides, Stop
from hrscore.geography.expressways.towns import Name, Town, cities_named, towns_named
from hrscore.inputs.reading import fold

#: A town is too wide to be ahead or behind from this near. It then stands for the end of the road that it is
#: within twice this of, and tells nothing anywhere else.
_BESIDE_KM = 15.0
#: Eastward and northward.
_COMPASS = {
    "북(행|쪽)?|north(bound)?": (0, 1),
    "남(행|쪽)?|south(bound)?": (0, -1),
    "동(행|쪽)?|east(bound)?": (1, 0),
    "서(행|쪽)?|west(bound)?": (-1, 0),
}


def direction_words(name: str) -> list[str]:
    """부산 for 안성(부산), 안성휴게소(부산방향) and 안성휴게소 부산방향. (주) marks a company."""
    words = [
        *re.findall(r"\(([^()]{1,20})\)", name[:200]),
        *re.findall(r"(\w{1,9}? ?방[향면])", name[:200].replace("휴게소", " ")),
    ]
    return [word for word in dict.fromkeys(map(fold, words)) if word not in ("", "주")]


def up_or_down(word: str) -> int | None:
    """The side that the word means by convention: 상행 runs with the km posts, and 하행 against them."""
    found = re.fullmatch("(상|up)?(하|down)?(행선?)?(방향)?", word)
    return None if not found or bool(found[1]) == bool(found[2]) else int(bool(found[2]))


def heading(word: str, section: Section, km: float) -> Sides:
    """By a word for both ways, for a point of the compass or for a destination. Empty for any other."""
    if re.fullmatch("양방향?|상하행?|통합|both(ways)?", word):
        return BOTH
    word = re.sub("방[향면]$", "", word)
    for pattern, wanted in _COMPASS.items():
        if re.fullmatch(pattern, word) and not section.is_ring:
            along = np.dot(wanted, (section.lon[-1] - section.lon[0], section.lat[-1] - section.lat[0]))
            return frozenset([int(along < 0)] if along else [])
    if not (towns := destinations(word)):
        return frozenset()
    posts, away = section.locate(in_space([each.lat for each in towns], [each.lon for each in towns]))
    nearest = int(away.argmin())
    ahead, length = posts[nearest] - km, section.length_km
    if section.is_ring:
        ahead = (ahead + length / 2) % length - length / 2
    elif abs(ahead) < _BESIDE_KM:
        if min(posts[nearest], length - posts[nearest]) > 2 * _BESIDE_KM:
            return frozenset()
        ahead = posts[nearest] - length / 2
    return frozenset([int(ahead < 0)])


def destinations(word: str) -> list[Town]:
    """The places that a signpost may mean. 서부산 is the west of 부산."""
    word = re.sub("방[향면]$", "", word)
    if len(word) < 2:
        return []
    return cities_named(word) or cities_named(re.sub("^[동서남북]", "", word)) or towns_named(word)


class Signs:
    """What the words for directions mean on each section, as its rest areas use them."""

    def __init__(self, sections: Sequence[Section]) -> None:
        self.sections = sections
        #: By section: 1 if a rest area's 상행 or 하행 is against the convention, and 0 if it follows it.
        self._reversed: dict[int, set[int]] = defaultdict(set)
        #: By section and word: the sides of the rest areas that have the word in their names.
        self._words: dict[tuple[int, str], set[Sides]] = defaultdict(set)

    def read(self, rest_areas: Sequence[Stop], labels: dict[str, str]) -> list[Stop]:
        """The rest areas with their sides. A destination in the name comes before the list's 상행 or 하행."""
        for stop in rest_areas:
            for word in (*direction_words(stop.name.ko), fold(labels[stop.id])):
                found = heading(word, self.sections[stop.section], stop.km)
                if len(found) == 1 and (usual := up_or_down(fold(labels[stop.id]))) is not None:
                    self._reversed[stop.section].add(usual ^ min(found))
        told = []
        for stop in rest_areas:
            label, words = fold(labels[stop.id]), direction_words(stop.name.ko)
            is_shared = heading(label, self.sections[stop.section], stop.km) == BOTH
            told.append(replace(stop, sides=BOTH if is_shared else self.sides([*words, label], stop)))
        for stop in told:
            for word in direction_words(stop.name.ko):
                self._words[stop.section, word.removesuffix("방향")].add(stop.sides)
        return told

    def sides(self, words: Sequence[str], stop: Stop) -> Sides:
        """By the first word that tells. Empty if none does."""
        for word in words:
            usual, habits = up_or_down(word), self._reversed[stop.section] or {0}
            if usual is not None and len(habits) == 1:
                return frozenset([usual ^ min(habits)])
            if found := heading(word, self.sections[stop.section], stop.km):
                return found
            if len(learnt := self._words[stop.section, word.removesuffix("방향")] - {frozenset()}) == 1:
                return next(iter(learnt))
        return frozenset()

    def names(self) -> list[tuple[Name, Name]]:
        return [(self._name(at, 0), self._name(at, 1)) for at in range(len(self.sections))]

    def _name(self, at: int, side: int) -> Name:
        """The city at its end. Within one city it is a point of the compass, and on a ring the way round."""
        section = self.sections[at]
        east, north = section.lon - section.lon.mean(), section.lat - section.lat.mean()
        if section.is_ring:
            is_clockwise = (east[:-1] @ north[1:] < east[1:] @ north[:-1]) != side
            return _in_words("corridors.clockwise" if is_clockwise else "corridors.anticlockwise")
        if section.ends[0] == section.ends[1]:
            rise, run = (north[-1] - north[0]) * (1 - 2 * side), (east[-1] - east[0]) * (1 - 2 * side)
            point = (
                ("south", "north")[int(rise > 0)] if abs(rise) > abs(run) else ("west", "east")[int(run > 0)]
            )
            return _in_words(f"corridors.the_{point}")
        return section.ends[1 - side]


def _in_words(key: str) -> Name:
    return Name(message(key).render("ko"), message(key).render("en"))
