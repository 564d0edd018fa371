"""What a dataset holds: a map of its places, and where each table comes from."""

import pandas as pd
import streamlit as st

from hrscore.core.dataset import Dataset
from hrscore.models.coverage.demand.units import planned_costs
from hrscore.output.report.colours import EARLIER, INK, NETWORK_COLOURS, UNSERVED
from hrscore.output.report.words import travel
from hrscore.ui.maps.drawing import legend, show_map
from hrscore.ui.maps.layers import dots
from hrscore.ui.state import Context

#: By table: its name, colour and radius in pixels, in the order of drawing.
_PLACES = {
    "areas": ("data.table_areas", EARLIER, 1.5),
    "garages": ("data.table_garages", NETWORK_COLOURS["bus"], 2.5),
    "rest_areas": ("data.table_rest_areas", NETWORK_COLOURS["expressway"], 3),
    "candidates": ("data.table_sites", NETWORK_COLOURS["general"], 2),
    "stations": ("data.table_stations", INK, 3),
    "demand": ("data.table_demand", NETWORK_COLOURS["custom"], 4.5),
    "sites": ("data.table_sites", UNSERVED, 4.5),
}
_KINDS = {
    "observed": ("data.observed", "green"),
    "derived": ("data.derived", "blue"),
    "modelled": ("data.modelled", "orange"),
}
#: A table with more dots than the first is thinned, and with more than the second has no tooltips. The
#: browser would be slow to parse them.
_MOST_DOTS, _MOST_TIPS = 10_000, 1_000


def show_preview(context: Context, dataset: Dataset) -> None:
    tables = {name: dataset.tables[name] for name in _PLACES if name in dataset.tables}
    if "stations" in tables:  # One that serves cars and buses has a row for each.
        tables["stations"] = tables["stations"].drop_duplicates(["name", "lat", "lon"])
    layers, entries = [], []
    for name, table in tables.items():
        title, colour, radius = _PLACES[name]
        drawn = table.iloc[:: len(table) // _MOST_DOTS + 1]
        crowded = len(drawn) > _MOST_TIPS
        tips = None if crowded else _labels(drawn, context.language)
        layers.append(
            dots(
                name,
                drawn["lat"],
                drawn["lon"],
                colour=colour,
                radius=min(radius, 2) if crowded else radius,
                tips=tips,
            )
        )
        key = "data.count_modelled" if _is_modelled(dataset, name) else "data.count"
        entries.append((colour, context.t(key, table=context.t(title), count=len(table))))
    show_map(context, layers, key="data-map", dataset=dataset, height=400)
    legend(entries)
    if any(len(table) >= _MOST_DOTS for table in tables.values()):
        st.caption(context.t("data.thinned"))
    if "travel" in dataset.tables:
        _show_costs(context, dataset)


def _show_costs(context: Context, dataset: Dataset) -> None:
    cost, unit = planned_costs(dataset, context.scenario)
    low, high = (travel(float(end), unit, context.language) for end in (cost.min(), cost.max()))
    st.caption(context.t("data.cost_unit", low=low, high=high))


def _is_modelled(dataset: Dataset, table: str) -> bool:
    return table in dataset.sources and dataset.sources[table].kind == "modelled"


def _labels(table: pd.DataFrame, language: str) -> list[str]:
    columns = [name for name in ("name_en" if language == "en" else "name", "name", "id") if name in table]
    return [next(filter(None, names), "") for names in table[columns].fillna("").itertuples(index=False)]


def show_sources(context: Context, dataset: Dataset) -> None:
    lines = []
    for source in dataset.sources.values():
        title, colour = _KINDS[source.kind]
        lines.append(f"- :{colour}-badge[{context.t(title)}] {context.say(source.note)}")
    st.markdown("\n".join(lines))
