"""What OpenStreetMap's tags say about driving a car: where, which way and how fast."""

import re
from collections.abc import Mapping

Tags = Mapping[str, str]

#: Assumed km/h by kind of road, where no limit is tagged. No other kind is for cars.
SPEEDS_KMH = {
    "motorway": 90,
    "motorway_link": 45,
    "trunk": 75,
    "trunk_link": 40,
    "primary": 60,
    "primary_link": 30,
    "secondary": 50,
    "secondary_link": 25,
    "tertiary": 40,
    "tertiary_link": 20,
    "unclassified": 25,
    "residential": 25,
    "road": 25,
    "service": 15,
    "living_street": 10,
}
#: Bends and junctions keep a car on an empty road below the limit. OSRM's car profile takes the same share.
SHARE_OF_LIMIT = 0.8
_KM_A_MILE = 1.609344
#: The most specific first.
_ACCESS_KEYS = ("motorcar", "motor_vehicle", "vehicle", "access")
_OPEN = {"yes", "designated", "permissive", "destination", "unknown", "discouraged"}
#: Barriers that stop a car unless their tags let it through. A gate is open unless its tags close it.
_FIXED_BARRIERS = {"block", "bollard", "bus_trap", "cycle_barrier", "debris", "jersey_barrier", "sump_buster"}


def speeds_kmh(tags: Tags) -> tuple[float, float]:
    """A way's speeds in the direction of its nodes and in the opposite one. 0 where a car may not go."""
    kind = tags.get("highway", "")
    if kind not in SPEEDS_KMH or tags.get("area") == "yes" or not _is_open(tags, default=True):
        return 0.0, 0.0
    implied = kind == "motorway" or tags.get("junction") in ("roundabout", "circular")
    oneway = tags.get("oneway:motor_vehicle") or tags.get("oneway") or ("yes" if implied else "no")
    forward, backward = (_speed(tags, kind, direction) for direction in ("forward", "backward"))
    return (
        0.0 if oneway in ("-1", "reverse", "reversible") else forward,
        0.0 if oneway in ("yes", "true", "1", "reversible") else backward,
    )


def is_expressway(tags: Tags) -> bool:
    return tags.get("highway") in ("motorway", "motorway_link")


def stops_cars(tags: Tags) -> bool:
    """Whether the barrier at a node stops a car."""
    return not _is_open(tags, default=tags.get("barrier") not in _FIXED_BARRIERS)


def _is_open(tags: Tags, default: bool) -> bool:
    value = next(filter(None, map(tags.get, _ACCESS_KEYS)), None)
    return default if value is None else any(part.strip() in _OPEN for part in value.split(";"))


def _speed(tags: Tags, kind: str, direction: str) -> float:
    limit = re.match(
        r"([0-9]{1,3}(?:\.[0-9]+)?)\s*(mph)?", tags.get(f"maxspeed:{direction}") or tags.get("maxspeed", "")
    )
    if not limit or not float(limit[1]):
        return SPEEDS_KMH[kind]
    return SHARE_OF_LIMIT * float(limit[1]) * (_KM_A_MILE if limit[2] else 1)
