"""What the visitor's own choices of sites cost, beside the plan without them."""

from collections.abc import Iterator

from hrscore.metrics import key_figures
from hrscore.plan import Plan
from hrscore.problem import Problem
from hrscore.report.words import travel
from hrscore.ui.state import Aside, Context, Shown
from hrscore.ui.widgets.cards import show_year_cards


def show_price(context: Context, baseline: Aside | None) -> None:
    shown = context.current
    show_year_cards(
        context,
        notes=lambda year: (
            _price(context, shown, baseline, year) if baseline and shown and shown.current else ()
        ),
    )
    if baseline and baseline.faults:
        context.show_faults(baseline.faults, "warning", context.t("sites.no_baseline"))


def _price(context: Context, shown: Shown, baseline: Aside, year: int) -> Iterator[str]:
    if not (baseline.problem and baseline.solution):
        if not baseline.final:
            yield context.t("sites.pricing")
        return
    position = shown.problem.years.index(year)
    own, free = shown.solution.plans[position], baseline.solution.plans[position]
    changes = list(_changes(context, shown.problem, own, baseline.problem, free))
    # Required and forbidden sites only narrow the choice, so whatever looks like a gain is not their doing.
    listed = [text for text, is_loss in changes if is_loss or shown.problem.hand_picked is not None]
    if listed:
        yield context.t("sites.price", changes=", ".join(listed))
    else:
        yield context.t("steady.no_cost" if changes else "sites.no_price")
    if not (shown.final and baseline.final):
        yield context.t("sites.provisional")
    elif listed and own.station_count != free.station_count and _within_gap(own, free):
        yield context.t("sites.within_gap")


def _changes(
    context: Context, problem: Problem, own: Plan, free_problem: Problem, free: Plan
) -> Iterator[tuple[str, bool]]:
    """Each difference in words, and whether it is a loss."""
    language = context.language
    if more := own.station_count - free.station_count:
        amount = context.money.text(abs(more) * context.settings.station_cost_usd)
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
