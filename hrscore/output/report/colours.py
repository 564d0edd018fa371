"""The colours that all maps and charts share. The hues follow Okabe and Ito's colour-blind safe set."""

from collections.abc import Mapping

from hrscore.scenario import NetworkName

NETWORK_COLOURS: Mapping[NetworkName, str] = {
    "general": "#0072b2",
    "expressway": "#00845f",
    "bus": "#a84f8c",
    "custom": "#0072b2",
}
#: Stations that stood before the year shown.
EARLIER = "#8793a1"
UNSERVED = "#e69f00"
GAINED = "#0072b2"
LOST = "#d55e00"
#: The works of a programme.
NEW, ENLARGED = GAINED, "#b85c00"
#: A stretch that was too long until a station was added.
CLOSED = "#56b4e9"
INK = "#1b2733"
MUTED = "#566474"
SEA = "#cfe0f0"
LAND = "#ffffff"
BORDER = "#b9c4cf"
#: Coasts, and the borders that matter most at a map's scale.
COAST = "#7f93a8"
LABEL = "#3d4a58"


def rgba(colour: str, alpha: int = 255) -> list[int]:
    """The channels of "#rrggbb"."""
    return [*bytes.fromhex(colour.removeprefix("#")), alpha]


def tints(colour: str, count: int) -> list[str]:
    """Tints from pale to the full colour, one for each of a network's years."""
    strengths = [1 - 0.6 * step / max(count - 1, 1) for step in reversed(range(count))]
    return [
        "#" + bytes(round(255 - (255 - channel) * strength) for channel in rgba(colour)[:3]).hex()
        for strength in strengths
    ]
