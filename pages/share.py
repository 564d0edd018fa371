"""The link, the scenario file and the exports."""

from hrscore.ui.frame import show_page

show_page("share")
