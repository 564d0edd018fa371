"""The Sites page: steer the optimiser site by site, or score a plan of one's own."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import streamlit as st

from hrscore.core.places import Places
from hrscore.inputs.reading import fold
from hrscore.models.coverage.problem import Problem
from hrscore.output.report.colours import INK, MUTED
from hrscore.output.report.words import place_names, region_label
from hrscore.ui.maps import plan_map
from hrscore.ui.maps.area import EVERYWHERE, Area, pick_area
from hrscore.ui.maps.drawing import show_map
from hrscore.ui.maps.framing import focus_on
from hrscore.ui.markdown import plain
from hrscore.ui.state import Aside, Context
from hrscore.ui.views.sites.price import show_price
from hrscore.ui.widgets import site_choices as choices
from hrscore.ui.widgets.controls import choice, choose, chosen, one_of, pick_year

_SITE = "sites-site"
_MAX_LISTED = 30


def render(context: Context) -> None:
    free = context.scenario.with_network(context.network, **choices.NO_CHOICES)
    problem = context.problem_for(free, context.network)
    names = _site_names(problem.sites, context.language)
    baseline = None if free == context.scenario else context.solve_aside("sites", free, context.network)
    with st.container(key="price"):
        show_price(context, baseline)
    left, right = st.columns([3, 2])
    with right:
        _pick_mode(context)
        with st.container(horizontal=True, wrap=False):
            year = pick_year(context, problem.years, buttons=0)
            area = pick_area(context, problem)
        offered = _offered(context, problem.sites, names, area)
        site = _pick_site(context, problem.sites, names, offered, area.key(_SITE))
        if context.settings.hand_picked is None:
            choices.show_rule_buttons(context, site)
        else:
            _pick_buttons(context, site, year, baseline)
        _undo_buttons(context)
        _list_rules(context, problem.sites, names)
    with left:
        _show_map(context, problem, offered, site, year, area)


def _site_names(sites: Places, language: str) -> Sequence[str]:
    """The sites' names for lists. Korean ones include their town; a user's own get their region added."""
    names = place_names(sites, language)
    if any(sites.municipalities):
        return names
    return [
        f"{name} · {region_label(region, language)}" if region and name in (own, site) else name
        for name, own, site, region in zip(names, sites.names, sites.ids, sites.regions, strict=True)
    ]


def _pick_mode(context: Context) -> None:
    one_of(
        context,
        st.segmented_control,
        context.t("sites.mode"),
        {False: context.t("sites.steer"), True: context.t("sites.score")},
        "sites-mode",
        context.settings.hand_picked is not None,
        partial(choices.switch_mode, context),
        label_visibility="collapsed",
        width="stretch",
    )


def _offered(context: Context, sites: Places, names: Sequence[str], area: Area) -> list[int]:
    """The positions of the sites to show on the map and in the list. If too many, draw a search field."""
    offered = np.flatnonzero((area if any(sites.regions) else EVERYWHERE).among(sites)).tolist()
    if len(offered) > plan_map.MAX_DOTS:
        wanted = fold(st.text_input(context.t("sites.narrow", count=plan_map.MAX_DOTS), key="sites-narrow"))
        offered = [site for site in offered if wanted in fold(names[site])] if wanted else offered
    return offered[: plan_map.MAX_DOTS]


def _pick_site(
    context: Context, sites: Places, names: Sequence[str], offered: list[int], key: str
) -> str | None:
    options: dict[str | None, str] = {None: context.t("sites.no_site")}
    options |= {sites.ids[site]: names[site] for site in offered}
    # A station beyond the region's border can be clicked too.
    if (clicked := chosen(key)) in sites.index:
        options[clicked] = names[sites.index[clicked]]
    return choice(context, st.selectbox, context.t("sites.site"), options, key)


def _pick_buttons(context: Context, site: str | None, year: int, baseline: Aside | None) -> None:
    here = (context.settings.hand_picked or {}).get(year, {}).get(site or "", 0)
    with st.container(horizontal=True):
        for label, step, usable in (("sites.add", 1, site is not None), ("sites.take", -1, here > 0)):
            st.button(
                context.t(label, year=year),
                type="primary" if step > 0 else "secondary",
                disabled=not usable,
                on_click=choices.pick,
                args=(context, site, year, step),
                width="stretch",
            )
    if baseline and baseline.problem and baseline.solution:
        problem, solution = baseline.problem, baseline.solution
        st.button(
            context.t("sites.copy"),
            on_click=lambda: choices.change(
                context, required=(), forbidden=(), hand_picked=choices.picks_of(problem, solution)
            ),
            width="stretch",
        )


def _undo_buttons(context: Context) -> None:
    settings = context.settings
    no_picks: choices.Picks | None = None if settings.hand_picked is None else {}
    with st.container(horizontal=True):
        st.button(
            context.t("sites.undo"),
            icon=":material/undo:",
            disabled=not choices.steps(context),
            on_click=choices.undo,
            args=(context,),
            width="stretch",
        )
        st.button(
            context.t("sites.clear"),
            disabled=not (settings.required or settings.forbidden or settings.hand_picked),
            on_click=lambda: choices.change(context, required=(), forbidden=(), hand_picked=no_picks),
            width="stretch",
        )


def _list_rules(context: Context, sites: Places, names: Sequence[str]) -> None:
    rules = [(site, "sites.required") for site in context.settings.required]
    rules += [(site, "sites.forbidden") for site in context.settings.forbidden]
    for position, (site, label) in enumerate(rules[:_MAX_LISTED]):
        name = names[sites.index[site]] if site in sites.index else site
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(f"**{context.t(label)}** {plain(name)}", width="stretch")
            release = context.t("sites.release")
            st.button(
                release,
                f"release-{position}",
                type="tertiary",
                on_click=choices.rule,
                args=(context, site, None),
            )
    if len(rules) > _MAX_LISTED:
        st.caption(context.t("frame.more_problems", count=len(rules) - _MAX_LISTED))


def _show_map(
    context: Context, problem: Problem, offered: list[int], site: str | None, year: int, area: Area
) -> None:
    """Draw the plan over the candidate sites. A click on a candidate or a station selects that site."""
    shown = context.current if context.current and year in context.current.problem.years else None
    layers = [plan_map.candidates(context, problem, offered)]
    if shown:
        layers = plan_map.plan_layers(context, shown, year, site, under=layers)
    elif site:
        layers.append(plan_map.ring("chosen", problem.sites, [site], INK))
    layers += plan_map.rule_rings(context, problem)
    around = focus_on(context.dataset, problem, area)
    clicks = dict.fromkeys((plan_map.CANDIDATES, plan_map.STATIONS), partial(choose, area.key(_SITE)))
    show_map(context, layers, key="sites-map", around=around, height=370, clicks=clicks)
    marks = [(MUTED, context.t("sites.candidate"), "speck"), *plan_map.rule_legend(context, problem)]
    plan_map.show_plan_legend(context, problem, site is not None, marks)
