from dataclasses import replace

import numpy as np
import pytest

from hrscore.models.coverage.demand.build import build_problem
from hrscore.models.coverage.solver.engine import first_solution
from hrscore.plan import Solution
from hrscore.ui.state.vault import Kept
from hrscore.ui.state.visit import Visit
from tests.ui.pages import run_visit
from tests.verified import awkward_towns


@pytest.mark.parametrize(("bound", "flagged"), [(8, True), (9, False)])
def test_only_a_difference_within_the_gap_is_flagged(service, tmp_path, bound, flagged):
    """One more station than the kept plan's 8, and a claim of how few would do."""
    towns = awkward_towns(tmp_path)
    # Two plans for the very same problem are flagged whatever their bounds.
    scenario = towns.scenario.with_network("custom", reach=9)
    problem = build_problem(towns.dataset, scenario, "custom")
    first, last = first_solution(replace(problem, min_stations=np.array([2] + [1] * 7))).plans
    first = first.replace(bounds=first.bounds.replace(station_count=bound))
    service.outcome = {"state": "done", "solution": Solution(plans=(first, last))}
    visit = Visit(scenario)
    visit.store(dataset=towns.dataset, kept={"Towns": Kept(towns.dataset, towns.scenario, towns.solutions)})

    page = run_visit("compare", visit)
    year = next(text.value for text in page.markdown if text.value.startswith("#### 2025"))
    stations = year.split("\n\n")[0]
    assert "8 → 9" in stations
    assert ("within the solver's gap" in stations) == flagged
