"""Trips on Korea's expressways: counted between tollgates, or else modelled between cities."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from hrscore.core.dataset import Dataset
from hrscore.core.formatting import percent
from hrscore.core.graphs import gravity_trips, nodes_of, shortest_km
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.geography.expressways.layout import expressways_of
from hrscore.geography.expressways.network import (
    Spot,
    is_junction,
    junctions,
    nearest_spots,
    node_at,
    road_links,
)
from hrscore.geography.expressways.sections import Section
from hrscore.geography.expressways.stops import Stop
from hrscore.geography.expressways.towns import Name, cities, cities_named, towns_named
from hrscore.inputs.korea.gazetteer import known_areas
from hrscore.inputs.reading import Findings, Note, fold

#: How far from the road an interchange may be, a town that stands in for its gate, and a city with trips.
_INTERCHANGE_KM, _TOWN_KM, _CITY_KM = 2.0, 8.0, 20.0
#: On estimated lines every limit is this much wider.
_ESTIMATED_KM = 10.0
#: Gates across the main line, which no list of interchanges has, with the area that each is in. The areas
#: are model-labelled, not surveyed.
_MAIN_LINE_GATES = {
    "서울": "성남시 분당구 금곡동",
    "서서울": "안산시 상록구 안산동",
    "동서울": "하남시 천현동",
    "부산": "금정구 선두구동",
    "북부산": "김해시 활천동",
    "광주": "장성군 남면",
}


@dataclass(frozen=True, eq=False)
class RoadTrips:
    """One kind of vehicle's network and trips, in the tables that a user's own network has."""

    links: pd.DataFrame
    #: ``from``, ``to`` and ``trips``.
    trips: pd.DataFrame
    stops: Sequence[Stop]
    #: Of the nodes where trips start and end.
    names: dict[str, Name]
    is_modelled: bool
    #: What became of the tollgates.
    notes: Sequence[Note]


_known: WeakKeyDictionary[Dataset, dict[str, RoadTrips]] = WeakKeyDictionary()


def road_trips(dataset: Dataset, vehicle: str) -> RoadTrips:
    known = _known.setdefault(dataset, {})
    if vehicle not in known:
        known[vehicle] = _read(dataset, vehicle)
    return known[vehicle]


def _read(dataset: Dataset, vehicle: str) -> RoadTrips:
    expressways, findings = expressways_of(dataset), Findings()
    sections, stops = expressways.sections, expressways.stops(vehicle)
    counted, listed = (dataset.tables.get(f"official_{kind}") for kind in ("tollgate_trips", "interchanges"))
    if counted is None:
        spots, weights, names = _zones(sections)
    else:
        counted = counted[counted[vehicle] > 0]
        gates = gate_spots(sections, _by_traffic(counted, vehicle), listed, findings)
        spots, names = list(gates.values()), {node_at(spot): Name(gate, gate) for gate, spot in gates.items()}
    links = road_links(sections, stops, junctions(sections, listed), spots)
    nodes = nodes_of(links)
    if counted is None:
        trips = gravity_trips(links, nodes, weights)
    else:
        ends = {
            end: counted[f"{end}_gate"].map({g: node_at(s) for g, s in gates.items()})
            for end in ("from", "to")
        }
        trips = counted.assign(**ends, trips=counted[vehicle]).dropna()
        trips = trips.assign(km=shortest_km(links, nodes, trips["from"], trips["to"]))
        apart = trips[np.isinf(trips["km"])].sort_values("trips", ascending=False)
        findings.note_names("flagged", "corridors.gates_apart", apart["from_gate"] + "–" + apart["to_gate"])
        trips = trips[np.isfinite(trips["km"]) & (trips["from"] != trips["to"])]
        used, every = trips["trips"].sum(), counted[vehicle].sum()
        share = percent(used / (every or 1))
        findings.note(
            "matched", message("corridors.trips_matched", used=round(used), every=round(every), share=share)
        )
    if trips.empty:
        raise InputError(message("corridors.no_trips_on_road"), *(note.text for note in findings.notes))
    return RoadTrips(links, trips[["from", "to", "trips"]], stops, names, counted is None, findings.notes)


def _zones(sections: Sequence[Section]) -> tuple[list[Spot], pd.Series, dict[str, Name]]:
    """Where each city near an expressway joins it, and by node the people and the largest city."""
    towns = sorted(cities(), key=lambda city: city.population)
    spots, away = nearest_spots(sections, [each.lat for each in towns], [each.lon for each in towns])
    near = [(town, spot) for town, spot, km in zip(towns, spots, away, strict=True) if km <= _CITY_KM]
    weights = pd.Series([town.population for town, _ in near], [node_at(spot) for _, spot in near], "int64")
    return (
        [spot for _, spot in near],
        weights.groupby(level=0).sum(),
        {node_at(spot): town.name for town, spot in near},
    )


def _by_traffic(counted: pd.DataFrame, vehicle: str) -> list[str]:
    """The gates, the busiest first, so that a note names those that matter."""
    ends = pd.concat([counted.groupby(end)[vehicle].sum() for end in ("from_gate", "to_gate")])
    return ends.groupby(level=0).sum().sort_values(ascending=False).index.tolist()


def gate_spots(
    sections: Sequence[Section], gates: list[str], listed: pd.DataFrame | None, findings: Findings
) -> dict[str, Spot]:
    """A gate is at the interchange of its name, or else roughly where the road passes a town of that name."""
    rows = [] if listed is None else listed[~is_junction(listed)].itertuples()
    interchanges = {_gate_key(row.name): (row.lat, row.lon) for row in rows}
    at_interchange = {gate: [interchanges[key]] for gate in gates if (key := _gate_key(gate)) in interchanges}
    exact = _only_spots(sections, at_interchange, _INTERCHANGE_KM)
    rough = _only_spots(sections, {gate: town_of_gate(gate) for gate in gates if gate not in exact}, _TOWN_KM)
    spots = exact | rough
    findings.note_names("matched", "corridors.gates_at_interchanges", exact)
    findings.note_names("flagged", "corridors.gates_at_towns", rough)
    findings.note_names("flagged", "corridors.gates_lost", (gate for gate in gates if gate not in spots))
    return spots


def town_of_gate(gate: str) -> list[tuple[float, float]]:
    """The latitude and longitude of each place that a gate's name may mean."""
    name, areas = _gate_key(gate), known_areas()
    if name in _MAIN_LINE_GATES:
        return list(
            areas.loc[areas["name"] == _MAIN_LINE_GATES[name], ["lat", "lon"]].itertuples(index=False)
        )
    return [(town.lat, town.lon) for town in cities_named(name) or towns_named(name)]


def _only_spots(
    sections: Sequence[Section], places: dict[str, list[tuple[float, float]]], limit_km: float
) -> dict[str, Spot]:
    """For each gate that has exactly one of its places near a road: the nearest spot on it."""
    rows = [(gate, *place) for gate, own in places.items() for place in own]
    if not rows:
        return {}
    gates, lat, lon = zip(*rows, strict=True)
    near: dict[str, list[Spot]] = {}
    for gate, spot, km in zip(gates, *nearest_spots(sections, lat, lon), strict=True):
        if km <= limit_km + _ESTIMATED_KM * (not sections[spot[0]].is_surveyed):
            near.setdefault(gate, []).append(spot)
    return {gate: spots[0] for gate, spots in near.items() if len(spots) == 1}


def _gate_key(name: str) -> str:
    """The same for 서공주, 서공주IC and 서공주 나들목."""
    return re.sub("(ic|나들목|하이패스|영업소|요금소|tg)+$", "", fold(name))
