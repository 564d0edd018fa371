"""Modelled rest areas: the paper's number of them, evenly spaced along the routes of expressways.toml."""

import tomllib
from pathlib import Path
from typing import Any

import geopandas as gpd
import pandas as pd
from shapely import MultiLineString, get_coordinates

from hrscore.core.apportion import apportion

REST_AREAS = 193


def route_traffic() -> pd.DataFrame:
    traffic = [(route["name"], route["million_vehicles"] * 1_000_000) for route in _routes()]
    return pd.DataFrame(traffic, columns=["route", "vehicles_per_year"])


def modelled_rest_areas(areas: gpd.GeoDataFrame) -> pd.DataFrame:
    """With no sales to go by, the sites of a route share its traffic equally."""
    routes = _routes()
    lines = [_trace(route, areas) for route in routes]
    counts = apportion(REST_AREAS, [round(line.length) for line in lines])
    rows = [
        {
            "id": f"{route['name_en'].replace(' ', '-')}-{number:02}",
            "name": f"{route['name']} 모형 지점 {number}",
            "name_en": f"{route['name_en']} model site {number}",
            "route": route["name"],
            "sales_weight": 1,
            "geometry": line.interpolate((number - 0.5) / count, normalized=True),
        }
        for route, line, count in zip(routes, lines, counts, strict=True)
        for number in range(1, count + 1)
    ]
    homes = areas[["region", "municipality", "municipality_en", "geometry"]]
    sites = gpd.GeoDataFrame(rows, crs=areas.crs).sjoin_nearest(homes).drop_duplicates("id").to_crs(4326)
    return pd.DataFrame(sites.assign(lat=sites.geometry.y, lon=sites.geometry.x))


def route_lines(areas: gpd.GeoDataFrame) -> list[tuple[str, str, list[Any]]]:
    """Each route's names and its stretches in degrees, for drawing."""
    routes = _routes()
    lines = gpd.GeoSeries([_trace(route, areas) for route in routes], crs=areas.crs).to_crs(4326)
    return [
        (route["name"], route["name_en"], [get_coordinates(part).round(4).tolist() for part in line.geoms])
        for route, line in zip(routes, lines, strict=True)
    ]


def _routes() -> list[dict[str, Any]]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))["route"]


def _trace(route: dict[str, Any], areas: gpd.GeoDataFrame) -> MultiLineString:
    points = areas.drop_duplicates("name", keep=False).set_index("name")["point"]
    return MultiLineString([[points[town].coords[0] for town in stretch] for stretch in route["towns"]])
