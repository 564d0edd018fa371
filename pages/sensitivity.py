"""Stations and cost as the settings vary."""

from hrscore.ui.frame import show_page

show_page("sensitivity")
