"""A dataset's expressways: their sections, and the rest areas and stations on each side."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from hrscore.core.dataset import Dataset
from hrscore.core.nearest import distances_km, in_space
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.geography.expressways.directions import Signs, destinations, direction_words
from hrscore.geography.expressways.sections import (
    Section,
    named,
    schematic_sections,
    surveyed_sections,
)
from hrscore.geography.expressways.stations import Station, placed_stations
from hrscore.geography.expressways.stops import ON_SURVEYED_KM, Stop, placed
from hrscore.geography.expressways.towns import Name
from hrscore.inputs.reading import Findings, Note

#: A signpost on a short route may name a far city. Only one this near to a rest area counts as its end.
_ON_BRANCH_KM = 60.0


@dataclass(frozen=True, eq=False)
class Expressways:
    sections: Sequence[Section]
    #: By section and side: where it leads.
    directions: Sequence[tuple[Name, Name]]
    rest_areas: Sequence[Stop]
    stations: Sequence[Station]
    #: What could not be placed.
    notes: Sequence[Note]
    #: Whether the rest areas are the bundled, modelled ones, and whether a list of stations is loaded.
    is_modelled: bool
    has_list: bool

    @cached_property
    def is_estimated(self) -> bool:
        return not all(section.is_surveyed for section in self.sections)

    def stops(self, vehicle: str) -> list[Stop]:
        """With the stations that a car or a truck can use. A stop whose sides differ in that is two stops."""
        counts = Counter(
            (each.at, side) for each in self.stations if each.fits(vehicle) for side in each.sides
        )
        stops = []
        for stop in dict.fromkeys([*self.rest_areas, *(stop for stop, _ in counts)]):
            if len(found := {counts[stop, side] for side in stop.sides}) == 1:
                stops.append(replace(stop, stations=found.pop()))
                continue
            for side, towards in enumerate(self.directions[stop.section]):
                name, own = f"{stop.id}({towards.ko})", frozenset([side])
                stops.append(replace(stop, id=name, sides=own, stations=counts[stop, side]))
        return stops


_known: WeakKeyDictionary[Dataset, Expressways] = WeakKeyDictionary()


def expressways_of(dataset: Dataset) -> Expressways:
    """Raises InputError unless the data is Korea's."""
    if dataset.is_own:
        raise InputError(message("corridors.only_korea"))
    if dataset not in _known:
        _known[dataset] = _read(dataset)
    return _known[dataset]


def _read(dataset: Dataset) -> Expressways:
    tables, findings = dataset.tables, Findings()
    listed, is_modelled = tables["rest_areas"], "official_rest_areas" not in tables
    sections = _sections(listed, tables.get("official_centre_lines"), is_modelled)
    if not sections:
        raise InputError(message("corridors.no_sections"))
    rest_areas = placed(listed, sections, is_modelled)
    lost = listed["name"][~listed["id"].isin([stop.id for stop in rest_areas])]
    findings.note_names("flagged", "corridors.rest_areas_off_road", lost)
    signs = Signs(sections)
    if not is_modelled:
        labels = dict(zip(listed["id"], listed.get("direction", [""] * len(listed)), strict=True))
        rest_areas = signs.read(rest_areas, labels)
        untold = (stop.name.ko for stop in rest_areas if not stop.sides)
        findings.note_names("flagged", "corridors.rest_areas_untold", untold)
    has_list = "official_stations" in tables
    stations = (
        list(placed_stations(dataset, signs, [] if is_modelled else rest_areas, findings)) if has_list else []
    )
    rest_areas = [stop for stop in rest_areas if stop.sides]
    return Expressways(sections, signs.names(), rest_areas, stations, findings.notes, is_modelled, has_list)


def _sections(
    rest_areas: pd.DataFrame, centre_lines: pd.DataFrame | None, is_modelled: bool
) -> list[Section]:
    """The surveyed ones, and an estimate for each route of rest areas that those leave out."""
    surveyed = [] if centre_lines is None else surveyed_sections(centre_lines)
    is_placed = rest_areas["id"].isin([stop.id for stop in placed(rest_areas, surveyed, is_modelled)])
    known = {*rest_areas["route"][is_placed], *(section.route.ko for section in surveyed)}
    lacking = (
        []
        if surveyed and is_modelled
        else [each for each in rest_areas["route"].unique() if each not in known]
    )
    estimated = schematic_sections(lacking)
    for route in sorted(set(lacking) - {section.route.ko for section in estimated}):
        estimated += _traced(route, rest_areas[rest_areas["route"] == route])
    return surveyed + estimated


def _traced(route: str, rest_areas: pd.DataFrame) -> list[Section]:
    """A route with no line, from the towns that its rest areas' names point to and through the rest areas."""
    places = rest_areas[["lat", "lon"]].to_numpy().tolist()
    for word in dict.fromkeys(word for name in rest_areas["name"] for word in direction_words(name)):
        if towns := destinations(word):
            away = distances_km(
                places[0][0], places[0][1], [each.lat for each in towns], [each.lon for each in towns]
            )
            town = towns[away.argmin()]
            if distances_km(town.lat, town.lon, rest_areas["lat"], rest_areas["lon"]).min() <= _ON_BRANCH_KM:
                places.append([town.lat, town.lon])
    lat, lon = np.array(places).T
    points = in_space(lat, lon)
    order = (points @ np.linalg.svd(points - points.mean(axis=0), full_matrices=False)[2][0]).argsort()
    section = Section.estimated(named(route), lat[order], lon[order])
    return [section] * (section.length_km > ON_SURVEYED_KM)
