"""Where OpenStreetMap's tags let a car go: on which roads, in which direction and past which barriers.

The rules are those of OSRM's car profile, release 26.10. docs/roads.md lists where they differ.
"""

import re
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Literal

Tags = Mapping[str, str]
Direction = Literal["forward", "backward"]

#: The most specific first.
ACCESS_KEYS = ("motorcar", "motor_vehicle", "vehicle", "access")
_ONEWAY_KEYS = ("oneway:motorcar", "oneway:motor_vehicle", "oneway:vehicle", "oneway")
_NOT_FOR_CARS = {
    "agricultural",
    "bus",
    "emergency",
    "emergency_vehicle",
    "foot",
    "forestry",
    "military",
    "minibus",
    "no",
    "official",
    "psv",
    "restricted",
    "share_taxi",
    "taxi",
}
#: OSRM takes a road that is only for some drivers as a last resort. Here it is left out.
_NOT_FOR_THE_PUBLIC = _NOT_FOR_CARS | {"customers", "delivery", "permit", "private", "residents"}
#: Any other kind of barrier stops a car, unless its tags say otherwise.
_OPEN_BARRIERS = {
    "arch",
    "border_control",
    "cattle_grid",
    "entrance",
    "gate",
    "lift_gate",
    "no",
    "sally_port",
    "toll_booth",
}
_CLOSING_TAGS = {
    ("area", "yes"),
    ("impassable", "yes"),
    ("oneway", "reversible"),
    ("service", "emergency_access"),
    ("smoothness", "impassable"),
    ("status", "impassable"),
}
_WORKS_OPEN_TO_TRAFFIC = ("no", "minor", "widening")
_CAR_HEIGHT_M, _CAR_WIDTH_M, _CAR_LENGTH_M, _CAR_WEIGHT_T = 2.0, 1.9, 4.8, 2.0
_HEIGHT_KEYS = ("maxheight:physical", "maxheight")
_WIDTH_KEYS = ("maxwidth:physical", "maxwidth", "width", "est_width")
_M_AN_INCH, _T_A_POUND = 0.0254, 0.000_453_592_37
_AMOUNT = re.compile(r"([0-9]+(?:[.,][0-9]+)?)\s*(kg|lbs|ft|')?\s*([0-9]{1,2})?")


def is_open(tags: Tags, direction: Direction) -> bool:
    """Whether a car may drive along a road. Forward is the order of its nodes."""
    return (
        tags.items().isdisjoint(_CLOSING_TAGS)
        and (tags.get("construction") or "no") in _WORKS_OPEN_TO_TRAFFIC
        and not _is_wrong_way(tags, direction)
        and not _all_among(directed_value(tags, ACCESS_KEYS, direction), _NOT_FOR_THE_PUBLIC)
        and _car_fits(tags, direction)
    )


def stops_cars(tags: Tags) -> bool:
    """Whether a node cuts the roads through it. An access tag decides, with or without a barrier."""
    if access := _first_value(tags, ACCESS_KEYS):
        return _all_among(access, _NOT_FOR_CARS)
    barrier = tags.get("barrier") or "no"
    if barrier == "height_restrictor":
        return _amount(tags.get("maxheight", "")) < _CAR_HEIGHT_M
    return not (
        barrier in _OPEN_BARRIERS
        or tags.get("bollard") == "rising"
        or tags.get("kerb") in ("lowered", "flush")
        # A crossing's kerbs lie beside the road, though they are often tagged on its node.
        or (barrier == "kerb" and tags.get("highway") == "crossing")
        # A virtual fence for livestock, which is only a sound.
        or (barrier == "fence" and tags.get("sensory") in ("audible", "audio"))
    )


def directed_value(tags: Tags, keys: tuple[str, ...], direction: Direction) -> str:
    """The value of the first of the keys that is tagged, trying ``key:direction`` before each; else ""."""
    return _first_value(tags, _directed_keys(keys, direction))


@cache
def _directed_keys(keys: tuple[str, ...], direction: Direction) -> tuple[str, ...]:
    return tuple(each for key in keys for each in (f"{key}:{direction}", key))


def _first_value(tags: Tags, keys: Iterable[str]) -> str:
    return next(filter(None, map(tags.get, keys)), "")


def _all_among(access: str, values: set[str]) -> bool:
    """Whether every item of a list such as ``agricultural;forestry`` is one of the values."""
    return bool(access) and all(item.strip() in values for item in access.strip("; ").split(";"))


def _is_wrong_way(tags: Tags, direction: Direction) -> bool:
    oneway = _first_value(tags, _ONEWAY_KEYS)
    if oneway == "reversible":
        return True
    if oneway in ("-1", "reverse"):
        return direction == "forward"
    implied = tags.get("highway") == "motorway" or tags.get("junction") in ("roundabout", "circular")
    return direction == "backward" and (oneway in ("yes", "true", "1") or (implied and oneway != "no"))


def _car_fits(tags: Tags, direction: Direction) -> bool:
    return (
        _amount(directed_value(tags, _HEIGHT_KEYS, direction)) >= _CAR_HEIGHT_M
        and _amount(directed_value(tags, _WIDTH_KEYS, direction)) > _CAR_WIDTH_M
        and _amount(directed_value(tags, ("maxlength",), direction)) >= _CAR_LENGTH_M
        and _amount(directed_value(tags, ("maxweight",), direction)) >= _CAR_WEIGHT_T
    )


def _amount(limit: str) -> float:
    """A limit on size in metres, or on weight in tonnes. Infinite if it has no number, as in ``default``."""
    found = _AMOUNT.search(limit) if limit else None
    if not found:
        return float("inf")
    number, unit = float(found[1].replace(",", ".")), found[2]
    if unit in ("'", "ft"):
        return (12 * number + int(found[3] or 0)) * _M_AN_INCH
    return number * {"kg": 0.001, "lbs": _T_A_POUND}.get(unit, 1)
