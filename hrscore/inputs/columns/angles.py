"""Coordinates as people write them: degrees and minutes, a compass letter, or both angles in one cell."""

import math
import re
import unicodedata
from typing import NamedTuple

_NUMBER = r"\d+(?:[.,]\d+)?"
_COMPASS = "[NSEW]|북위|남위|동경|서경"
_ANGLE = re.compile(
    rf"(?P<before>{_COMPASS})? ?(?P<sign>[+-])?(?P<degrees>{_NUMBER})"
    rf"(?:(?: ?[°o도d:] ?| )(?P<minutes>{_NUMBER})(?:(?: ?['′’분:] ?| )(?P<seconds>{_NUMBER}))?)?"
    rf" ?[°도'′’분\"”초]{{0,2}} ?(?P<after>{_COMPASS})?"
)
_COMPASS_POINTS = {"N": "N", "북위": "N", "S": "S", "남위": "S", "E": "E", "동경": "E", "W": "W", "서경": "W"}
#: Between two angles, surest first. A comma with no space after it may be a decimal mark.
_SEPARATORS = (
    " ?[;/|] ?",
    ", ",
    "(?<=[NS]),? ?(?=\\d)",
    "(?<=[EW]),? ?(?=\\d)",
    ",? (?=[EW]|[동서]경)",
    " ",
    ",",
)
WKT = r"(?i)^(SRID=\d+;)? ?(MULTI)?(POINT|POLYGON) ?(Z|M|ZM)? ?(\(|EMPTY)"
_LONGEST_PAIR = 100


class Angle(NamedTuple):
    degrees: float
    #: "lat" or "lon" where a compass letter tells, and else "".
    axis: str = ""


NO_ANGLE = Angle(math.nan)


def read_angle(text: str) -> Angle:
    """Such as 37.5665, 37.5665° N, N37°33.99' or 37도 33분 59.4초."""
    found = _ANGLE.fullmatch(_tidy(text))
    if not found or sum(map(bool, found.group("before", "sign", "after"))) > 1:
        return NO_ANGLE
    parts = [float(part.replace(",", ".")) for part in found.group("degrees", "minutes", "seconds") if part]
    if any(part >= 60 for part in parts[1:]) or not all(part.is_integer() for part in parts[:-1]):
        return NO_ANGLE
    degrees = sum(part / 60**place for place, part in enumerate(parts))
    compass = _COMPASS_POINTS.get(found["before"] or found["after"])
    axis = "" if not compass else "lat" if compass in "NS" else "lon"
    return Angle(-degrees if found["sign"] == "-" or compass in ("S", "W") else degrees, axis)


def read_pair(text: str) -> tuple[Angle, Angle]:
    """Two angles or projected coordinates, in the order in which they are written."""
    inner = _tidy(text).strip("()[] ")
    for separator in _SEPARATORS:
        parts = re.split(separator, inner)
        if len(parts) == 2 and NO_ANGLE not in (pair := (read_angle(parts[0]), read_angle(parts[1]))):
            return pair
    return NO_ANGLE, NO_ANGLE


def may_be_position(text: str) -> bool:
    return bool(re.match(WKT, text)) or NO_ANGLE not in read_pair(text)


def is_position(text: str) -> bool:
    """Whether a cell can only be a position. Two whole numbers, such as 48,5, need not be one."""
    has_two_angles = len(re.findall(r"\.\d|°", text[:_LONGEST_PAIR])) > 1
    return may_be_position(text) if has_two_angles else bool(re.match(WKT, text))


def _tidy(text: str) -> str:
    # Normalising would turn the ring that stands in for a degree sign into a space and an accent.
    normal = unicodedata.normalize("NFKC", text[:_LONGEST_PAIR].replace("˚", "°"))
    return " ".join(normal.replace("\u2212", "-").split())
