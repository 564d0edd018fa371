"""Parameters that choose the solver's path for a tiny problem."""

from benchmarks.proofs.paths import NEVER_HIGHS, short_rounds
from hrscore.models.coverage.solver.params import DEFAULT_PARAMS

#: The national path, with short rounds.
SEARCH_ONLY = short_rounds(NEVER_HIGHS, cover_work=3_000_000, window_work=50_000)
BY_PATH = {"whole": DEFAULT_PARAMS, "search": SEARCH_ONLY}
