"""The Sites page's map: the plan over its candidate sites, with a ring around each choice."""

from collections.abc import Callable

from hrscore.problem import Problem
from hrscore.report.colours import INK, LOST, MUTED, NETWORK_COLOURS
from hrscore.report.words import place_names
from hrscore.ui.maps import plan_map
from hrscore.ui.maps.area import Area
from hrscore.ui.maps.drawing import dots, show_map
from hrscore.ui.maps.framing import focus_on
from hrscore.ui.state import Context


def show_sites_map(
    context: Context,
    problem: Problem,
    offered: list[int],
    site: str | None,
    year: int,
    area: Area,
    on_pick: Callable[[str | None], None],
) -> None:
    """A click on an offered site or on a station calls ``on_pick`` with the site's id."""
    settings, sites, colour = context.settings, problem.sites, NETWORK_COLOURS[problem.network]
    shown = context.current if context.current and year in context.current.problem.years else None

    def pick(layer: str, row: int) -> None:
        if layer == "candidates":
            on_pick(sites.ids[offered[row]])
        elif shown:
            on_pick(plan_map.clicked_site(context, shown, year, layer, row))

    scale = plan_map.dot_scale(problem)
    names = place_names(sites, context.language)
    lat, lon, tips = sites.lat[offered], sites.lon[offered], [names[each] for each in offered]
    layers = [dots("candidates", lat, lon, colour=MUTED, radius=1.2 * scale, tips=tips, alpha=190)]
    if shown:
        shades, *stations = plan_map.plan_layers(context, shown, year)
        layers = [shades, *layers, *stations]
    layers += [
        plan_map.ring("required", sites, settings.required, colour, 9),
        plan_map.ring("forbidden", sites, settings.forbidden, LOST, 9),
        plan_map.ring("chosen", sites, [site] if site else [], INK, 13),
    ]
    around = focus_on(context.dataset, problem, area)
    show_map(context, layers, key="sites-map", around=around, height=370, on_pick=pick)


def show_sites_legend(context: Context, problem: Problem) -> None:
    colour = NETWORK_COLOURS[problem.network]
    rules = [(colour, context.t("sites.required"), "ring"), (LOST, context.t("sites.forbidden"), "ring")]
    plan_map.show_plan_legend(context, problem, [(MUTED, context.t("sites.candidate"), "speck"), *rules])
