"""Plan on your own files."""

from hrscore.ui.frame import show_page

show_page("data")
