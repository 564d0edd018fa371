"""Gaps by direction: the stretches between stations on each side of a road, and how to close them."""
