"""Site early stations with the later years in view, starting from the year-by-year plan."""

from hrscore.models.coverage.solver.multi_period.objective import LookAheadState
from hrscore.models.coverage.solver.multi_period.polish import polish
from hrscore.models.coverage.solver.strategy import Strategy
from hrscore.models.runtime.budget import Budget


def look_ahead(ahead: LookAheadState, strategy: Strategy, budget: Budget) -> None:
    horizon, schedule, before = ahead.horizon, ahead.horizon.params.schedule, ahead.current
    # A new first year may have made the later ones worse than in the plan that the search started from.
    for sitings in horizon.hinted_plans():
        ahead.offer(0, sitings)
    if ahead.proven or not budget.left:
        return
    strategy.tick("look_ahead")
    if strategy.search_rounds(horizon.years[0]) == 0:
        _solve_jointly(ahead, budget.share(schedule.look_ahead_highs))
    else:
        strategy.load_kernels(budget)
        from hrscore.models.coverage.solver.multi_period.look_ahead_search import search

        if budget.left:
            search(ahead, strategy, budget.share(schedule.look_ahead_search))
    if ahead.current < before:
        for position in range(len(ahead.weights)):
            _polish(ahead, position, strategy, schedule.for_polish(budget, position, len(ahead.weights)))


def _solve_jointly(ahead: LookAheadState, budget: Budget) -> None:
    from hrscore.models.coverage.solver.mip.joint import solve_jointly

    alone, starts = [proof.instance for proof in ahead.alone], [y.best.stations for y in ahead.horizon.years]
    joint = solve_jointly(alone, ahead.weights, starts, budget, ahead.horizon.params)
    if joint.sitings is not None:
        ahead.offer(0, joint.sitings)
    ahead.record_bound(joint.bound)


def _polish(ahead: LookAheadState, position: int, strategy: Strategy, budget: Budget) -> None:
    before, share = ahead.current, ahead.horizon.params.schedule.polish_cover
    polish(ahead.horizon, position, strategy, budget, lambda: ahead.rebuild_and_score() <= before, share)
