"""Routing a dataset's places on a road file, with a note on each place that lies far from its roads."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from hrscore.core.dataset import Dataset
from hrscore.core.texts import Message, message
from hrscore.core.travel import RoadTable
from hrscore.errors import InputError
from hrscore.geography.places import network_places
from hrscore.geography.road_times import Routed, road_table, with_road_times
from hrscore.geography.roads.files import require_extra
from hrscore.inputs.reading import Findings, examples
from hrscore.scenario import NetworkName

if TYPE_CHECKING:
    from hrscore.geography.roads.links import OnStep
    from hrscore.geography.roads.network import RoadNetwork

WITHIN_MIN, MAX_WITHIN_MIN = 30.0, 600.0
#: How far these networks, whose limits are in km, are routed at WITHIN_MIN: about 1.5 times the paper's
#: backstop. The range scales with the one in minutes.
RANGES_KM: Mapping[NetworkName, float] = {"expressway": 100.0, "bus": 60.0}
#: A place further than this from its road is named in a note.
FAR_KM = 1.0
_MOST_NAMED, _FEW_NAMED, _NAME_LENGTH = 100, 8, 80


def add_road_times(
    dataset: Dataset, path: Path, name: str, within_min: float, findings: Findings, report: "OnStep"
) -> Dataset:
    """The dataset with the travel of all its networks. ``name`` is what messages call the file."""
    if "travel" in dataset.tables:
        raise InputError(message("roads.and_table"))
    ranges = {
        network: ("km", RANGES_KM[network] * within_min / WITHIN_MIN)
        if network in RANGES_KM
        else ("min", within_min)
        for network in dataset.networks
    }
    check_range(within_min)
    earlier = len(findings.notes)
    roads, routed = _route(dataset, ranges, path, name, findings, report)
    for network, each in routed.items():
        off_road = np.isinf(each.point_gap_km)
        # Own points off the roads get no estimated trips, so if most are off them the input must be wrong.
        if network == "custom" and off_road.mean() > 0.5:
            raise InputError(
                roads.elsewhere(each.points.lat, each.points.lon), *_off_road(network, each, "roads.cut_off")
            )
        _note_places(network, each, "roads.cut_off" if network == "custom" else "roads.estimated", findings)
    warnings = [note.text for note in findings.notes[earlier:] if note.kind == "flagged"]
    return with_road_times(dataset, routed, message("roads.source", file=name, credit=roads.credit), warnings)


def road_minutes(
    dataset: Dataset,
    network: NetworkName,
    path: Path,
    within_min: float,
    findings: Findings,
    report: "OnStep",
) -> tuple[RoadTable, Message]:
    """One network's minutes, and the credit for the roads. Nothing is estimated for a place off them."""
    check_range(within_min)
    roads, routed = _route(dataset, {network: ("min", within_min)}, path, path.name, findings, report)
    each = routed[network]
    _note_places(network, each, "roads.cut_off", findings)
    with_roads = with_road_times(dataset, routed, roads.credit)
    return road_table(with_roads, network, each.points, each.sites, 1.0, None), roads.credit


def check_range(within_min: float) -> None:
    if not 0 < within_min <= MAX_WITHIN_MIN:
        raise InputError(message("roads.bad_range", value=within_min, limit=MAX_WITHIN_MIN))


def _route(
    dataset: Dataset,
    ranges: Mapping[NetworkName, tuple[str, float]],
    path: Path,
    name: str,
    findings: Findings,
    report: "OnStep",
) -> tuple["RoadNetwork", dict[NetworkName, Routed]]:
    require_extra()
    from hrscore.geography.roads.network import RoadNetwork

    places = {network: network_places(dataset, network) for network in ranges}
    if not dataset.has_coordinates:
        raise InputError(message("travel.needs_coordinates"))
    try:
        roads = RoadNetwork(path, name, findings, report)
        routed = {
            network: roads.route(network, each.points, each.sites, *ranges[network])
            for network, each in places.items()
        }
    except MemoryError:
        raise InputError(message("reader.out_of_memory", file=name)) from None
    if not any(
        np.isfinite(each.point_gap_km).any() and np.isfinite(each.site_gap_km).any()
        for each in routed.values()
    ):
        first = next(iter(routed.values()))
        lost = first.sites if np.isfinite(first.point_gap_km).any() else first.points
        raise InputError(roads.elsewhere(lost.lat, lost.lon))
    return roads, routed


def _note_places(network: NetworkName, routed: Routed, off_road_key: str, findings: Findings) -> None:
    network_name, unit = message(f"words.{network}"), message(f"words.unit_{routed.unit}")
    count = len(routed.pairs.cost)
    findings.note(
        "matched",
        message("roads.routed", network=network_name, count=count, limit=routed.complete_to, unit=unit),
        count,
    )
    if far := [f"{place}: {km:.1f} km" for place, km in _gaps(routed).items() if km < np.inf]:
        places = examples(far, _MOST_NAMED, _NAME_LENGTH)
        findings.note(
            "flagged",
            message("roads.far", network=network_name, count=len(far), km=FAR_KM, places=places),
            len(far),
        )
    for text in _off_road(network, routed, off_road_key):
        findings.note("flagged", text, text.values["count"])


def _off_road(network: NetworkName, routed: Routed, key: str) -> list[Message]:
    from hrscore.geography.roads.snapping import OFF_ROAD_KM

    off = [place for place, km in _gaps(routed).items() if km == np.inf]
    # With a regional file most of a country is off the roads, and a few examples are enough.
    places = examples(off, _MOST_NAMED if len(off) <= _MOST_NAMED else _FEW_NAMED, _NAME_LENGTH)
    return (
        [message(key, network=message(f"words.{network}"), count=len(off), km=OFF_ROAD_KM, places=places)]
        if off
        else []
    )


def _gaps(routed: Routed) -> dict[str, float]:
    """The km to the road of each place beyond FAR_KM, the furthest first.

    A point that is also a site is listed once.
    """
    sides = (routed.points, routed.point_gap_km), (routed.sites, routed.site_gap_km)
    gaps = [
        (km, places.label(at))
        for places, gap_km in sides
        for at, km in enumerate(gap_km.tolist())
        if km > FAR_KM
    ]
    return {place: km for km, place in sorted(gaps, key=lambda gap: -gap[0])}
