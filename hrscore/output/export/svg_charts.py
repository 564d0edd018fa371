"""Charts as inline SVG. They hold numbers only: titles and legends are the page's."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from markupsafe import Markup

from hrscore.core import formatting
from hrscore.output.report import colours

_WIDTH, _HEIGHT = 400, 190
_LEFT, _RIGHT, _TOP, _BOTTOM = 44, 380, 18, 168
#: More years than this have no room for a label each.
_MOST_LABELS = 10


def stations_chart(investment: pd.DataFrame, colour: str) -> Markup:
    """A bar for each year, with the new stations on top of those that stood before."""
    slot = (_RIGHT - _LEFT) / len(investment)
    per_station = (_BOTTOM - _TOP) / max(investment["stations"].max(), 1)
    labelled = -(-len(investment) // _MOST_LABELS)
    marks = [_rule(_BOTTOM)]
    for position, row in enumerate(investment.itertuples()):
        middle, top = _LEFT + slot * (position + 0.5), _BOTTOM - row.stations * per_station
        for count, fill in ((row.stations, colours.EARLIER), (row.new_stations, colour)):
            box = f'x="{middle - 0.3 * slot:.1f}" y="{top:.1f}" width="{0.6 * slot:.1f}"'
            marks.append(f'<rect {box} height="{count * per_station:.1f}" fill="{fill}"/>')
        if position % labelled == 0:
            marks += [
                _text(middle, top - 5, formatting.number(row.stations)),
                _text(middle, _HEIGHT - 6, row.year),
            ]
    return _chart(marks)


def travel_chart(curves: Sequence[pd.DataFrame], strokes: Sequence[str]) -> Markup:
    """A line for each year: the share served against travel."""
    reach = curves[0]["travel"].max()
    marks = []
    for share in np.linspace(0, 1, 5):
        y = _BOTTOM - share * (_BOTTOM - _TOP)
        marks += [_rule(y), _text(_LEFT - 6, y + 4, formatting.percent(share, 0), "end")]
    for part in np.linspace(0, 1, 6):
        marks.append(
            _text(_LEFT + part * (_RIGHT - _LEFT), _HEIGHT - 6, formatting.short_number(part * reach))
        )
    for curve, stroke in zip(curves, strokes, strict=True):
        across, down = np.linspace(_LEFT, _RIGHT, len(curve)), _BOTTOM - curve["share"] * (_BOTTOM - _TOP)
        corners = " ".join(f"{x:.1f},{y:.1f}" for x, y in zip(across, down, strict=True))
        marks.append(f'<polyline points="{corners}" fill="none" stroke="{stroke}" stroke-width="2.2"/>')
    return _chart(marks)


def gains_chart(gains: Sequence[int], colour: str) -> Markup:
    """A bar for each rank of a build order: the vehicles that it adds."""
    slot, most = (_RIGHT - _LEFT) / len(gains), max(*gains, 1)
    labelled = -(-len(gains) // _MOST_LABELS)
    marks = [_rule(_BOTTOM), _rule(_TOP)]
    marks += [
        _text(_LEFT - 6, y + 4, formatting.number(value), "end") for y, value in ((_BOTTOM, 0), (_TOP, most))
    ]
    for position, gain in enumerate(gains):
        height = gain / most * (_BOTTOM - _TOP)
        box = f'x="{_LEFT + slot * (position + 0.1):.2f}" y="{_BOTTOM - height:.1f}" width="{0.8 * slot:.2f}"'
        marks.append(f'<rect {box} height="{height:.1f}" fill="{colour}"/>')
        if position % labelled == 0:
            marks.append(_text(_LEFT + slot * (position + 0.5), _HEIGHT - 6, position + 1))
    return _chart(marks)


def _rule(y: float) -> str:
    return f'<path d="M{_LEFT},{y:.1f}H{_RIGHT}" stroke="{colours.BORDER}" stroke-width="0.6"/>'


def _text(x: float, y: float, text: object, anchor: str = "middle") -> str:
    return Markup('<text x="{:.1f}" y="{:.1f}" text-anchor="{}">{}</text>').format(x, y, anchor, text)


def _chart(marks: list[str]) -> Markup:
    return Markup(f'<svg class="chart" viewBox="0 0 {_WIDTH} {_HEIGHT}">{"".join(marks)}</svg>')
