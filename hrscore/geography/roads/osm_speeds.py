"""How fast OpenStreetMap's tags let a car go.

The limits that words stand for, and the caps on rough roads, are those of OSRM's car profile, release 26.10.
"""

import re
from functools import lru_cache

from hrscore.geography.roads.osm_access import Direction, Tags, directed_value, is_open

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
_LIMIT_KEYS = ("maxspeed:advisory", "maxspeed", "source:maxspeed", "maxspeed:type")
#: How keys start that bear on no speed. Without them most ways have the same few sets of tags.
_DESCRIPTIVE_KEYS = ("name", "alt_name", "old_name", "ref", "note", "tiger:", "wiki", "destination")
_NUMBER = re.compile(r"[0-9]{1,3}(?![0-9])(?:\.[0-9]+)?")
#: What ``maxspeed=none`` counts as.
_UNLIMITED_KMH = 140
#: The limit that a value such as ``IT:rural`` stands for, in any country that is not listed below.
_USUAL_LIMITS_KMH = {"urban": 50, "rural": 90, "trunk": 110, "motorway": 130}
_BRITISH_LIMITS_KMH = {
    "nsl_single": 60 * _KM_A_MILE,
    "nsl_dual": 70 * _KM_A_MILE,
    "motorway": 70 * _KM_A_MILE,
}
#: By country or region. At 0 there is no limit, and the road takes the assumed speed of its kind.
_LOCAL_LIMITS_KMH: dict[str, dict[str, float]] = {
    "ar": {"urban": 40, "rural": 110},
    "at": {"rural": 100, "trunk": 100},
    "be": {"motorway": 120},
    "be-bru": {"urban": 30, "rural": 70},
    "be-vlg": {"rural": 70},
    "bg": {"motorway": 140},
    "by": {"urban": 60, "motorway": 110},
    "ca-on": {"rural": 80},
    "ch": {"rural": 80, "trunk": 100, "motorway": 120},
    "de": {"living_street": 7, "rural": 100, "motorway": 0},
    "dk": {"rural": 80},
    "es": {"trunk": 90},
    "fr": {"rural": 80},
    "gb": _BRITISH_LIMITS_KMH,
    "lv": {"living_street": 20},
    "nl": {"rural": 80, "trunk": 100},
    "no": {"rural": 80, "motorway": 110},
    "ph": {"urban": 40, "rural": 80, "motorway": 100},
    "pl": {"rural": 100, "expressway": 120, "motorway": 140},
    "ro": {"trunk": 100},
    "ru": {"living_street": 20, "urban": 60, "motorway": 110},
    "uk": _BRITISH_LIMITS_KMH,
    "za": {"urban": 60, "rural": 100},
}
#: The most that a car does on a rough road, whatever its limit: by key, then by value.
_CAPS_KMH = {
    "surface": {
        **dict.fromkeys(("cement", "compacted", "fine_gravel"), 80),
        **dict.fromkeys(("bricks", "metal", "paving_stones"), 60),
        **dict.fromkeys(("dirt", "grass", "grass_paver", "gravel", "ground"), 40),
        **dict.fromkeys(("pebblestone", "sett", "tartan", "unpaved", "wood"), 40),
        **dict.fromkeys(("clay", "cobblestone", "snow"), 30),
        **dict.fromkeys(("earth", "ice", "rocky", "sand", "stone"), 20),
        "laterite": 15,
        "mud": 10,
    },
    "tracktype": {"grade1": 60, "grade2": 40, "grade3": 30, "grade4": 25, "grade5": 20},
    "smoothness": {"intermediate": 80, "bad": 40, "very_bad": 20, "horrible": 10, "very_horrible": 5},
}


def speeds_kmh(tags: Tags) -> tuple[float, float]:
    """A way's speeds in the direction of its nodes and in the opposite one. 0 where a car may not go."""
    if tags.get("highway") not in SPEEDS_KMH:
        return 0.0, 0.0
    return _both_speeds_kmh(tuple(tag for tag in tags.items() if not tag[0].startswith(_DESCRIPTIVE_KEYS)))


def is_expressway(tags: Tags) -> bool:
    return tags.get("highway") in ("motorway", "motorway_link")


@lru_cache(4_096)
def _both_speeds_kmh(items: tuple[tuple[str, str], ...]) -> tuple[float, float]:
    tags = dict(items)
    return _speed_kmh(tags, "forward"), _speed_kmh(tags, "backward")


def _speed_kmh(tags: Tags, direction: Direction) -> float:
    if not is_open(tags, direction):
        return 0.0
    limit_kmh = _limit_kmh(directed_value(tags, _LIMIT_KEYS, direction))
    speed = SHARE_OF_LIMIT * limit_kmh or SPEEDS_KMH[tags["highway"]]
    for key, caps in _CAPS_KMH.items():
        if key in tags:
            speed = min(speed, caps.get(tags[key], speed))
    return speed


def _limit_kmh(value: str) -> float:
    """The limit in a value such as ``50``, ``30 mph`` or ``DE:rural``. 0 if it gives none."""
    value = value.strip().lower()
    if number := _NUMBER.match(value):
        return float(number[0]) * (_KM_A_MILE if "mph" in value or "mp/h" in value else 1)
    if value == "none":
        return _UNLIMITED_KMH
    country, _, zone = value.partition(";")[0].partition(":")
    # The zone may be qualified, as in CZ:urban_motorway, and then counts as its first word.
    usual = _USUAL_LIMITS_KMH.get(zone.replace("_", ":").partition(":")[0], 0)
    return _LOCAL_LIMITS_KMH.get(country, {}).get(zone, usual)
