"""Which price matters most? The plan on screen stays as it is, so the answer needs no search."""

import altair as alt
import pandas as pd
import streamlit as st

from hrscore.analysis.costs import SiteLoads
from hrscore.analysis.costs.swings import price_swings
from hrscore.core.formatting import short_number
from hrscore.output.report.colours import NETWORK_COLOURS
from hrscore.output.report.cost_words import cost_notes
from hrscore.output.report.money import Money, Unit
from hrscore.output.report.words import with_unit
from hrscore.ui.state import Context, Memo, Shown
from hrscore.ui.state.costs import price_key, priced_as
from hrscore.ui.views.sensitivity.charts import show_tornado_legend, tornado
from hrscore.ui.widgets.charts import show_chart
from hrscore.ui.widgets.study_parts import offer_csv

#: The figures that are drawn, by their column and the kind of amount that it holds.
_FIGURES = {"cumulative_usd": "cumulative", "subsidy_usd": "subsidy", "cost_per_kg_usd": "cost_per_kg"}
_swings: Memo[pd.DataFrame] = Memo(8)


def show_price_swings(context: Context, shown: Shown, year: int) -> None:
    scenario = priced_as(shown, context.scenario)
    table = _swings.get(
        price_key(shown, scenario),
        lambda: price_swings(
            shown.dataset, scenario, shown.problem, SiteLoads.of(shown.problem, shown.solution.plans)
        ),
    )
    rows, money = table[table["year"] == year], context.money
    present, moved = rows.iloc[0], rows.iloc[1:]
    for column, kind in _FIGURES.items():
        st.subheader(f"{context.t(f'columns.{kind}')}, {year}: {money.about(present[column])}", anchor=False)
        changes = moved.assign(figure=moved[column], change=moved[column] - present[column])
        changes = changes[
            (changes["change"].abs() > 1e-9 * present[column]).groupby(changes["price"]).transform("any")
        ]
        if changes.empty:
            st.caption(context.t("sensitivity.no_price_matters"))
        else:
            _show_bars(context, changes, money.unit if kind == "cost_per_kg" else money.large_unit)
    show_tornado_legend(context, NETWORK_COLOURS[context.network])
    st.caption(
        " ".join([context.t("sensitivity.prices_note"), *map(context.say, cost_notes(scenario.costs))])
    )
    offer_csv(context, shown, table, "prices")


def _show_bars(context: Context, changes: pd.DataFrame, unit: Unit) -> None:
    money = context.money
    width = changes["change"].abs().groupby(changes["price"]).transform("sum")
    rows = pd.DataFrame(
        {
            "name": context.t(f"names.{row.price}"),
            "end": row.end,
            "certain": True,
            "change": row.change / unit.usd,
            "label": f"{_value_text(row.price, row.value, money)}: {money.about(row.figure)}",
        }
        for row in changes.loc[width.sort_values(ascending=False, kind="stable").index].itertuples()
    )
    title = with_unit(context.t("sensitivity.amount_change"), unit.name, context.language)
    show_chart(
        tornado(rows, title, alt.Axis(format=",~f", tickCount=7), NETWORK_COLOURS[context.network]),
        60 + 46 * rows["name"].nunique(),
    )


def _value_text(price: str, value: float, money: Money) -> str:
    if price.startswith(("margin_usd", "fixed_usd")):
        return money.about(value)
    return f"{short_number(100 * value)}%"
