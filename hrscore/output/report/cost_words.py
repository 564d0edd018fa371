"""Costs as plain text, the same on the page, in the brief and on the command line."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from hrscore.core.cost_settings import CostSettings
from hrscore.core.formatting import number, short_number
from hrscore.core.texts import Message, message
from hrscore.output.report.money import Money
from hrscore.output.report.words import column_title

_WORKS = {"new": "costs.new_at", "enlarged": "costs.enlarged_to"}


def work_name(work: str, size_kg_per_day: float, language: str) -> str:
    return message(_WORKS[work], kg=short_number(size_kg_per_day)).render(language)


def year_figures(year: Mapping[str, Any], money: Money, discounted: bool) -> dict[str, str]:
    """One row of ``NetworkCosts.years`` as formatted figures, keyed by their titles."""

    def title(kind: str) -> str:
        return column_title(kind, money.language)

    def amount(kind: str) -> dict[str, str]:
        return {title(kind): money.about(year[f"{kind}_usd"])}

    def with_range(kind: str) -> dict[str, str]:
        ends = (f"{kind}_low", f"{kind}_high")
        return amount(kind) | {title(end): money.about(year[f"{end}_usd"], 2) for end in ends}

    return {
        **{title(count): number(year[count]) for count in ("new_stations", "enlarged_stations")},
        **amount("investment"),
        **amount("enlargement"),
        **with_range("cumulative"),
        **(amount("present_value") if discounted else {}),
        title("flat_cumulative"): money.text(year["flat_cumulative_usd"]),
        title("short_stations"): number(year["short_stations"]),
        **with_range("subsidy"),
        **amount("cost_per_kg"),
    }


def backstop_figures(year: Mapping[str, Any], money: Money) -> dict[str, str]:
    """As ``year_figures``, for the backstop's columns. A figure that does not apply is a dash."""
    figures = {}
    for column in (name for name in year if name.startswith("backstop_")):
        say = money.about if column.endswith("_usd") else number
        title = column_title(column.removesuffix("_usd"), money.language)
        figures[title] = "–" if pd.isna(year[column]) else say(year[column])
    return figures


def backstop_sentence(year: Mapping[str, Any], money: Money) -> str:
    """What the backstop costs, from a row of ``NetworkCosts.years``. It is "" where no backstop applies."""
    if pd.isna(year["backstop_stations"]):
        return ""
    if not year["backstop_stations"]:
        return message("costs.backstop_free").render(money.language)
    counts = {name: year[f"backstop_{name}"] for name in ("points", "vehicles", "residents")}
    helped = message(
        "costs.helps_vehicles" if pd.isna(counts["residents"]) else "costs.helps_residents", **counts
    )
    return message(
        "costs.backstop_costs",
        count=year["backstop_stations"],
        investment=money.about(year["backstop_cumulative_usd"]),
        subsidy=money.about(year["backstop_subsidy_usd"]),
        helped=helped,
    ).render(money.language)


def cost_notes(settings: CostSettings) -> list[Message]:
    """The notes to show with any costs: that they are estimates, the source of the prices, the ranges."""
    own = (settings.sizes, settings.margin_usd_per_kg, settings.fixed_usd_per_year)
    default = CostSettings()
    is_default = own == (default.sizes, default.margin_usd_per_kg, default.fixed_usd_per_year)
    percents = {
        name: short_number(100 * getattr(settings, name))
        for name in ("low_factor", "high_factor", "margin_spread")
    }
    return [
        message("costs.only_prices"),
        message("costs.default_prices" if is_default else "costs.own_prices"),
        message("costs.ranges", **percents),
    ]
