"""The Corridors page: the gaps on each side of the expressways, and the trips that a vehicle can make."""

from hrscore.ui.state import Context
from hrscore.ui.views.corridors.gaps import show_gaps
from hrscore.ui.views.corridors.settings import question, show_settings
from hrscore.ui.views.corridors.trips import show_trips

__all__ = ["render", "show_settings"]


def render(context: Context) -> None:
    (show_gaps if question(context) == "gaps" else show_trips)(context)
