"""Fleet, planning years, station specifications and speeds."""

from hrscore.ui.frame import show_page

show_page("assumptions")
