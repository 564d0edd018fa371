"""The cache, the queue, the worker and the progress bar serve any model that keeps to the protocol."""

import pytest

from hrscore.cli.progress import progress_bar
from hrscore.errors import VerificationError
from hrscore.models.registry import MODELS
from hrscore.runs.batch import solve_all
from hrscore.runs.store import Store
from hrscore.scenario import SolverOptions
from tests.runs import toy_model
from tests.runs.toy_model import Purchase, Shopping
from tests.waiting import until

MODEL, OPTIONS = Shopping(), SolverOptions(time_limit_s=5)
PROBLEMS = MODEL.build(None, None)
PROBLEM = PROBLEMS["general"]
#: Those that cost 1, 2 and 5 use up the budget of 8.
BEST = Purchase(works=(1, 3, 0))


@pytest.fixture
def registered():
    MODELS.append(MODEL)
    yield
    MODELS.remove(MODEL)


def answer(service):
    return until(lambda: (status := service.request("visitor", "slot", PROBLEM, OPTIONS)).finished and status)


def test_it_is_solved_with_a_progress_bar_and_cached(registered, capsys):
    with progress_bar() as report:
        assert solve_all(PROBLEMS, OPTIONS, Store(), progress=report) == {"general": BEST}
    assert "general, " in capsys.readouterr().err
    assert Store().get(PROBLEM, OPTIONS) == BEST


def test_its_own_verifier_guards_the_cache(registered):
    with pytest.raises(VerificationError, match="more than the budget"):
        Store().put(PROBLEM, OPTIONS, Purchase(works=(2,)))


def test_the_worker_solves_it(registered, start_service):
    status = answer(start_service(toy_model.COMMAND))
    assert (status.state, status.solution) == ("done", BEST)


@pytest.mark.parametrize(("shown", "stays"), [((0, 1, 3), True), ((1,), False)])
def test_it_decides_whether_a_further_search_replaces_what_was_shown(registered, start_service, shown, stays):
    Store().put(PROBLEM, OPTIONS, Purchase(works=shown, cut_short=True))
    status = answer(start_service(toy_model.COMMAND))
    assert (status.solution.works, status.gain is None) == (shown if stays else BEST.works, stays)


def test_a_model_that_is_not_registered_is_named():
    with pytest.raises(LookupError, match=r"registry\.MODELS"):
        solve_all(PROBLEMS, OPTIONS, None)
