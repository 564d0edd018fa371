"""The strip diagram: each carriageway as a bar in the direction of travel, cut at its stations."""

from collections.abc import Iterator, Sequence
from typing import Any

from hrscore.analysis.corridors.gaps import Gaps, Stretch
from hrscore.core.formatting import number, short_number
from hrscore.output.report.colours import BORDER, CLOSED, INK, LOST, NEW
from hrscore.output.report.gap_words import carriageway, end_names
from hrscore.ui.maps.drawing import legend
from hrscore.ui.state import Context
from hrscore.ui.widgets.charts import field, show_spec

_ROW_PX, _AXIS_PX = 25, 110
#: A stretch has its length written on it if it takes this share of the chart's width.
_LABELLED = 0.07


def show_strips(
    context: Context, gaps: Gaps, stretches: Sequence[Stretch], closed: Sequence[Stretch]
) -> None:
    """The stretches come in the order of their rows."""
    t, language, expressways = context.t, context.language, gaps.expressways
    ways = list(dict.fromkeys((each.section, each.side) for each in stretches))
    labels = [carriageway(expressways, *way).render(language) for way in ways]
    # Two sections of one route may lead to the same city. Invisible spaces keep their rows apart.
    rows = {
        way: label + "\u200b" * labels[:at].count(label)
        for at, (way, label) in enumerate(zip(ways, labels, strict=True))
    }
    widest = max(expressways.sections[section].length_km for section, _ in ways)
    bars, marks = [], []
    for stretch in stretches:
        length, row = expressways.sections[stretch.section].length_km, rows[stretch.section, stretch.side]
        start, end = (name.render(language) for name in end_names(expressways, stretch))
        tip = t("corridors.tip", start=start, end=end, km=number(stretch.km))
        colour = LOST if stretch.km > gaps.settings.max_gap_km else CLOSED if stretch in closed else BORDER
        for a, b in _pieces(stretch, length):
            text = number(stretch.km) * (b - a >= _LABELLED * widest)
            bars.append(
                {"row": row, "a": a, "b": b, "mid": (a + b) / 2, "text": text, "colour": colour, "tip": tip}
            )
        if stretch.end:
            tip = t("corridors.tip_station", station=end, km=number(stretch.km_if_end_fails or 0))
            colour = INK if stretch.end.stations else NEW
            marks.append({"row": row, "a": [*_pieces(stretch, length)][-1][1], "colour": colour, "tip": tip})
    x = field("a", "quantitative", t("corridors.axis"), scale={"domain": [0, widest], "nice": False})
    paint = {"color": field("colour", "nominal", scale=None), "tooltip": {"field": "tip"}}
    layers: list[dict[str, Any]] = [
        {"mark": {"type": "rule", "strokeWidth": 6}, "encoding": {"x": x, "x2": {"field": "b"}, **paint}},
        {
            "mark": {"type": "text", "dy": -10, "fontSize": 11},
            "encoding": {"x": x | {"field": "mid"}, "text": {"field": "text"}},
        },
        {
            "data": {"values": marks},
            "mark": {"type": "circle", "size": 110, "opacity": 1, "stroke": "white"},
            "encoding": {"x": x, **paint},
        },
    ]
    y = field(
        "row",
        "nominal",
        scale={"domain": list(rows.values()), "padding": 0.9},
        axis={"ticks": False, "labelLimit": 260, "labelOverlap": False},
    )
    show_spec(
        {"data": {"values": bars}, "encoding": {"y": y}, "layer": layers}, _AXIS_PX + _ROW_PX * len(rows)
    )
    limit = short_number(gaps.settings.max_gap_km)
    entries = [(LOST, t("corridors.legend_too_long", limit=limit), "line")]
    entries += [(CLOSED, t("corridors.legend_closed"), "line")] * bool(closed)
    legend([*entries, t("corridors.legend_figures")])


def _pieces(stretch: Stretch, length_km: float) -> Iterator[tuple[float, float]]:
    """On a ring, a stretch that passes the first km post is drawn in two."""
    end = stretch.from_km + stretch.km
    yield stretch.from_km, min(end, length_km)
    if end > length_km + 0.01:
        yield 0, end - length_km
