"""The tornado chart and the heat map, and the look that they share with the curves."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import altair as alt
import pandas as pd
import streamlit as st

from hrscore.analysis.studies.parameters import PARAMETERS, Setting
from hrscore.core.formatting import number, short_number
from hrscore.models.coverage.problem import Problem
from hrscore.output.report.colours import EARLIER, INK, NETWORK_COLOURS, UNSERVED, tints
from hrscore.output.report.words import travel_limit, unit_name
from hrscore.ui.maps.drawing import legend
from hrscore.ui.state import Context
from hrscore.ui.widgets.charts import show_chart

HEIGHT = 340


@dataclass(frozen=True)
class Look:
    """How the page names parameters and their values. Shares and factors read as percentages."""

    context: Context
    problem: Problem
    year: int
    #: The scenario's own values.
    present: Mapping[str, float]

    @property
    def colour(self) -> str:
        return NETWORK_COLOURS[self.problem.network]

    def name(self, parameter: str) -> str:
        return PARAMETERS[parameter].label.render(self.context.language)

    def scale(self, parameter: str) -> int:
        return 1 if PARAMETERS[parameter].kind == "travel" else 100

    def unit(self, parameter: str) -> str:
        units = {
            "share": "%",
            "factor": self.context.t("sensitivity.of_present"),
            "travel": unit_name(self.problem.unit, self.context.language),
        }
        return units[PARAMETERS[parameter].kind]

    def title(self, parameter: str) -> str:
        return f"{self.name(parameter)}, {self.unit(parameter)}"

    def value(self, parameter: str, value: float) -> str:
        if PARAMETERS[parameter].kind == "travel":
            return travel_limit(value, self.problem.unit, self.context.language)
        return f"{short_number(100 * value)}%"

    def tooltip(self, **titles: str) -> list[alt.Tooltip]:
        """A tooltip with the given fields, by title, followed by those of ``point_tips``."""
        t = self.context.t
        common = {
            "count": t("columns.stations"),
            "fewest": t("sensitivity.fewest"),
            "sized": t("brief.invested"),
            "subsidy": t("columns.subsidy"),
        }
        return [alt.Tooltip(f"{field}:N", title=title) for field, title in (titles | common).items()]


def show_tornado(look: Look, bars: pd.DataFrame, stations: int) -> None:
    t = look.context.t
    bars = bars[bars["status"] == "solved"]
    moved = [look.value(name, value) for name, value in zip(bars["parameter"], bars["value"], strict=True)]
    changes = bars["change"].astype(int)
    rows = point_tips(look, bars).assign(
        name=[look.name(name) for name in bars["parameter"]],
        at=moved,
        end=bars["end"],
        change=changes,
        certain=bars["certain"].astype(bool),
        label=[
            f"{at}: {change:+,}" if change else f"{at}: 0" for at, change in zip(moved, changes, strict=True)
        ],
    )
    st.subheader(t("sensitivity.tornado_title", count=stations, year=look.year), anchor=False)
    if len(rows):
        axis = alt.Axis(format=",d", tickMinStep=1, tickCount=7)
        tooltip = look.tooltip(name=t("sensitivity.vary"), at=t("sensitivity.moved_to"))
        chart = tornado(rows, t("sensitivity.change"), axis, look.colour, tooltip)
        show_chart(chart, 70 + 52 * rows["name"].nunique())
        show_tornado_legend(look.context, look.colour)
        st.caption(t("sensitivity.pale_bars"))


def tornado(
    rows: pd.DataFrame, title: str, axis: alt.Axis, colour: str, tooltip: Sequence[alt.Tooltip] = ()
) -> Any:
    """A tornado chart from rows with ``name``, ``end``, ``change``, ``label`` and ``certain``.

    A bar that is not ``certain`` is pale.
    """
    # Room beside the longest bar for its label.
    widest = 1.7 * (rows["change"].abs().max() or 1)
    base = alt.Chart(rows).encode(
        alt.X("change:Q", title=title, scale=alt.Scale(domain=[-widest, widest], nice=False), axis=axis),
        alt.Y(
            "name:N",
            title=None,
            sort=list(dict.fromkeys(rows["name"])),
            axis=alt.Axis(labelLimit=200, labelFlush=False, labelExpr="split(datum.label, ' (')[0]"),
        ),
        alt.YOffset("end:N", sort=["low", "high"]),
        tooltip=list(tooltip),
    )
    colours = alt.Scale(domain=["low", "high"], range=[UNSERVED, colour])
    return alt.layer(
        base.mark_bar().encode(
            alt.Color("end:N", scale=colours, legend=None),
            opacity=alt.condition(alt.datum.certain, alt.value(1), alt.value(0.35)),
        ),
        base.transform_filter(alt.datum.change >= 0).mark_text(align="left", dx=4).encode(text="label:N"),
        base.transform_filter(alt.datum.change < 0).mark_text(align="right", dx=-4).encode(text="label:N"),
    )


def show_tornado_legend(context: Context, colour: str) -> None:
    legend([(UNSERVED, context.t("sensitivity.lowered")), (colour, context.t("sensitivity.raised"))])


def show_heat_map(look: Look, settings: Sequence[Setting], table: pd.DataFrame) -> None:
    t, (across, down) = look.context.t, settings[0]
    # Every value of the grid is listed from the start, so that the cells stay put as others appear.
    labels = {
        name: {each[name]: look.value(name, each[name]) for each in settings} for name in (across, down)
    }
    cells = point_tips(look, table).assign(
        x=table[across].map(labels[across]),
        y=table[down].map(labels[down]),
        stations=table["stations"].astype(float),
    )
    base = alt.Chart(cells).encode(
        alt.X(
            "x:O",
            title=look.title(across),
            scale=alt.Scale(domain=list(labels[across].values())),
            axis=alt.Axis(labelAngle=0, labelFlush=False),
        ),
        alt.Y(
            "y:O",
            title=look.title(down),
            scale=alt.Scale(domain=list(labels[down].values())[::-1]),
            axis=alt.Axis(labelFlush=False),
        ),
        tooltip=look.tooltip(x=look.name(across), y=look.name(down)),
    )
    shade = alt.Color(
        "stations:Q", scale=alt.Scale(range=["#f1f4f8", tints(look.colour, 3)[1]], zero=False), legend=None
    )
    layers = [
        base.transform_filter("!isValid(datum.stations)").mark_rect(color=EARLIER, stroke="white"),
        base.mark_rect(stroke="white").encode(shade),
        base.mark_text(color=INK, fontSize=17, fontWeight="bold", dy=-7).encode(text="count:N"),
        base.mark_text(color=INK, dy=11)
        .transform_filter("isValid(datum.stations)")
        .transform_calculate(floor="'≥ ' + datum.fewest")
        .encode(text="floor:N"),
    ]
    st.subheader(t("sensitivity.stations_in", year=look.year), anchor=False)
    show_chart(alt.layer(*layers), HEIGHT)
    st.caption(t("sensitivity.heat_note"))


def point_tips(look: Look, table: pd.DataFrame) -> pd.DataFrame:
    """The figures of each point of a sweep as text, for tooltips and labels."""
    return pd.DataFrame(
        {
            "count": _texts(table["stations"], number),
            "fewest": _texts(table["station_bound"], number),
            "sized": _texts(table["sized_investment_usd"], look.context.money.about),
            "subsidy": _texts(table["subsidy_usd"], look.context.money.about),
        },
        index=table.index,
    )


def _texts(figures: pd.Series, say: Callable[[float], str]) -> list[str]:
    return ["–" if pd.isna(figure) else say(figure) for figure in figures]
