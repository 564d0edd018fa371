"""Look ahead: all years planned together, beside the year-by-year plan."""

import altair as alt
import numpy as np
import pandas as pd
import streamlit as st

from hrscore.core.formatting import number, short_number
from hrscore.models.coverage.problem import Problem
from hrscore.models.coverage.solver.multi_period.objective import year_weights
from hrscore.output.report.colours import EARLIER, NETWORK_COLOURS
from hrscore.output.report.words import count_proof, sentence
from hrscore.plan import PROOF_TOLERANCE, LookAhead, Solution
from hrscore.ui.maps.drawing import legend
from hrscore.ui.state import Context, Shown
from hrscore.ui.widgets.cards import show_card
from hrscore.ui.widgets.charts import show_chart
from hrscore.ui.widgets.study_parts import solve_other
from hrscore.ui.widgets.years import pick_years


def show_look_ahead(context: Context, shown: Shown) -> None:
    problem, t = shown.problem, context.t
    if len(problem.years) == 1 or any(count is not None for count in problem.stations):
        st.info(t("robustness.one_year" if len(problem.years) == 1 else "robustness.needs_shares"))
        return
    trying = not problem.look_ahead
    other = shown.scenario.with_network(context.network, look_ahead=trying)
    variant = solve_other(context, shown, "look-ahead", other)
    if variant is None:
        return
    yearly, ahead = (shown, variant) if trying else (variant, shown)
    solution = ahead.solution
    if solution.look_ahead is None:
        searching = bool(context.solving.pending)
        st.info(t("robustness.year_by_year_first" if searching else "robustness.no_look_ahead"))
        return
    result = _beside(solution.look_ahead, yearly.solution, ahead.problem)
    _show_verdict(context, result)
    _show_years(context, solution, result)
    _show_chart(context, solution, result)
    if trying and _saves(result):
        st.button(
            t("robustness.use_look_ahead"), type="primary", on_click=context.set_scenario, args=(other,)
        )


def _beside(record: LookAhead, yearly: Solution, problem: Problem) -> LookAhead:
    """The look-ahead record, compared with the Plan page's year-by-year plan instead of its own."""
    counts = tuple(plan.station_count for plan in yearly.plans)
    more = float(np.subtract(counts, record.sequential_counts) @ year_weights(problem))
    return record.replace(sequential_counts=counts, sequential_value=record.sequential_value + more)


def _saves(result: LookAhead) -> bool:
    return result.sequential_value - result.value > PROOF_TOLERANCE * max(result.value, 1)


def _show_verdict(context: Context, result: LookAhead) -> None:
    t, discounted = context.t, result.objective == "discounted_stations"

    def amount(value: float) -> str:
        return t("robustness.station_count", count=short_number(value, 1))

    saving, slack = result.sequential_value - result.value, PROOF_TOLERANCE * max(result.value, 1)
    saves = "robustness.saves_discounted" if discounted else "robustness.saves_stations"
    st.subheader(
        t(saves if _saves(result) else "robustness.saves_nothing", amount=amount(saving)), anchor=False
    )
    values = {"ahead": amount(result.value), "yearly": amount(result.sequential_value)}
    proof = "robustness.ahead_proven" if result.value - result.bound <= slack else "robustness.ahead_bound"
    st.markdown(
        context.md("robustness.discounted_totals" if discounted else "robustness.summed_totals", **values)
        + " "
        + context.md(proof, bound=amount(result.bound), most=amount(result.sequential_value - result.bound))
    )


def _show_years(context: Context, solution: Solution, result: LookAhead) -> None:
    years = [plan.year for plan in solution.plans]
    picked = pick_years(context, years)
    for column, year in zip(st.columns(len(picked)), picked, strict=True):
        at = years.index(year)
        plan, yearly = solution.plans[at], result.sequential_counts[at]
        figures = [
            (number(plan.station_count), context.t("robustness.looking_ahead")),
            (number(yearly), context.t("robustness.year_by_year")),
        ]
        proof = count_proof(plan, context.language, first_year=not at)
        with column:
            show_card(
                str(year),
                figures,
                NETWORK_COLOURS[context.network],
                f"{plan.station_count - yearly:+,}" if plan.station_count != yearly else "",
                [sentence(proof)],
            )


def _show_chart(context: Context, solution: Solution, result: LookAhead) -> None:
    t = context.t
    ways = {
        t("robustness.year_by_year"): EARLIER,
        t("robustness.looking_ahead"): NETWORK_COLOURS[context.network],
    }
    counts = pd.DataFrame(
        {"year": plan.year, "way": way, "stations": count}
        for plan, yearly in zip(solution.plans, result.sequential_counts, strict=True)
        for way, count in zip(ways, (yearly, plan.station_count), strict=True)
    )
    base = alt.Chart(counts).encode(
        alt.X("year:O", title=None, axis=alt.Axis(labelAngle=0, labelFlush=False)),
        alt.XOffset("way:N", sort=list(ways)),
        alt.Y("stations:Q", title=t("columns.stations"), axis=alt.Axis(format=",d", tickMinStep=1)),
        tooltip=alt.value(None),
    )
    bars = base.mark_bar().encode(
        alt.Color("way:N", scale=alt.Scale(domain=list(ways), range=list(ways.values())), legend=None)
    )
    legend([(colour, way) for way, colour in ways.items()])
    show_chart(alt.layer(bars, base.mark_text(dy=-8).encode(alt.Text("stations:Q", format=",d"))), 280)
