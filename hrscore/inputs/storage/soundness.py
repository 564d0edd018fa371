"""Checks on saved data before it is used, since a saved file may have been edited or truncated."""

from collections.abc import Iterator, Mapping
from itertools import chain
from typing import Any

import pandas as pd

from hrscore.core.cost_settings import MAX_COST_FACTOR
from hrscore.core.dataset import ROAD_TABLES, Dataset
from hrscore.core.places import UNLIMITED
from hrscore.inputs.columns import equipment
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.inputs.reading.limits import MAX_PLACES
from hrscore.inputs.register.lists import MATCHES, list_names
from hrscore.inputs.register.stations import SALES
from hrscore.inputs.tables.fields import is_weight, year_of
from hrscore.inputs.tables.network import LINKS, MAX_TRIPS, SITES, TRIPS
from hrscore.inputs.tables.places import MAX_SPEED_KMH
from hrscore.inputs.tables.stations import MAX_EXISTING
from hrscore.inputs.tables.travel.costs import MAX_COST, NO_UNIT, UNITS
from hrscore.inputs.tables.vehicles import MAX_DEMAND, MAX_WEIGHT
from hrscore.scenario import MAX_CAPACITY, MAX_KM, MAX_YEARS

Tables = Mapping[str, pd.DataFrame]

_TEXTS = (
    *("id", "name", "name_en", "region", "municipality", "municipality_en"),
    *("route", "direction", "network", "address"),
)
_RANGES = {
    "lat": (-90, 90),
    "lon": (-180, 180),
    "speed_kmh": (1e-9, MAX_SPEED_KMH),
    "existing": (0, MAX_EXISTING),
    "max_stations": (0, UNLIMITED),
    "capacity": (0, MAX_CAPACITY),
    "opened": (0, 9999),
    "cost_factor": (0, MAX_COST_FACTOR),
    "cost": (0, MAX_COST),
    "complete_to": (0, MAX_COST),
    "days": (1, 366),
    "post_km": (0, 1e9),
    "length_km": (0, MAX_KM),
    "car": (0, 1e15),
    "truck": (0, 1e15),
    "kg": (0, 1e15),
    "car_fills": (0, 1e15),
    "heavy_fills": (0, 1e15),
    **equipment.RANGES,
}
_MAY_BE_BLANK = {"cost_factor", "car_fills", "heavy_fills", *equipment.RANGES}
_WORDS = {"serves": ("", "car", "bus", "both"), "vehicle": ("car", "bus")}
_FLAGS = ("liquid", "buses_too", "same")
_OWN_COLUMNS = {
    "demand": {"id": "O", "lat": "f", "lon": "f"},
    "sites": {"id": "O", "lat": "f", "lon": "f"},
    "travel": {"demand_id": "O", "site_id": "O", "cost": "f"},
}
#: The Korean tables that only official files bring.
_ADDED_COLUMNS = {
    "stations": {"id": "O", "network": "O", "lat": "f", "lon": "f"},
    "candidates": {"id": "O", "lat": "f", "lon": "f"},
    "hydrogen": {"region": "O", "municipality": "O", "vehicles": "i"},
    "official_centre_lines": {"route": "O", "post_km": "f", "lat": "f", "lon": "f"},
    "official_interchanges": {"name": "O", "lat": "f", "lon": "f"},
    "official_tollgate_trips": {"from_gate": "O", "to_gate": "O", "car": "f", "truck": "f"},
}
_ROAD_COLUMNS = {
    "road_ranges": {"network": "O", "unit": "O", "complete_to": "f"},
    "road_places": {"network": "O", "role": "O", "lat": "f", "lon": "f"},
    "road_pairs": {"point": "i", "site": "i", "cost": "f"},
}
_NETWORK_COLUMNS = {
    LINKS: {"from": "O", "to": "O", "length_km": "f", "oneway": "b"},
    TRIPS: {"from": "O", "to": "O"},
    SITES: {"id": "O", "name": "O", "existing": "i"},
}
_LIST_COLUMNS = {
    **dict.fromkeys(("id", "name", "network", "region", "municipality", "municipality_en", "precision"), "O"),
    **{"lat": "f", "lon": "f", "year": "i", "as_of_year": "i"},
}
_REGISTER_COLUMNS = {
    MATCHES: {"list": "i", "name": "O", "station": "O", "state": "O", "km": "f", "same": "b"},
    SALES: {"name": "O", "address": "O", "year": "i", "month": "i", "days": "i"}
    | dict.fromkeys(("kg", "car_fills", "heavy_fills"), "f"),
}


