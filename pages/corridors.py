"""Whether a vehicle can make the trip."""

from hrscore.ui.shell.frame import show_page

show_page("corridors")
