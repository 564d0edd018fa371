"""The flow-refueling solver. ``engine`` is the way in."""

#: Raise it whenever the same problem could give another plan: it is part of every cache key.
CORRIDORS_VERSION = "1"