def first_fault(dataset: Dataset) -> str | None:
    """The table or column that cannot be planned on, if there is one."""
    tables = dataset.tables
    faults = _own_faults(tables) if "demand" in tables else _korean_faults(tables)
    fault = next(chain(faults, _road_faults(tables), _register_faults(tables), _network_faults(tables)), None)
    if dataset.travel_unit not in (NO_UNIT, *UNITS):
        return "travel_unit"
    return fault or (None if _are_outlines(dataset.outlines) else "outlines")


def _own_faults(tables: Tables) -> Iterator[str]:
    for name, kinds in _OWN_COLUMNS.items():
        if name in tables:
            yield from _table_faults(name, tables[name], kinds, located="travel" not in tables)
    points = tables["demand"]
    sites = tables.get("sites", points)
    years = [column for column in points if column.startswith("demand_")]
    if not 0 < len(years) <= MAX_YEARS:
        yield "demand"
    for column in years:
        if (
            not year_of(column)
            or points[column].dtype.kind != "i"
            or not points[column].between(0, MAX_DEMAND).all()
        ):
            yield f"demand.{column}"
    for column in filter(is_weight, points):
        if points[column].dtype.kind not in "if" or not points[column].between(0, MAX_WEIGHT).all():
            yield f"demand.{column}"
    if "existing" in sites and (sites["existing"] > sites.get("max_stations", UNLIMITED)).any():
        yield "sites"
    if "travel" in tables:
        travel = tables["travel"]
        known = travel["demand_id"].isin(points["id"]) & travel["site_id"].isin(sites["id"])
        if not known.all() or travel.duplicated(["demand_id", "site_id"]).any():
            yield "travel"


def _korean_faults(tables: Tables) -> Iterator[str]:
    bundled = bundled_dataset().tables
    for name, model in bundled.items():
        kinds = {column: dtype.kind for column, dtype in model.dtypes.items()}
        yield from _table_faults(name, tables[name], kinds) if name in tables else [name]
    for name in _ADDED_COLUMNS.keys() & tables.keys():
        yield from _column_faults(name, tables[name], _ADDED_COLUMNS[name])
    if "candidates" in tables and not tables["candidates"]["id"].is_unique:
        yield "candidates"
    for name in (*bundled, *tables.keys() & {"hydrogen"}):
        if "region" in tables[name] and not tables[name]["region"].isin(bundled["provinces"]["region"]).all():
            yield f"{name}.region"
    if not tables["rest_areas"]["route"].isin(tables["routes"]["route"]).all():
        yield "rest_areas.route"


def _road_faults(tables: Tables) -> Iterator[str]:
    if not tables.keys() & ROAD_TABLES:
        return
    for name, kinds in _ROAD_COLUMNS.items():
        yield from _column_faults(name, tables[name], kinds) if name in tables else [name]
    ranges, places, pairs = (tables[name] for name in ROAD_TABLES)
    units = ranges["network"].map(lambda network: "km" if network in ("expressway", "bus") else "min")
    if not (ranges["network"].is_unique and (ranges["unit"] == units).all()):
        yield "road_ranges"
    if places.duplicated().any():
        yield "road_places"
    if pairs.duplicated(["point", "site"]).any() or (pairs[["point", "site"]] >= len(places)).any(axis=None):
        yield "road_pairs"


