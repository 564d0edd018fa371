"""Stations, investment and subsidy along the range of one setting."""

from collections.abc import Sequence
from dataclasses import dataclass

import altair as alt
import pandas as pd
import streamlit as st

from hrscore.analysis.studies.parameters import Setting
from hrscore.output.report.colours import EARLIER, MUTED, tints
from hrscore.ui.maps.drawing import legend
from hrscore.ui.views.sensitivity.charts import HEIGHT, Look, point_tips
from hrscore.ui.widgets.charts import show_chart

_PRICE_RANGE = tints(EARLIER, 2)[0]
#: The text key of each cost curve's title, by its column in a sweep's table without "_usd".
_BY_SIZE = {"sized_investment": "sensitivity.sized_by", "subsidy": "sensitivity.subsidy_in"}


@dataclass(frozen=True)
class _Curves:
    """What all the curves share."""

    look: Look
    parameter: str
    solved: pd.DataFrame
    #: On the horizontal axis: its two ends, and the scenario's own value if that lies between them.
    ends: list[float]
    present: list[float]

    def show(self, title: str, figure: str, band: tuple[str, str], shade: str) -> None:
        """One column of the table as a line, and the space between two others as a band."""
        look, name, solved = self.look, self.parameter, self.solved
        unit, is_money = look.context.money.large_unit, figure.endswith("_usd")
        found, low, high = (
            solved[column].astype(float) / (unit.usd if is_money else 1) for column in (figure, *band)
        )
        points = point_tips(look, solved).assign(
            x=solved[name] * look.scale(name),
            at=[look.value(name, each) for each in solved[name]],
            y=found,
            low=low,
            high=high,
        )
        x = alt.X("x:Q", title=look.title(name), scale=alt.Scale(domain=self.ends, nice=False, padding=12))
        axis = alt.Axis(format=",~f") if is_money else alt.Axis(format=",d", tickMinStep=1)
        y, top = (alt.Y(f"{field}:Q", title=None, axis=axis) for field in ("y", "high"))
        base = alt.Chart(points).encode(x)
        layers = [
            base.mark_area(color=shade, opacity=0.7).encode(top, alt.Y2("low:Q")),
            alt.Chart(pd.DataFrame({"x": self.present})).mark_rule(color=MUTED, strokeDash=[4, 4]).encode(x),
            base.mark_line(color=look.colour).encode(y),
            base.mark_circle(color=look.colour, size=80, opacity=1).encode(
                y, tooltip=look.tooltip(at=look.name(name))
            ),
            base.mark_text(dy=-13).encode(y, alt.Text("y:Q", format=",.3~r" if is_money else ",d")),
        ]
        st.subheader(look.context.t(title, year=look.year, unit=unit.name), anchor=False)
        show_chart(alt.layer(*layers), HEIGHT)


def show_curves(look: Look, settings: Sequence[Setting], table: pd.DataFrame) -> None:
    t, (name,) = look.context.t, settings[0]
    solved = table[table["status"] == "solved"]
    ends = [settings[end][name] * look.scale(name) for end in (0, -1)]
    present = look.present[name] * look.scale(name)
    curves = _Curves(look, name, solved, ends, [present] if ends[0] <= present <= ends[1] else [])

    proven, (left, right) = tints(look.colour, 2)[0], st.columns(2, gap="large")
    with left:
        curves.show("sensitivity.stations_in", "stations", ("station_bound", "stations"), proven)
        marked = [(MUTED, t("sensitivity.present"), "ring")] if curves.present else []
        legend([(look.colour, t("sensitivity.best_found")), (proven, t("sensitivity.band")), *marked])
    if solved["sized_investment_usd"].notna().any():
        places = right, st.columns(2, gap="large")[0]
        for place, (figure, title) in zip(places, _BY_SIZE.items(), strict=True):
            with place:
                curves.show(title, f"{figure}_usd", (f"{figure}_low_usd", f"{figure}_high_usd"), _PRICE_RANGE)
                legend([(_PRICE_RANGE, t("sensitivity.price_range"))])
