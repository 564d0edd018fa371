"""What the plan costs."""

from hrscore.ui.frame import show_page

show_page("costs")
