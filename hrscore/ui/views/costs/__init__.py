"""The Costs page: the totals, a choice of section with its prices, and the paper's flat price."""

import streamlit as st

from hrscore.analysis.costs.network import FROM_REGISTER
from hrscore.inputs.meaning.amounts import price_warnings
from hrscore.output.report.cost_words import cost_notes
from hrscore.output.report.words import network_name
from hrscore.ui.state import Context
from hrscore.ui.views.costs.backstop import show_backstop
from hrscore.ui.views.costs.building import show_building
from hrscore.ui.views.costs.cards import show_totals
from hrscore.ui.views.costs.flat import show_flat_price
from hrscore.ui.views.costs.priced import Priced
from hrscore.ui.views.costs.running import show_running
from hrscore.ui.widgets.controls import choice
from hrscore.ui.widgets.prices import edit_currency

_SECTIONS = {
    "costs.building": show_building,
    "costs.running": show_running,
    "costs.backstop": show_backstop,
}


def render(context: Context) -> None:
    priced = Priced.of(context)
    # The container exists even when empty, so that fields below keep their focus and maps their zoom.
    with st.container():
        for network, faults in priced.refused.items():
            lead = context.md("costs.not_priced", network=network_name(network, context.language))
            context.show_faults(faults, lead=lead)
        for costs in priced.networks.values():
            context.show_faults([note for note in costs.notes if note.key != FROM_REGISTER], "warning")
        if any(note.key == FROM_REGISTER for costs in priced.networks.values() for note in costs.notes):
            st.info(context.md(FROM_REGISTER, year=priced.years[0]))
        show_totals(context, priced)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        names = {key: context.t(key) for key in _SECTIONS}
        section = choice(context, st.pills, context.t("sensitivity.kind"), names, "costs-section")
        if section != "costs.backstop" and len(context.networks) > 1 and _only_on_screen(context):
            priced = priced.only(context.network)
        edit_currency(context)
    with st.container():
        context.show_faults(price_warnings(context.scenario.costs), "warning")
    with st.container():
        _SECTIONS[section](context, priced)
    st.caption(" ".join(context.say(note) for note in cost_notes(context.scenario.costs)[1:]))
    show_flat_price(context)


def _only_on_screen(context: Context) -> bool:
    scopes = {False: context.t("costs.all_networks"), True: network_name(context.network, context.language)}
    return choice(context, st.segmented_control, context.t("costs.scope"), scopes, "costs-scope")
