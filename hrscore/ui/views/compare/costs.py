"""What two scenarios cost, each at its own prices."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from hrscore.analysis.costs import NetworkCosts
from hrscore.analysis.metrics import Difference
from hrscore.output.report.cost_words import backstop_figures, year_figures
from hrscore.output.report.verified import VerifiedResult
from hrscore.scenario import NetworkName
from hrscore.ui.markdown import plain
from hrscore.ui.state import Context, Shown
from hrscore.ui.state.costs import costs_at

_BY_SIZE = {"brief.invested": "cumulative_usd", "columns.subsidy": "subsidy_usd"}


def cost_differences(
    context: Context, before: VerifiedResult, after: VerifiedResult, year: int, stations: Difference
) -> dict[str, Difference | None]:
    """The differences in investment and subsidy, by their label's text key. None if a side has no costs."""
    first, second = (_by_size(side, context.network) for side in (before, after))
    if not (first and second):
        return dict.fromkeys(_BY_SIZE)
    # At equal prices, a difference in stations that may be search noise makes the costs as uncertain.
    unsure = stations.within_gap and before.scenario.costs == after.scenario.costs
    found: dict[str, Difference | None] = {}
    for label, column in _BY_SIZE.items():
        old, new = (costs.years.set_index("year").at[year, column] for costs in (first, second))
        found[label] = Difference(old, new, unsure, unsure and stations.false_gain and new < old)
    return found


def show_cost_details(
    context: Context, before: VerifiedResult, after: VerifiedResult, years: Sequence[int]
) -> None:
    """Draw every figure of the Costs page for both scenarios, in a collapsed section."""
    money, sides = context.money, [_by_size(side, context.network) for side in (before, after)]
    discounted = any(side.scenario.costs.discount_rate for side in (before, after))
    rows = [costs.years.set_index("year").to_dict("index") for costs in sides if costs]
    if len(rows) < len(sides):
        return
    columns = {}
    for year in years:
        old, new = (
            year_figures(side[year], money, discounted) | backstop_figures(side[year], money) for side in rows
        )
        columns[str(year)] = {
            plain(title): plain(" → ".join(dict.fromkeys([old[title], new[title]]))) for title in old
        }
    with st.expander(context.t("compare.cost_details")):
        st.table(pd.DataFrame(columns), border="horizontal")


def _by_size(side: VerifiedResult, network: NetworkName) -> NetworkCosts | None:
    shown = Shown(side.dataset, side.scenario, side.problems[network], side.solutions[network], final=True)
    costs = costs_at(shown, side.scenario)
    return costs if isinstance(costs, NetworkCosts) else None
