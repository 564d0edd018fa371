"""Tables with titles in words, and numbers with separators."""

from collections.abc import Mapping, Sequence
from itertools import zip_longest

import pandas as pd
import streamlit as st

from hrscore.output.report.words import column_title
from hrscore.ui.state import Context

_ROW_PX = 35


def column_titles(context: Context, *columns: str) -> dict[str, str]:
    return {column: column_title(column, context.language) for column in columns}


def show_table(
    table: pd.DataFrame,
    titles: Mapping[str, str],
    rows: int = 10,
    decimals: Mapping[str, int] | None = None,
    widths_px: Sequence[int] = (),
) -> None:
    """Show the columns that have a title. Shares are drawn as bars. Any without a width fits its cells."""
    shown, columns = table[list(titles)].copy(), {}
    places = {"mean_travel": 1, **(decimals or {})}
    for (name, title), width in zip_longest(titles.items(), widths_px):
        if name in ("share_served", "utilisation"):
            shown[name] *= 100
            columns[name] = st.column_config.ProgressColumn(
                title, format="%.1f%%", min_value=0, max_value=100
            )
        elif pd.api.types.is_numeric_dtype(shown[name]):
            form = f"%,.{places.get(name, 0)}f"
            columns[name] = st.column_config.NumberColumn(title, width=width, format=form)
        else:
            columns[name] = st.column_config.TextColumn(title, width=width)
    height = _ROW_PX * (min(len(shown), rows) + 1) + 3
    st.dataframe(shown, hide_index=True, column_config=columns, height=height, placeholder="–")


def show_list(table: pd.DataFrame, style: str = "") -> None:
    """Show a table of texts. Unlike a data frame's, its cells wrap, so that none is cut off."""
    st.html(f'<div class="hrs-list {style}">{table.to_html(index=False, border=0)}</div>')
