"""What the visitor's own choices of sites cost, beside the plan without them."""

from collections.abc import Iterator

from hrscore.metrics import key_figures
from hrscore.plan import Plan
from hrscore.problem import Problem
from hrscore.ui.cards import show_year_cards
from hrscore.ui.context import Context
from hrscore.ui.solving import Aside
from hrscore.ui.visit import Shown
from hrscore.words import money, travel


def show_price(context: Context, baseline: Aside | None) -> None:
    shown = context.current
    show_year_cards(
        context,
        notes=lambda year: (
            _price(context, shown, baseline, year) if baseline and shown and shown.current else ()
        ),
    )
    if baseline and baseline.problems:
        context.show_problems(baseline.problems, "warning", context.t("sites.no_baseline"))


def _price(context: Context, shown: Shown, baseline: Aside, year: int) -> Iterator[str]:
    if not (baseline.problem and baseline.solution):
        if not baseline.final:
            yield context.t("sites.pricing")
        return
    position = shown.problem.years.index(year)
    own, free = shown.solution.plans[position], baseline.solution.plans[position]
    more = own.station_count - free.station_count
    amount = money(abs(more) * context.settings.station_cost_usd, context.language)
    yield context.t(
        "sites.price",
        stations=more,
        money=f"{'-' if more < 0 else '+'}{amount}",
        served=own.served - free.served,
        travel=_travel_change(context, shown.problem, own, baseline.problem, free),
    )
    if not (shown.final and baseline.final):
        yield context.t("sites.provisional")
    elif more and _within_gap(own, free):
        yield context.t("sites.within_gap")


def _travel_change(context: Context, problem: Problem, own: Plan, free_problem: Problem, free: Plan) -> str:
    if not (own.served and free.served):
        return "–"
    longer = key_figures(problem, own).mean_travel - key_figures(free_problem, free).mean_travel
    return ("+" if round(longer, 2) >= 0 else "") + travel(longer, problem.unit, context.language, 2)


def _within_gap(own: Plan, free: Plan) -> bool:
    """Whether a longer search might close the difference in stations."""
    fewer, more = sorted((own, free), key=lambda plan: plan.station_count)
    return more.bounds.station_count is not None and more.bounds.station_count <= fewer.station_count
