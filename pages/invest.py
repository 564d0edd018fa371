"""What a budget should buy."""

from hrscore.ui.shell.frame import show_page

show_page("invest")
