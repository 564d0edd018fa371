"""The trips: the share that can be made, the stations to add, and the trips that are left."""

from itertools import islice

import pandas as pd
import streamlit as st

from hrscore.analysis.corridors.trips import Trips
from hrscore.core.formatting import number, percent, short_number
from hrscore.geography.expressways.layout import expressways_of
from hrscore.models.corridors.flow.build import has_own_network
from hrscore.models.corridors.flow.problem import FlowPlan
from hrscore.output.export.corridor_plan import CorridorPlan
from hrscore.output.export.csv_text import csv_bytes
from hrscore.output.report import trip_words as words
from hrscore.output.report.colours import MUTED, NEW
from hrscore.output.report.gap_words import sides_served
from hrscore.runs.status import Status
from hrscore.ui.state import Context
from hrscore.ui.state.corridors import follow_trips
from hrscore.ui.uploads.network import ask_for_network
from hrscore.ui.views.corridors.gaps import show_basis
from hrscore.ui.views.corridors.road_map import show_road_map
from hrscore.ui.widgets.cards import card_html, show_cards
from hrscore.ui.widgets.controls import download
from hrscore.ui.widgets.tables import show_list

_MOST_UNSERVED = 30


def show_trips(context: Context) -> None:
    has_no_roads = context.dataset.is_own and not has_own_network(context.dataset)
    # The containers exist even when empty, so that the map keeps its zoom and the uploader its files.
    notices, answer = st.container(key="corridors-notices"), st.container()
    if has_no_roads:
        notices.info(context.t("corridors.only_korea"))
    else:
        status = follow_trips(context)
        with notices:
            _show_notices(context, status)
        if context.visit.trips:
            with answer:
                _show_answer(context, context.visit.trips, is_current=status.solution is not None)
    with st.expander(context.t("corridors.own_title"), expanded=has_no_roads):
        ask_for_network(context)


def _show_notices(context: Context, status: Status[FlowPlan]) -> None:
    context.show_outcome(status)
    if not (trips := context.visit.trips):
        if not status.finished:
            st.info(context.t("frame.first_plan_coming"), icon=":material/hourglass_top:")
        return
    if status.solution is None:
        st.warning(context.t("corridors.earlier"))
    if status.gain:
        st.info(context.md("runs.replaced", gain=status.gain), icon=":material/trending_up:")
    if trips.road:
        show_basis(context, words.basis(trips))
    else:
        context.show_faults(words.basis(trips), "info")


def _show_answer(context: Context, trips: Trips, is_current: bool) -> None:
    t = context.t
    show_cards(
        _card_before(context, trips), *(_card(context, trips, at) for at in range(len(trips.problem.years)))
    )
    left, right = st.columns([1, 2])
    if trips.road:
        existing, added = (
            [each.stop for each in trips.stations if each.stop and (each.added_in is None) == stands]
            for stands in (True, False)
        )
        with left:
            show_road_map(context, expressways_of(trips.dataset), existing, added)
    with right if trips.road else left:
        st.markdown(f"**{t('corridors.new_stations')}**")
        _show_new_stations(context, trips)
        with st.container(horizontal=True, gap="xsmall"):
            look = {"mime": "application/octet-stream", "disabled": not is_current}
            download(
                t("corridors.stations_csv"),
                lambda: csv_bytes(CorridorPlan.of(trips).table()),
                "corridor-stations.csv",
                key="trips-csv",
                **look,
            )
            download(
                t("corridors.plan_json"),
                lambda: CorridorPlan.of(trips).to_json().encode(),
                "corridors.json",
                key="trips-json",
                **look,
            )
    context.show_faults([*words.blocked(trips), *words.unmatched(trips)], "warning")
    if trips.unserved:
        with st.container() if trips.road else right:
            st.markdown(f"**{t('corridors.unserved')}**")
            rows = [
                (one.say(context.language), other.say(context.language), percent(share, 2))
                for one, other, share in islice(trips.unserved, _MOST_UNSERVED)
            ]
            show_list(
                pd.DataFrame(
                    rows, columns=[t("corridors.from"), t("corridors.to"), t("corridors.share_of_trips")]
                )
            )
    st.caption(" ".join(map(context.say, words.assumptions(trips))))


def _figures(context: Context, share: float, stations: int) -> list[tuple[str, str]]:
    return [
        (percent(share), context.t("corridors.served_label")),
        (number(stations), context.t("plan.stations")),
    ]


def _card_before(context: Context, trips: Trips) -> str:
    figures = _figures(context, trips.share_before, int(trips.problem.existing.sum()))
    note = context.t("corridors.at_range", range=short_number(trips.settings.range_in_use_km, 3))
    return card_html(context.t("corridors.before"), figures, MUTED, _label(context, trips), [note])


def _card(context: Context, trips: Trips, at: int) -> str:
    plan, language = trips.solution.plans[at], context.language
    figures = [
        *_figures(context, plan.served / plan.total, len(plan.stations)),
        (number(words.new_count(trips, at)), context.t("corridors.new_label")),
    ]
    note = " ".join(text.render(language) for text in words.proof(trips, at))
    return card_html(
        words.year_name(trips.problem.years, at).render(language),
        figures,
        NEW,
        _label(context, trips),
        [note],
    )


def _label(context: Context, trips: Trips) -> str:
    return context.t("corridors.modelled_trips") * trips.is_modelled


def _show_new_stations(context: Context, trips: Trips) -> None:
    t, language, years = context.t, context.language, trips.problem.years
    if not (new := [each for each in trips.stations if each.added_in is not None]):
        st.caption(t("corridors.no_new_stations"))
        return
    columns = {
        t("corridors.rest_area" if trips.road else "corridors.node"): [
            each.name.say(language) for each in new
        ]
    }
    if trips.road:
        roads = expressways_of(trips.dataset)
        columns[t("corridors.road")] = [
            sides_served(roads, each.stop).render(language) for each in new if each.stop
        ]
    if len(years) > 1:
        columns[t("corridors.added_in")] = [
            words.year_name(years, each.added_in or 0).render(language) for each in new
        ]
    show_list(pd.DataFrame(columns))
