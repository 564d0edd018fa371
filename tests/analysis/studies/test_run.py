import pandas as pd
import pytest

from hrscore.analysis.studies.parameters import spaced
from hrscore.analysis.studies.run import ATTEMPTS, Run
from hrscore.analysis.studies.sweep import Subject, Sweep
from hrscore.models.coverage.solver.engine import first_solution
from hrscore.runs.store import Store
from tests.analysis.studies.towns import QUICK, Shuffled, scenario, towns


@pytest.fixture
def sweep():
    return Sweep.grid(Subject(towns(), scenario(), "custom"), {"gamma": spaced(0.5, 1, 6)})


def test_an_interrupted_study_resumes_from_the_cache_with_the_same_result(sweep):
    def interrupt(problem, hints):
        if len(first.outcomes) == 3:
            raise KeyboardInterrupt
        return first_solution(problem, hints)

    first = Run(sweep.cases, QUICK, Shuffled(solve=interrupt), Store())
    with pytest.raises(KeyboardInterrupt):
        first.complete()
    executor = Shuffled()
    second = Run(sweep.cases, QUICK, executor, Store())
    resumed = sweep.table(second.complete())
    assert (second.reused, len(executor.submitted)) == (3, 3)
    pd.testing.assert_frame_equal(resumed, sweep.table(Run(sweep.cases, QUICK, Shuffled()).complete()))


def test_cancelling_withdraws_the_jobs_and_keeps_the_points_so_far(sweep):
    executor = Shuffled()
    run = Run(sweep.cases, QUICK, executor)
    while not 0 < len(run.outcomes) < len(executor.submitted):
        run.advance(patience_s=0)
    run.cancel()
    known, submitted = dict(run.outcomes), len(executor.submitted)
    run.advance()
    assert run.finished
    assert run.cancelled
    assert run.outcomes == known
    assert executor.cancelled == submitted - len(known) > 0
    assert len(executor.submitted) == submitted


def test_a_plan_that_fails_the_verifier_is_never_kept(sweep):
    def wrong_once(problem, hints):
        solution = first_solution(problem, hints)
        if problem.gamma != 0.7:
            return solution
        return solution.replace(plans=tuple(plan.replace(served=plan.served + 1) for plan in solution.plans))

    executor, store = Shuffled(solve=wrong_once), Store()
    outcomes = Run(sweep.cases, QUICK, executor, store).complete()
    assert [outcomes[index].state for index in range(6)] == ["solved"] * 2 + ["failed"] + ["solved"] * 3
    assert sum(problem.gamma == 0.7 for problem, _ in executor.submitted) == ATTEMPTS
    assert store.get(sweep.cases[2].build(), QUICK) is None


def test_an_executor_that_goes_away_fails_the_rest_and_keeps_what_was_solved(sweep):
    class Vanishing(Shuffled):
        def submit(self, problem, options, hints):
            if len(self.submitted) == 2:
                raise ConnectionError
            return super().submit(problem, options, hints)

    table = sweep.table(Run(sweep.cases, QUICK, Vanishing()).complete())
    assert table.groupby("status")["point"].nunique().to_dict() == {"solved": 2, "failed": 4}
    assert "ConnectionError" in table["reason"].iloc[-1]
