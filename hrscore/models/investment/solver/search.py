"""The order of the search: HiGHS for a small case, or else a Lagrangian bound and annealing in turns.

Where the bound rules out all but a few options, as it often does for one province, HiGHS gets the rest.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from hrscore.core.texts import message
from hrscore.errors import InfeasibleError, NoPlanFoundError
from hrscore.models.investment.instance import NONE, Choice
from hrscore.models.investment.solver import greedy
from hrscore.models.investment.solver.annealing import Annealer
from hrscore.models.investment.solver.params import Params
from hrscore.models.investment.solver.refusals import with_amounts
from hrscore.models.investment.solver.relaxation import Relaxation
from hrscore.models.investment.solver.state import State
from hrscore.models.protocol import OnProgress, Progress, Stage
from hrscore.models.runtime.budget import Budget
from hrscore.scenario import SolverOptions

#: Options with at least this share in the relaxation start a programme.
_ROUNDED_UP = 0.4


class Search:
    def __init__(
        self,
        state: State,
        budget: Budget,
        options: SolverOptions,
        params: Params,
        progress: OnProgress | None,
    ) -> None:
        self.state, self.instance, self.budget = state, state.instance, budget
        self.options, self.params, self.progress = options, params, progress
        self._everything = np.ones(len(self.instance.options.site), bool)
        self._reported: object = None

    def run(self, until: Callable[[], bool] = lambda: False) -> None:
        """Leave the state with a programme, or raise InputError."""
        if self.state.best is None:
            self._meet_the_floors()
        self._improve(until)

    def _meet_the_floors(self) -> None:
        """Find a first programme where the quick one misses a floor or passes the budget, or else raise."""
        state, instance = self.state, self.instance
        self._report("works")
        if not state.for_gamma:
            cheapest = State(
                replace(instance, problem=replace(instance.problem, budget_usd=None)), state.meter
            )
            cheapest.offer(greedy.completed(cheapest, instance.standing))
            search = Search(cheapest, self.budget.share(0.7), self.options, self.params, None)
            search.run(until=lambda: cheapest.score.cost <= instance.budget)
            assert cheapest.best is not None
            state.offer(cheapest.best)
            state.offer(greedy.completed(state, cheapest.best))
            bound, found = -cheapest.bound, cheapest.score.cost
            if state.best is None and cheapest.is_proven:
                raise InfeasibleError(with_amounts("invest.floors_cost", least=found))
            if state.best is None and bound > instance.budget:
                raise InfeasibleError(with_amounts("invest.floors_cost_at_least", bound=bound, least=found))
            if state.best is None:
                raise NoPlanFoundError(with_amounts("invest.floors_may_cost", bound=abs(bound), least=found))
        elif self._fits(self._everything) and self._exactly(self._everything, self.budget):
            raise InfeasibleError(message("invest.floors_clash"))
        if state.best is None:
            raise NoPlanFoundError(message("invest.none_found"))

    def _improve(self, until: Callable[[], bool]) -> None:
        state, budget, params = self.state, self.budget, self.params

        def goes_on() -> bool:
            return bool(budget.left) and not state.is_proven and not until()

        self._report("works")
        first = state.best
        works = np.count_nonzero(self.instance.options.size != NONE)
        if goes_on() and (
            self.options.exact or (works <= params.small_works and self._fits(self._everything))
        ):
            self._exactly(self._everything, budget.share(1 if self.options.exact else 0.5))
        if goes_on():
            self._report("bound")
            relaxation = Relaxation(state, params)
            relaxation.improve(budget.share(params.bound_share))
            state.offer(greedy.completed(state, self._rounded(relaxation)))
            tried_exactly, idle, run = False, 0, 0
            while goes_on() and idle < params.idle_runs:
                self._report("works")
                before, run = state.objective, run + 1
                self._anneal(relaxation, run)
                idle = 0 if state.objective > before else idle + 1
                if goes_on() and not tried_exactly and self._fits(open_options := relaxation.may_improve()):
                    self._report("bound")
                    self._exactly(open_options, budget.share(params.exact_share))
                    tried_exactly = True
        if state.best is not None and state.best is not first:  # The first has been trimmed already.
            state.offer(greedy.trimmed(state, state.best, keep_served=not state.for_gamma))

    def _anneal(self, relaxation: Relaxation, run: int) -> None:
        state, params = self.state, self.params
        assert state.best is not None
        pool = relaxation.ranked_works()[: params.pool + 4 * len(self.instance.works(state.best))]
        annealer = Annealer(state, pool, relaxation.unit_values(), params, 1000 * self.options.seed + run)
        annealer.run(state.best, self.budget.share(1))

    def _rounded(self, relaxation: Relaxation) -> Choice:
        """The works that the relaxation has most of, as far as they can be paid for."""
        instance, ranked = self.instance, relaxation.ranked_works()
        choice = greedy.with_required(instance, instance.standing)
        taken: set[int] = set()
        for option in ranked[relaxation.shares[ranked] >= _ROUNDED_UP].tolist():
            site, tried = instance.options.site[option], instance.with_options(choice, [option])
            if site not in taken and instance.cost(tried) <= instance.budget:
                choice, taken = tried, taken | {site}
        return choice

    def _fits(self, keep: np.ndarray) -> bool:
        """Whether the model with these options is small enough for HiGHS."""
        options, params = self.instance.options, self.params
        stands = options.size == NONE
        pairs = np.diff(self.instance.reach.indptr)[np.unique(options.row[keep | stands])].sum()
        return bool((keep & ~stands).sum() <= params.exact_works and pairs <= params.exact_pairs)

    def _exactly(self, keep: np.ndarray, budget: Budget) -> bool:
        from hrscore.models.investment.solver.exact import solve_exactly  # It loads Pyomo.

        return solve_exactly(self.state, keep, budget)

    def _report(self, stage: Stage) -> None:
        """Tell of the stage, with the programme if it or its bound is new."""
        if not self.progress:
            return
        state, problem = self.state, self.instance.problem
        is_new = state.best is not None and self._reported != (state.score, state.bound)
        self._reported = state.score, state.bound
        done = min(state.meter.spent / self.budget.end, 1)
        self.progress(
            Progress(problem.network, problem.year, stage, done, state.verified() if is_new else None)
        )
