"""The three models chained over the years. ``engine`` is the way in."""

from typing import Literal

#: Part of every cache key. Raise it whenever the same input could give another plan.
SOLVER_VERSION = "5"

#: What a solve is doing. ``report.words.stage_name`` has the words for each.
Stage = Literal["first", "compile", "stations", "cover", "travel", "look_ahead", "steady"]
