"""Keeping scenarios under a name, and choosing two to compare."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hrscore.core.cost_settings import CostSettings
from hrscore.core.texts import message
from hrscore.output.report.travel_words import travel_phrases
from hrscore.output.report.verified import VerifiedResult
from hrscore.output.report.words import network_name
from hrscore.output.share.scenario_file import MAX_NAME_LENGTH
from hrscore.plan import Solution
from hrscore.runs.presets import PRESETS, preset_name
from hrscore.ui.markdown import plain
from hrscore.ui.state import Context
from hrscore.ui.state.solving import is_cut_short
from hrscore.ui.views.compare.costs import show_cost_details
from hrscore.ui.views.compare.differences import show_differences
from hrscore.ui.views.compare.figures import show_figures, show_settings
from hrscore.ui.widgets.controls import attempt, choice, choose, row_of_controls

#: A scenario to compare: "now", "kept" or "preset", and its name.
Source = tuple[str, str]
_NOW: Source = ("now", "")
#: The default second choice when the first is the preset on screen, so that there is a difference to see.
_CONTRAST: Source = ("preset", "real_times")


def render(context: Context) -> None:
    sources = _sources(context)
    # On a phone the choices follow the key figures, and come before the rest.
    top = st.container()
    with top:
        keeping, first, second = row_of_controls("compare").columns([1.4, 1, 1], vertical_alignment="bottom")
    with keeping:
        _keep(context)
    with top:
        _list_kept(context)
    if len(sources) == 1:
        st.info(context.t("compare.keep_first"), icon=":material/bookmark_add:")
        return
    with first:
        before = choice(context, st.selectbox, context.t("compare.first"), sources, "compare-first")
    with second:
        same_prices = context.scenario.costs == CostSettings()
        unchanged = (
            before == ("preset", preset_name(context.scenario)) and before != _CONTRAST and same_prices
        )
        default = _CONTRAST if unchanged else _NOW
        options = {default: sources[default]} | sources
        after = choice(context, st.selectbox, context.t("compare.second"), options, "compare-second")
    notices = top.container()
    old, new = (_solved(context, source, sources[source], notices) for source in (before, after))
    if old and new:
        _compare(context, old, new, top)


def _sources(context: Context) -> dict[Source, str]:
    sources: dict[Source, str] = {("kept", name): name for name in context.kept}
    if "custom" not in context.networks:
        for name in PRESETS:
            sources["preset", name] = context.t("compare.preset", name=message(f"sidebar.preset_{name}"))
    return sources | {_NOW: context.t("compare.now")}


def _keep(context: Context) -> None:
    def keep(field: str) -> None:
        name = st.session_state[field].strip() or _free_name(context)
        replaces = name in context.kept
        context.keep(name)
        choose("compare-first", ("kept", name))
        choose("compare-second", _NOW)
        context.notify(message("compare.replaced" if replaces else "compare.kept", name=name))

    with (
        st.form("compare-keep", clear_on_submit=True, border=False),
        st.container(horizontal=True, vertical_alignment="bottom", wrap=False),
    ):
        name = context.t("compare.name")
        st.text_input(name, key="compare-name", max_chars=MAX_NAME_LENGTH, placeholder=_free_name(context))
        st.form_submit_button(
            context.t("compare.keep"), type="primary", on_click=attempt, args=(context, keep, "compare-name")
        )


def _free_name(context: Context) -> str:
    names = (context.t("compare.numbered", number=number) for number in range(1, len(context.kept) + 2))
    return next(name for name in names if name not in context.kept)


def _list_kept(context: Context) -> None:
    if not context.kept:
        return
    actions = {
        context.t("compare.open"): partial(_open, context),
        context.t("compare.forget"): context.forget,
    }
    with st.expander(context.t("compare.kept_list", count=len(context.kept)), key="compare-kept"):
        st.caption(context.t("compare.kept_note"))
        for name in context.kept:
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.markdown(plain(name), width="stretch")
                for label, action in actions.items():
                    st.button(
                        label, key=f"compare-{label}:{name}", on_click=attempt, args=(context, action, name)
                    )


def _open(context: Context, name: str) -> None:
    kept = context.kept[name]
    st.session_state["share_name"] = name
    context.adopt(kept.scenario, kept.solutions, kept.dataset)


def _solved(context: Context, source: Source, label: str, notices: DeltaGenerator) -> VerifiedResult | None:
    """A source's plans for the network on screen, or None after saying why there are none.

    Plans whose search has not finished get a warning among the ``notices``.
    """
    (kind, name), network = source, context.network
    solution: Solution | None = None
    final = True
    if kind == "now" and (shown := context.current):
        dataset, scenario, solution, final = shown.dataset, shown.scenario, shown.solution, shown.final
    elif kind == "kept":
        kept = context.kept[name]
        if network not in kept.scenario.networks:
            st.info(
                context.md(
                    "compare.lacks_network", name=name, network=network_name(network, context.language)
                )
            )
            return None
        dataset, scenario, solution = kept.dataset, kept.scenario, kept.solutions.get(network)
    else:
        dataset, scenario = context.dataset, PRESETS[name].replace(solver=context.scenario.solver)
    if solution is None:
        aside = context.solve_aside(f"compare-{kind}-{name}", scenario, network, dataset)
        if aside.solution is None:
            context.show_faults(aside.faults or [message("compare.solving", name=label)], "info")
            return None
        solution, final = aside.solution, aside.final
    problem = context.problem_for(scenario, network, dataset)
    if not final or is_cut_short(problem, solution):
        key = "compare.stopped_early" if final else "compare.unfinished"
        notices.warning(context.md(key, name=label), icon=":material/hourglass_top:")
    return VerifiedResult(dataset, scenario, {network: problem}, {network: solution}, label)


def _compare(context: Context, before: VerifiedResult, after: VerifiedResult, top: DeltaGenerator) -> None:
    network = context.network
    years = [year for year in before.problems[network].years if year in after.problems[network].years]
    first, second = (travel_phrases(side.problems[network], context.language)[0] for side in (before, after))
    top.caption(
        context.md(
            "compare.same_travel" if first == second else "compare.other_travel", first=first, second=second
        )
    )
    if years:
        with top:
            show_figures(context, before, after, years)
    else:
        st.info(context.t("compare.no_common_year"))
    on_map, in_words = st.columns(2, gap="large")
    with in_words:
        show_settings(context, before, after)
    if years:
        show_differences(context, before, after, years, on_map, in_words)
        show_cost_details(context, before, after, years)
