"""The Sites page's map: the plan over its candidate sites, with a ring around each choice."""

from collections.abc import Callable

from hrscore.problem import Problem
from hrscore.report.colours import INK, MUTED
from hrscore.ui.maps import plan_map
from hrscore.ui.maps.area import Area
from hrscore.ui.maps.drawing import show_map
from hrscore.ui.maps.framing import focus_on
from hrscore.ui.state import Context


def show_sites_map(
    context: Context,
    problem: Problem,
    offered: list[int],
    site: str | None,
    year: int,
    area: Area,
    on_pick: Callable[[str], None],
) -> None:
    """A click on an offered site or on a station calls ``on_pick`` with the site's id."""
    shown = context.current if context.current and year in context.current.problem.years else None
    layers = [plan_map.candidates(context, problem, offered)]
    if shown:
        layers = plan_map.plan_layers(context, shown, year, site, under=layers)
    elif site:
        layers.append(plan_map.ring("chosen", problem.sites, [site], INK))
    layers += plan_map.rule_rings(context, problem)
    around = focus_on(context.dataset, problem, area)
    clicks = dict.fromkeys((plan_map.CANDIDATES, plan_map.STATIONS), on_pick)
    show_map(context, layers, key="sites-map", around=around, height=370, clicks=clicks)


def show_sites_legend(context: Context, problem: Problem, site: str | None) -> None:
    marks = [(MUTED, context.t("sites.candidate"), "speck"), *plan_map.rule_legend(context, problem)]
    plan_map.show_plan_legend(context, problem, site is not None, marks)
