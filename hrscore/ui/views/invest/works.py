"""The ranked list, and what can be done with it: print it, export it or adopt it."""

import streamlit as st

from hrscore.analysis.investment.answer import Answer
from hrscore.analysis.investment.appraisal import Appraisal, adopted
from hrscore.output.export.handout import handout
from hrscore.output.export.programme_file import works_csv
from hrscore.output.report.programme_list import works_in_words
from hrscore.ui.state import Context
from hrscore.ui.widgets.controls import attempt, download
from hrscore.ui.widgets.tables import show_list


def show_works(context: Context, appraisal: Appraisal) -> None:
    if not appraisal.programme.works:
        return
    st.subheader(context.t("invest.works"), anchor=False)
    table, titles = works_in_words(appraisal, context.money)
    show_list(table.rename(columns=titles), "hrs-works")
    st.caption(" ".join(map(context.t, ("invest.gains_note", "invest.list_note"))))


def show_actions(context: Context, answer: Answer, is_current: bool) -> None:
    appraisal, language = answer.appraisal, context.language
    year, works = appraisal.problem.year, appraisal.programme.works
    with st.container(horizontal=True, width="content", gap="xsmall"):
        look = {"mime": "application/octet-stream", "disabled": not is_current}
        download(
            context.t("invest.handout"),
            lambda: handout(answer, language),
            f"handout-{year}.html",
            key="invest-handout",
            **look,
        )
        download(
            context.t("invest.list_csv"),
            lambda: works_csv(appraisal, language),
            f"works-{year}.csv",
            key="invest-csv",
            **look,
        )
        st.button(
            context.t("invest.adopt", year=year + 1),
            key="invest-adopt",
            help=context.t("invest.adopt_help"),
            disabled=not (is_current and works),
            on_click=attempt,
            args=(context, lambda _: adopted(context.scenario, year, works), None),
        )
