"""The listed hydrogen stations that stand on an expressway, each at its rest area and on its side."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from hrscore.core.dataset import Dataset
from hrscore.core.nearest import distances_km, in_space
from hrscore.geography.expressways.directions import Signs, direction_words
from hrscore.geography.expressways.stops import ON_SURVEYED_KM, Sides, Stop, placed
from hrscore.inputs.korea.stations import rest_areas_named_in
from hrscore.inputs.reading import Findings
from hrscore.inputs.register.lists import merged_list, other_names
from hrscore.inputs.register.stations import register_of

#: An expressway's station that is not named after a rest area stands at one that is this near.
_AT_REST_AREA_KM = 0.5
#: One this near is in the grounds of the rest area, though neither its name nor its address says so.
_WITHIN_GROUNDS_KM = 0.2


class Station(NamedTuple):
    name: str
    at: Stop
    sides: Sides
    #: "car", "bus" or "both".
    serves: str

    def fits(self, vehicle: str) -> bool:
        """Assumed: a truck can use the stations that buses can."""
        return self.serves != ("bus" if vehicle == "car" else "car")


def placed_stations(
    dataset: Dataset, signs: Signs, rest_areas: list[Stop], findings: Findings
) -> Iterator[Station]:
    listed = merged_list(dataset.tables)
    serves = register_of(dataset).set_index("id")["serves"]
    is_on_road = (listed["network"] == "expressway") | listed["name"].str.contains("휴게소")
    if rest_areas:
        places = KDTree(in_space([stop.lat for stop in rest_areas], [stop.lon for stop in rest_areas]))
        km = places.query(in_space(listed["lat"], listed["lon"]))[0]
        is_on_road |= (km <= _WITHIN_GROUNDS_KM) & (listed["precision"] == "exact")
    listed = listed[is_on_road & listed["id"].isin(serves.index)]
    listed = listed.assign(name_en=listed["name"], route=listed.get("route", ""))
    taken = {stop.id for stop in rest_areas}
    alone = {
        stop.id: replace(stop, id=f"{stop.id} 충전소") if stop.id in taken else stop
        for stop in placed(listed, signs.sections)
    }
    aliases, untold, off_road = other_names(dataset.tables), [], []
    among = pd.DataFrame(
        [(stop.name.ko, stop.lat, stop.lon) for stop in rest_areas], columns=["name", "lat", "lon"]
    )
    for _, row in listed.iterrows():
        names = [row["name"], *aliases["name"][aliases["id"] == row["id"]]]
        words = [word for name in names for word in direction_words(name)]
        homes = [rest_areas[at] for at in _homes(row, names, among)]
        if not homes and row["id"] not in alone:
            off_road.append(row["name"])
        elif station := _at_home(homes, alone.get(row["id"]), words, signs):
            yield Station(row["name"], *station, serves[row["id"]])
        else:
            untold.append(row["name"])
    findings.note_names("flagged", "corridors.stations_off_road", off_road)
    if untold:  # Every one is named.
        findings.warn("corridors.stations_untold", len(untold), count=len(untold), names=", ".join(untold))


def _homes(station: Any, names: list[str], rest_areas: pd.DataFrame) -> list[int]:
    """The rest areas that a station may be at, the nearest first. Two that face each other both count."""
    if rest_areas.empty:
        return []
    km = distances_km(station["lat"], station["lon"], rest_areas["lat"], rest_areas["lon"])
    lengths = rest_areas_named_in(" ".join(names), km, rest_areas["name"], station["precision"] == "exact")
    found = [row for row, length in lengths.items() if length == max(lengths.values())]
    if not found and station["precision"] == "exact" and km.min() <= _AT_REST_AREA_KM:
        found = np.flatnonzero(km <= ON_SURVEYED_KM).tolist()
    return sorted(found, key=km.__getitem__)


def _at_home(
    homes: list[Stop], alone: Stop | None, words: list[str], signs: Signs
) -> tuple[Stop, Sides] | None:
    """A station's stop and its sides: those in its name, or else those of the only rest area it can be at."""
    for home in homes:
        sides = signs.sides(words, home)
        if sides and sides <= home.sides:
            return home, sides
        if not sides and home.sides and len({each.sides for each in homes}) == 1:
            return home, home.sides
    place = alone or next(iter(homes), None)
    sides = signs.sides(words, place) if place else frozenset()
    return (replace(place, sides=sides), sides) if place and sides else None
