"""The interactive maps: the base map ("ground"), general layers, and the layers that show a plan."""
