"""What a solve knows so far: each year's best siting, what is proven, and what is impossible."""

from hrscore.models.coverage.solver.state.horizon import Horizon, YearState
from hrscore.models.coverage.solver.state.proof import Proof
