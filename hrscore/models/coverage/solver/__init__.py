"""The three models chained over the years. ``engine`` is the way in."""

#: Part of every cache key. Raise it whenever the same input could give another plan.
SOLVER_VERSION = "5"