def _register_faults(tables: Tables) -> Iterator[str]:
    for name in list_names(tables):
        yield from _column_faults(name, tables[name], _LIST_COLUMNS)
    for name in _REGISTER_COLUMNS.keys() & tables.keys():
        yield from _column_faults(name, tables[name], _REGISTER_COLUMNS[name])


def _network_faults(tables: Tables) -> Iterator[str]:
    """Of a user's own links, trips and sites."""
    if not tables.keys() & _NETWORK_COLUMNS:
        return
    for name, kinds in _NETWORK_COLUMNS.items():
        yield from _column_faults(name, tables[name], kinds) if name in tables else [name]
    links, trips, sites = (tables[name] for name in _NETWORK_COLUMNS)
    nodes = {*links["from"], *links["to"]}
    if not {*trips["from"], *trips["to"], *sites["id"]} <= nodes or not sites["id"].is_unique:
        yield LINKS
    for column in trips.columns.drop(["from", "to"]):
        is_count = trips[column].dtype.kind == "f" and trips[column].between(0, MAX_TRIPS).all()
        if not (is_count and (column == "trips" or year_of(column, "trips"))):
            yield f"{TRIPS}.{column}"
    if not 0 < len(trips.columns) - 2 <= MAX_YEARS:
        yield TRIPS


def _table_faults(
    name: str, table: pd.DataFrame, kinds: Mapping[str, str], located: bool = True
) -> Iterator[str]:
    yield from _column_faults(name, table, kinds, located)
    if table.empty or ("id" in table and (len(table) > MAX_PLACES or not table["id"].is_unique)):
        yield name


def _column_faults(
    name: str, table: pd.DataFrame, kinds: Mapping[str, str], located: bool = True
) -> Iterator[str]:
    usual = {
        column: "O" if column in _TEXTS else "b" for column in table.columns.intersection(_TEXTS + _FLAGS)
    }
    for column, kind in (usual | dict(kinds)).items():
        if column not in table or not _is_of_kind(table[column], kind, complete=column in kinds):
            yield f"{name}.{column}"
    for column in table.columns.intersection(list(_RANGES)):
        may_be_blank = column in _MAY_BE_BLANK or (column in ("lat", "lon") and not located)
        values = table[column].dropna() if may_be_blank else table[column]
        if values.dtype.kind not in "if" or not values.between(*_RANGES[column]).all():
            yield f"{name}.{column}"
    for column in table.columns.intersection(list(_WORDS)):
        if not table[column].isin(_WORDS[column]).all():
            yield f"{name}.{column}"


def _is_of_kind(values: pd.Series, kind: str, complete: bool) -> bool:
    """Whether a column is of a kind: O for text, b for a flag, i for a count or a weight, f for a number."""
    if kind == "b":
        return values.dtype.kind == "b"
    if kind == "O":
        return values.dtype.kind == "O" and not (complete and values.isna().any())
    return values.dtype.kind in "if" and (kind == "f" or values.between(0, 10**15).all())


def _are_outlines(outlines: Any) -> bool:
    match outlines:
        case {"type": "FeatureCollection", "features": [*features]}:
            return all(map(_is_outline, features))
    return outlines is None


def _is_outline(feature: Any) -> bool:
    match feature:
        case {"properties": {"region": str()}, "geometry": {"type": kind, "coordinates": coordinates}}:
            return kind in ("Polygon", "MultiPolygon") and _nests(coordinates, 3 if kind == "Polygon" else 4)
    return False


def _nests(value: Any, depth: int) -> bool:
    if depth == 0:
        return isinstance(value, int | float) and abs(value) <= 180
    right_size = isinstance(value, list) and (len(value) == 2 if depth == 1 else len(value) > 0)
    return right_size and all(_nests(item, depth - 1) for item in value)
