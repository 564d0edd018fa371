"""The Invest page: what a budget should buy, on top of the stations that stand."""

import streamlit as st

from hrscore.models.investment.problem import Programme
from hrscore.output.report.programme_notes import assumptions, warnings_of
from hrscore.output.report.programme_words import in_money
from hrscore.runs.status import Status
from hrscore.ui.state import Context
from hrscore.ui.state.investing import follow_investment
from hrscore.ui.views.invest.choices import show_prices, show_sites
from hrscore.ui.views.invest.overview import show_key_figures, show_overview
from hrscore.ui.views.invest.settings import show_settings
from hrscore.ui.views.invest.works import show_actions, show_works
from hrscore.ui.widgets.controls import choice

__all__ = ["render", "show_settings"]

_PROGRAMME, _SITES, _PRICES = "invest.section_programme", "invest.section_sites", "invest.section_prices"
_ASSUMPTIONS = "invest.assumptions"


def render(context: Context) -> None:
    status = follow_investment(context)
    answer = context.visit.answer
    # The containers exist even when empty, so that the map keeps its zoom.
    with st.container(key="invest-notices"):
        _show_notices(context, status)
    with st.container():
        if answer:
            show_key_figures(context, answer)
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        names = {key: context.t(key) for key in (_PROGRAMME, _SITES, _PRICES, _ASSUMPTIONS)}
        section = choice(
            context,
            st.pills,
            context.t("stations.section"),
            names,
            "invest-section",
            label_visibility="collapsed",
        )
        if answer:
            show_actions(context, answer, is_current=status.solution is not None)
    if section == _PRICES:
        show_prices(context)
    elif section == _SITES:
        show_sites(context)
    elif answer and section == _ASSUMPTIONS:
        st.markdown(
            "\n".join(f"- {context.say(each)}" for each in assumptions(answer.appraisal, context.money))
        )
    elif answer:
        show_overview(context, answer)
    if answer and section != _ASSUMPTIONS:
        show_works(context, answer.appraisal)


def _show_notices(context: Context, status: Status[Programme]) -> None:
    answer = context.visit.answer
    context.show_outcome(status, [in_money(fault, context.money) for fault in status.faults])
    if not answer:
        if not status.finished:
            st.info(context.t("invest.coming"), icon=":material/hourglass_top:")
        return
    if status.solution is None:
        st.warning(context.t("invest.earlier" if status.finished else "invest.earlier_coming"))
    if status.gain:
        st.info(context.md("invest.better", gain=status.gain), icon=":material/trending_up:")
    if answer.appraisal.start.is_example:
        st.info(context.t("invest.example_here"), icon=":material/science:")
    context.show_faults([*warnings_of(answer.appraisal, label_example=False)], "warning")
