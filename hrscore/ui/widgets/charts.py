"""The look that all charts share."""

from typing import TYPE_CHECKING, Any

import streamlit as st

from hrscore.output.report.colours import INK, MUTED

if TYPE_CHECKING:  # Altair takes over 20 MB, which the pages that draw no such chart do without.
    import altair as alt

_LABELS = {"labelFontSize": 13, "titleFontSize": 13, "labelColor": INK, "titleColor": MUTED}
_CONFIG = {
    "axis": {**_LABELS, "titleFontWeight": "normal", "gridColor": "#e6ebf0", "labelLimit": 200},
    "legend": {**_LABELS, "orient": "top", "labelLimit": 300},
    "text": {"fontSize": 13, "color": INK},
}


def show_chart(chart: "alt.Chart | alt.LayerChart | alt.FacetChart", height: int) -> None:
    """Draw an Altair chart across the full width."""
    styled: Any = chart.properties(height=height, config=_CONFIG)
    st.altair_chart(styled, width="stretch")


def field(name: str, kind: str, title: str | None = None, **settings: Any) -> dict[str, Any]:
    """An encoding in a Vega-Lite specification."""
    return {"field": name, "type": kind, "title": title, **settings}


def show_spec(spec: dict[str, Any], height: int) -> None:
    """Draw a Vega-Lite specification. Altair takes tens of milliseconds a chart, too long for a busy page."""
    st.vega_lite_chart(spec={**spec, "height": height, "config": _CONFIG}, width="stretch")
