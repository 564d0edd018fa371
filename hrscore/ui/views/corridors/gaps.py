"""The gaps: key figures, the map and the strip diagram, the rest areas to add, and every stretch."""

import numpy as np
import pandas as pd
import streamlit as st

from hrscore.analysis.corridors.gaps import Gaps, Stretch, longest, worst_failure
from hrscore.core.formatting import number, short_number
from hrscore.core.texts import Message
from hrscore.output.export.csv_text import csv_bytes
from hrscore.output.export.gap_table import gap_table
from hrscore.output.report import gap_words as words
from hrscore.output.report.colours import MUTED, NEW
from hrscore.ui.maps.framing import focus_around
from hrscore.ui.state import Context
from hrscore.ui.state.corridors import gaps_of
from hrscore.ui.views.corridors.road_map import show_road_map
from hrscore.ui.views.corridors.strips import show_strips
from hrscore.ui.widgets.cards import card_html, show_cards
from hrscore.ui.widgets.controls import choice, download
from hrscore.ui.widgets.tables import show_list

#: The strip diagram opens on so many sections: those with the longest stretches today.
_WORST_SECTIONS = 6
_WORST, _ALL = "worst", "all"


def show_gaps(context: Context) -> None:
    gaps, t = gaps_of(context), context.t
    expressways = gaps.expressways
    # The containers exist even when empty, so that the map keeps its zoom.
    with st.container(key="corridors-notices"):
        show_basis(context, words.basis(expressways))
    show_cards(_card(context, gaps, after=False), _card(context, gaps, after=True))
    with st.container(horizontal=True, vertical_alignment="center"):
        hidden = {"label_visibility": "collapsed"}
        states = {True: t("corridors.with_added"), False: t("corridors.before")}
        after = choice(
            context, st.segmented_control, t("corridors.shown"), states, "corridors-after", **hidden
        )
        picked = choice(
            context,
            st.selectbox,
            t("corridors.routes"),
            _routes(context, gaps),
            "corridors-route",
            width=260,
            **hidden,
        )
        download(
            t("corridors.gaps_csv"),
            lambda: csv_bytes(gap_table(gaps)),
            "gaps.csv",
            mime="text/csv",
            key="gaps-csv",
        )
    stretches, sections = gaps.after if after else gaps.before, _sections(gaps, picked)
    added, closed = (gaps.added, gaps.closed) if after else ((), [])
    picture, diagram = st.columns([1, 2])
    with picture:
        lat, lon = (
            np.concatenate([getattr(expressways.sections[at], axis) for at in sections])
            for axis in ("lat", "lon")
        )
        around = None if picked in (_WORST, _ALL) else focus_around(context.dataset, lat, lon)
        existing = [stop for stop in gaps.stops.values() if stop.stations]
        show_road_map(context, expressways, existing, added, gaps.over_limit(stretches), closed, around)
    with diagram:
        in_order = [each for section in sections for each in stretches if each.section == section]
        show_strips(context, gaps, in_order, closed)
    context.show_faults([*words.unclosable(gaps), *(note.text for note in expressways.notes)], "warning")
    if gaps.added:
        st.subheader(t("corridors.to_add"), anchor=False)
        rows = [
            (stop.name.say(context.language), words.sides_served(expressways, stop).render(context.language))
            for stop in gaps.added
        ]
        show_list(pd.DataFrame(rows, columns=[t("corridors.rest_area"), t("corridors.road")]))
    st.subheader(t("corridors.stretches"), anchor=False)
    _show_stretches(
        context, gaps, [each for each in stretches if picked == _WORST or each.section in sections]
    )
    notes = [*words.road_assumptions(expressways, gaps.settings.vehicle)]
    st.caption(" ".join([*map(context.say, notes), t("corridors.ends_note")]))


def show_basis(context: Context, texts: list[Message]) -> None:
    if texts:
        st.info(
            " ".join([*map(context.say, texts), context.t("corridors.load_files")]), icon=":material/science:"
        )


def _card(context: Context, gaps: Gaps, after: bool) -> str:
    t, stretches = context.t, gaps.after if after else gaps.before
    worst, failed = longest(stretches), worst_failure(stretches)
    figures = [
        (f"{number(worst.km)} km", t("corridors.longest_label")),
        (
            number(len(gaps.over_limit(stretches))),
            t("corridors.over_label", limit=short_number(gaps.settings.max_gap_km)),
        ),
        (f"{number(failed.km_if_end_fails or 0)} km" if failed else "–", t("corridors.failure_label")),
    ]
    aside = t("corridors.estimated_label") * gaps.expressways.is_estimated
    if after:
        note = words.proof(gaps).render(context.language)
        return card_html(t("corridors.card_after", count=len(gaps.added)), figures, NEW, aside, [note])
    note = words.where(gaps.expressways, worst).render(context.language)
    count = sum(stop.stations for stop in gaps.stops.values())
    title = t("corridors.card_before" if gaps.expressways.has_list else "corridors.card_none", count=count)
    return card_html(title, figures, MUTED, aside, [note])


def _routes(context: Context, gaps: Gaps) -> dict[str, str]:
    routes = {each.route.ko: each.route.say(context.language) for each in gaps.expressways.sections}
    return {_WORST: context.t("corridors.worst_routes"), _ALL: context.t("corridors.all_routes"), **routes}


def _sections(gaps: Gaps, picked: str) -> list[int]:
    """Those with the longest stretch today come first, so that no setting changes their order."""
    ranked = list(dict.fromkeys(each.section for each in sorted(gaps.before, key=lambda each: -each.km)))
    if picked == _WORST:
        return ranked[:_WORST_SECTIONS]
    return [at for at in ranked if picked in (_ALL, gaps.expressways.sections[at].route.ko)]


def _show_stretches(context: Context, gaps: Gaps, stretches: list[Stretch]) -> None:
    t, language, expressways = context.t, context.language, gaps.expressways
    rows = [
        (
            words.carriageway(expressways, each.section, each.side).render(language),
            *(name.render(language) for name in words.end_names(expressways, each)),
            number(each.km),
            "–" if each.km_if_end_fails is None else number(each.km_if_end_fails),
        )
        for each in sorted(stretches, key=lambda each: -each.km)
    ]
    titles = ("corridors.road", "corridors.from", "corridors.to", "corridors.length", "corridors.if_fails")
    show_list(pd.DataFrame(rows, columns=list(map(t, titles))))
    st.caption(" ".join(map(context.say, words.failure(gaps, stretches))))
