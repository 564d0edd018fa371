"""The names on maps of Korea, the most important first."""

import tomllib
from collections.abc import Iterator
from pathlib import Path

import geopandas as gpd
import numpy as np
import shapely
from shapely.ops import polylabel

from hrscore.geography.atlas.features import Label, LabelKind
from hrscore.inputs.korea.provinces import PROVINCES
from scripts.atlas_data.korea_land import islands
from scripts.korea_data.census import point_inside

#: How far a listed point may lie from its island.
ISLAND_WITHIN_M = 500


def labels(land: gpd.GeoSeries, areas: gpd.GeoDataFrame) -> list[Label]:
    areas = areas.assign(city=areas["municipality"].str.split().str[0])
    is_district = areas["municipality"].str.endswith("구")
    provinces = [
        _label(PROVINCES[region].short_name, region, "province", land, rows, "")
        for (region,), rows in _by_population(areas, ["region"])
    ]
    cities = [
        _label(city, _city_in_english(rows), "city", land, rows, city)
        for (region, city), rows in _by_population(areas, ["region", "city"])
        if not city.endswith("구") and region != "Sejong"
    ]
    districts = [
        _label(name.split()[-1], rows["municipality_en"].iat[0].split(",")[0], "district", land, rows, name)
        for (_, name), rows in _by_population(areas[is_district], ["region", "municipality"])
    ]
    first, others = _islands(land)
    ranked = [*first, *provinces, *cities, *others, *districts]
    return [label._replace(rank=rank) for rank, label in enumerate(ranked)]


def _by_population(
    areas: gpd.GeoDataFrame, keys: list[str]
) -> Iterator[tuple[tuple[str, ...], gpd.GeoDataFrame]]:
    return iter(sorted(areas.groupby(keys), key=lambda group: -group[1]["population"].sum()))


def _city_in_english(rows: gpd.GeoDataFrame) -> str:
    """Cheongju, but Gwangju-si and Jeju-si, which would pass for provinces."""
    name = rows["municipality_en"].iat[0].split(", ")[-1]
    short = name.rsplit("-", 1)[0]
    return name if short in PROVINCES else short


def _label(
    korean: str,
    english: str,
    kind: LabelKind,
    land: gpd.GeoSeries,
    areas: gpd.GeoDataFrame,
    municipality: str,
) -> Label:
    """Well inside the piece of land where most of the people live."""
    region = areas["region"].iat[0]
    whole = land[region][areas["municipality"].unique()].union_all()
    home = max(
        shapely.get_parts(whole), key=lambda piece: areas["population"][areas["point"].within(piece)].sum()
    )
    lon, lat = _in_degrees(polylabel(home.simplify(100), 100), land)
    return Label(korean, english, lon, lat, kind, 0, _width_km(whole), region, municipality)


def _islands(land: gpd.GeoSeries) -> tuple[list[Label], list[Label]]:
    listed = tomllib.loads(Path(__file__).with_name("named_islands.toml").read_text(encoding="utf-8"))
    pieces = islands(land).iloc[1:]
    first: list[Label] = []
    others: list[Label] = []
    for english, entry in listed.items():
        point = gpd.GeoSeries.from_xy([entry["lon"]], [entry["lat"]], crs=4326).to_crs(land.crs).iat[0]
        piece = pieces[pieces.distance(point).idxmin()]
        region, municipality = land.distance(point).idxmin()
        if piece.distance(point) > ISLAND_WITHIN_M or municipality != entry["municipality"]:
            raise SystemExit(
                f"{english} is not an island of {entry['municipality']} in the census boundaries"
            )
        lon, lat = _in_degrees(point_inside(piece), land)
        label = Label(entry["name"], english, lon, lat, "island", 0, _width_km(piece), region, municipality)
        (first if entry.get("first") else others).append(label)
    return first, others


def _in_degrees(point: shapely.Point, land: gpd.GeoSeries) -> list[float]:
    return gpd.GeoSeries([point], crs=land.crs).to_crs(4326).get_coordinates().round(4).iloc[0].tolist()


def _width_km(shape: shapely.Geometry) -> float:
    return round(float(np.sqrt(shape.area)) / 1000, 1)
