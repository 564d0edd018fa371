"""What two scenarios cost, each at its own prices."""

from collections.abc import Callable, Sequence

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
) -> dict[str, tuple[Difference | None, Callable[[float], str]]]:
    """By the key of its label: a difference, or None where a side has no price, and how to word it."""
    network, money, sides = context.network, context.money, (before, after)
    first, second = (_by_size(side, network) for side in sides)
    # At the same prices, what the search may have done to the count it has done to the costs too.
    unsure = stations.within_gap and before.scenario.costs == after.scenario.costs
    found: dict[str, tuple[Difference | None, Callable[[float], str]]] = {}
    for label, column in _BY_SIZE.items():
        if first and second:
            old, new = (costs.years.set_index("year").at[year, column] for costs in (first, second))
            found[label] = (
                Difference(old, new, unsure, unsure and stations.false_gain and new < old),
                money.about,
            )
        else:
            found[label] = None, money.about
    return found


def show_cost_details(
    context: Context, before: VerifiedResult, after: VerifiedResult, years: Sequence[int]
) -> None:
    """Every figure of the Costs page, folded away."""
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
