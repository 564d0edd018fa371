"""A year's stages as whole Pyomo models."""

from hrscore.models import stages
from hrscore.solve import highs
from hrscore.solve.budget import Budget
from hrscore.solve.year import Year

#: Counts of stations, points and vehicles are whole, so a gap below one is none.
WHOLE_GAP = 0.9


def solve_count(year: Year, budget: Budget) -> None:
    """The fewest stations or, where their number is given, the fewest points beyond the backstop."""
    instance = year.instance
    if year.proof.count_proven(year.best) or not budget.left:
        return
    if instance.count is None:
        bound = _solve(year, stages.station_number_model(instance), budget, WHOLE_GAP)
        if bound is not None:
            year.proof.note_stations(bound)
    else:
        bound = _solve(year, stages.backstop_model(instance, instance.count), budget, WHOLE_GAP)
        if bound is not None:
            year.proof.note_beyond(bound + instance.unmeetable)


def solve_cover(year: Year, budget: Budget) -> None:
    like = year.best
    if like.served < year.proof.most_served(like) and budget.left:
        bound = _solve(
            year, stages.max_cover_model(year.instance, like.count, like.excused), budget, WHOLE_GAP
        )
        if bound is not None:
            year.proof.note_served(like.count, like.beyond, bound)


def solve_travel(year: Year, budget: Budget) -> None:
    like = year.best
    if not year.proof.travel_proven(like) and budget.left:
        model = stages.p_median_model(year.instance, like.count, like.excused, like.served)
        bound = _solve(year, model, budget, 0.0)
        if bound is not None:
            year.proof.note_travel(like, bound)


def _solve(year: Year, model: object, budget: Budget, gap: float) -> float | None:
    outcome = highs.run(model, [year.best.stations], budget, gap)
    if outcome.stations is not None:
        year.offer(outcome.stations[0])
    return outcome.bound
