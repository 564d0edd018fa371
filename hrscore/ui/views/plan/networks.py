"""The paper's Figures 2 to 4: every network's stations in one year, as a picture to print."""

import streamlit as st

from hrscore.export.network_map import network_map
from hrscore.report.words import network_name
from hrscore.ui.maps.ground import territory_of
from hrscore.ui.state import Context, Memo
from hrscore.ui.widgets.controls import download

_figures: Memo[bytes] = Memo(6, slow=True)


def networks_figure(context: Context, year: int) -> bytes:
    """An SVG of the networks that have a plan for the settings on screen."""
    planned = {
        network: shown
        for network in context.networks
        if (shown := context.shown.get(network)) and shown.current
    }

    def draw() -> bytes:
        problems = {network: shown.problem for network, shown in planned.items()}
        solutions = {network: shown.solution for network, shown in planned.items()}
        return network_map(context.dataset, problems, solutions, year, context.language).encode()

    plans = tuple(shown.key for shown in planned.values())
    return _figures.get((territory_of(context.dataset).key, plans, year, context.language), draw)


def show_figure(context: Context, figure: bytes) -> None:
    for network in context.networks:
        shown = context.shown.get(network)
        if not (shown and shown.current):
            key = "maps.no_plan" if network in context.solving.refusals else "maps.no_plan_yet"
            st.info(context.md(key, network=network_name(network, context.language)))
    with st.container(key="networks-figure"):
        st.image(figure.decode(), width="stretch")


def offer_figure(context: Context, figure: bytes, year: int) -> None:
    download(context.t("maps.download"), lambda: figure, f"networks_{year}.svg", mime="image/svg+xml")
