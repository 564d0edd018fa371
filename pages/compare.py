"""Keep scenarios and compare two of them."""

from hrscore.ui.frame import show_page

show_page("compare")
