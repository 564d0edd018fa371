"""Requiring, forbidding and picking sites, each step of which can be undone."""

from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

import streamlit as st

from hrscore.analysis.metrics import station_table
from hrscore.core.texts import message
from hrscore.models.coverage.problem import Problem
from hrscore.plan import Solution
from hrscore.scenario import NetworkSettings, Scenario
from hrscore.ui.state import Context
from hrscore.ui.widgets.controls import attempt

Picks = Mapping[int, Mapping[str, int]]
NO_CHOICES: dict[str, Any] = {"required": (), "forbidden": (), "hand_picked": None}
_UNDO_STEPS = 50


class Step(NamedTuple):
    before: dict[str, Any]
    after: dict[str, Any]


def steps(context: Context) -> list[Step]:
    """The undo history: the steps that led to the present site choices of the network on screen.

    The browser's Back changes the choices too, so the steps that it has undone are left out.
    """
    taken, now = st.session_state.get(_key(context), []), _choices(context.settings)
    last = max((position for position, step in enumerate(taken) if step.after == now), default=-1)
    return taken[: last + 1]


def change(context: Context, **changes: Any) -> None:
    """Change the site choices as one step that can be undone. If refused, say why and change nothing."""

    def take(changes: dict[str, Any]) -> Scenario:
        scenario = context.scenario.with_network(context.network, **changes)
        context.problem_for(scenario, context.network)
        step = Step(_choices(context.settings), _choices(scenario.networks[context.network]))
        st.session_state[_key(context)] = [*steps(context), step][-_UNDO_STEPS:]
        return scenario

    attempt(context, take, changes)


def undo(context: Context) -> None:
    if taken := steps(context):
        st.session_state[_key(context)] = taken[:-1]
        context.set_scenario(context.scenario.with_network(context.network, **taken[-1].before))


def switch_mode(context: Context, by_hand: bool) -> None:
    """Switch between optimised and hand-picked sites. The picks are saved for when the visitor returns."""
    key = f"{_key(context)}:picks"
    if not by_hand:
        st.session_state[key] = context.settings.hand_picked
        context.visit.offer_undo([message("sites.set_aside")] * bool(context.settings.hand_picked))
    change(context, hand_picked=_allowed(context, st.session_state.get(key) or {}) if by_hand else None)


def _allowed(context: Context, picks: Picks) -> Picks:
    """The picks without the sites that have since been forbidden."""
    forbidden = set(context.settings.forbidden)
    return {
        year: {site: n for site, n in added.items() if site not in forbidden} for year, added in picks.items()
    }


def _key(context: Context) -> str:
    return f"sites-history:{context.dataset.fingerprint}:{context.network}"


def _choices(settings: NetworkSettings) -> dict[str, Any]:
    return {field: getattr(settings, field) for field in NO_CHOICES}


def rule(context: Context, site: str, kind: Literal["required", "forbidden"] | None) -> None:
    """Require a site, forbid it, or with None leave it to the optimiser."""
    lists = {field: set(getattr(context.settings, field)) - {site} for field in ("required", "forbidden")}
    if kind:
        lists[kind].add(site)
    change(context, **lists)


def show_rule_buttons(context: Context, site: str | None) -> None:
    settings = context.settings
    with st.container(horizontal=True):
        for label, kind, icon in (
            ("sites.require", "required", "add_location"),
            ("sites.forbid", "forbidden", "block"),
        ):
            st.button(
                context.t(label),
                icon=f":material/{icon}:",
                type="primary",
                disabled=site is None or site in getattr(settings, kind),
                on_click=rule,
                args=(context, site, kind),
                width="stretch",
            )


def pick(context: Context, site: str, year: int, step: int) -> None:
    """Build one station more or fewer at a site in a year."""
    picks = {each: dict(added) for each, added in (context.settings.hand_picked or {}).items()}
    added = picks.setdefault(year, {})
    added[site] = added.get(site, 0) + step
    if added[site] <= 0:
        del added[site]
    change(context, hand_picked={each: added for each, added in sorted(picks.items()) if added})


def picks_of(problem: Problem, solution: Solution) -> Picks:
    """A plan as the stations that it adds in each year."""
    picks = {}
    for plan in solution.plans:
        table = station_table(problem, solution.plans, plan.year).query("new > 0")
        picks[plan.year] = dict(zip(table["site_id"].tolist(), table["new"].tolist(), strict=True))
    return picks
