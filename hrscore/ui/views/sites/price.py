"""What the visitor's own choices of sites cost, beside the plan without them."""

from collections.abc import Iterator
from dataclasses import replace

from hrscore.analysis.metrics import key_figures
from hrscore.models.coverage.problem import Problem
from hrscore.output.report.words import travel
from hrscore.plan import Plan
from hrscore.ui.state import Aside, Context, Shown
from hrscore.ui.state.costs import invested_usd
from hrscore.ui.widgets.cards import show_year_cards


def show_price(context: Context, baseline: Aside | None) -> None:
    shown = context.current
    show_year_cards(
        context,
        notes=lambda year: (
            _notes(context, shown, baseline, year) if baseline and shown and shown.current else ()
        ),
    )
    if baseline and baseline.faults:
        context.show_faults(baseline.faults, "warning", context.t("sites.no_baseline"))


def _notes(context: Context, shown: Shown, baseline: Aside, year: int) -> Iterator[str]:
    yield from _price(context, shown, baseline, year)
    if baseline.solution and not (shown.final and baseline.final):
        yield context.t("sites.provisional")


def _price(context: Context, shown: Shown, baseline: Aside, year: int) -> Iterator[str]:
    if not (baseline.problem and baseline.solution):
        if not baseline.final:
            yield context.t("sites.pricing")
        return
    position = shown.problem.years.index(year)
    own, free = shown.solution.plans[position], baseline.solution.plans[position]
    if _within_allowance(shown.problem, position, own, free):
        yield context.t("steady.no_cost")
        yield context.t("steady.its_own_cost")
        return
    unruled = replace(shown, problem=baseline.problem, solution=baseline.solution)
    dearer_usd = invested_usd(shown, context.scenario, year) - invested_usd(unruled, context.scenario, year)
    changes = list(_changes(context, shown.problem, own, baseline.problem, free, dearer_usd))
    # Requiring or forbidding sites cannot improve the optimum, so gains are listed only for a hand-picked
    # plan.
    listed = [text for text, is_loss in changes if is_loss or shown.problem.hand_picked is not None]
    if listed:
        yield context.t("sites.price", changes=", ".join(listed))
    else:
        yield context.t("steady.no_cost" if changes else "sites.no_price")
    settled = shown.final and baseline.final
    if settled and listed and own.station_count != free.station_count and _within_gap(own, free):
        yield context.t("sites.within_gap")


def _within_allowance(problem: Problem, position: int, own: Plan, free: Plan) -> bool:
    """Whether the plan is worse than ``free``, but within the allowance for keeping a baseline's sites.

    Such a plan adds a required site where a free search would move a station there. The loss is then due to
    the baseline and not to the visitor's choices.
    """
    if problem.baseline is None:
        return False
    if problem.stations[position] is not None:
        return 0 < free.served - own.served <= problem.allowance * free.served
    more = own.station_count - free.station_count
    return 0 < more <= problem.allowance * free.station_count and (position > 0 or _within_gap(own, free))


def _changes(
    context: Context, problem: Problem, own: Plan, free_problem: Problem, free: Plan, dearer_usd: float
) -> Iterator[tuple[str, bool]]:
    """Each difference in words, and whether it is a loss."""
    language = context.language
    if more := own.station_count - free.station_count:
        amount = context.money.change(dearer_usd)
        yield context.t("sites.more" if more > 0 else "sites.fewer", count=abs(more), amount=amount), more > 0
    if own.served != free.served:
        yield context.t("sites.served", change=own.served - free.served), own.served < free.served
    longer = round(key_figures(problem, own).mean_travel - key_figures(free_problem, free).mean_travel, 2)
    if longer and own.served and free.served:
        change = "+" * (longer > 0) + travel(longer, problem.unit, language, 2)
        yield context.t("sites.travel", change=change), longer > 0


def _within_gap(own: Plan, free: Plan) -> bool:
    """Whether a longer search might close the difference in stations."""
    fewer, more = sorted((own, free), key=lambda plan: plan.station_count)
    return more.bounds.station_count is not None and more.bounds.station_count <= fewer.station_count
