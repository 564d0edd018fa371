"""The Korea Gas Safety Corporation's list of hydrogen stations, as existing stations on each network."""

from typing import Any

import numpy as np
import pandas as pd

from hrscore.core.arrays import Floats
from hrscore.core.nearest import distances_km
from hrscore.core.texts import message
from hrscore.inputs.columns import equipment, headers
from hrscore.inputs.columns.mapper import Field, Table, find_header, map_columns
from hrscore.inputs.columns.values import read_site_figures, read_years
from hrscore.inputs.columns.words import names_hydrogen_stations
from hrscore.inputs.korea import fuels, networks, operating, placing
from hrscore.inputs.korea.common import numbered_repeats
from hrscore.inputs.reading import Findings, Records, Sheet, find_records, fold
from hrscore.inputs.register.stations import as_of_year
from hrscore.scenario import KOREAN_NETWORKS

_NAME = Field(
    "name",
    "충전소명",
    (r"(수소)?충전소(명|명칭|이름)?",),
    ("(station|site)(name)?|명칭|이름|시설명|업소명|상호명?",),
    shows=names_hydrogen_stations,
)
_USE = Field(
    "use",
    "용도",
    (r"(충전소|사용)?용도",),
    ("purpose",),
    shows=lambda table, at: "연구용" in table.distinct(at),
)
_YEAR = Field(
    "year",
    "구축연도",
    ("(구축|준공|개소|설치|완공)(연도|년도|년|일|일자|년월)",),
    (*headers.OPENED.headers, "buildyear"),
    label_key="opened",
    hint="(구축|준공|개소|설치|완공|개시|개장|개업|오픈|운영시작)(예정)?[연년일]|opendate",
)
FIELDS = (
    _NAME,
    *placing.FIELDS,
    _YEAR,
    *operating.FIELDS,
    _USE,
    fuels.FUEL,
    *networks.FIELDS,
    headers.CAPACITY,
    *equipment.FIELDS,
    equipment.SIZE,
    equipment.PRICE,
)
#: The columns of a list that the paper's networks do without.
_FOR_THE_REGISTER = ["as_of_year", "buses_too", "route", "serves", "address", "liquid", *equipment.RANGES]
_REST_AREA_KM = 2.0
_NAMED_REST_AREA_KM = 30.0


def find_stations(sheet: Sheet) -> Records | None:
    """By the publishers' headers, or else as places that are mostly named as hydrogen stations."""
    if (records := find_published(sheet)) is not None:
        return records
    table = map_columns(find_header(sheet, FIELDS, {}), "stations", (_NAME, *placing.FIELDS), {})
    is_list = "name" in table.columns and (table.is_located or "address" in table.columns)
    return table if is_list and names_hydrogen_stations(table, table.at["name"]) else None


def find_published(sheet: Sheet) -> Records | None:
    """A name and coordinates alone could be a user's own table of sites."""
    return find_records(sheet, _NAME.pattern, "|".join((*placing.ADDRESS, _USE.pattern, _YEAR.pattern)))


def read_stations(records: Table) -> pd.DataFrame:
    """The open, public hydrogen stations: id, name, network, year (0 where the list gives none) and place.

    The columns ``route``, ``buses_too``, ``serves``, ``address`` and those of the equipment are there only
    where the list has them.
    """
    records = records.select(fuels.hydrogen_rows(records))
    served, years = networks.served_networks(records), read_years(records, "year")
    rows = pd.DataFrame({"name": records.texts("name"), "year": years, "network": served["network"]})
    # A list saved by release 0.1.0 has a year but no ``opened``: its stations all stand from the start.
    rows = rows.assign(opened=years, **read_site_figures(records), **equipment.read_equipment(records))
    use = pd.Series(records.texts("use"), dtype="str").str.lower()
    research = use.str.contains("연구|시험|실증|research") & ~use.str.contains("상업|commercial|public")
    records.findings.note_names("left_out", "korea.research_stations", rows["name"][research])
    rows = rows[~research]
    states = operating.states(records, rows["name"])
    records.findings.note_names("flagged", "korea.coming_stations", rows["name"][states == "planned"])
    rows = placing.placed_rows(records, rows[states != "closed"])
    if rows.empty and (states != "closed").any():
        raise records.error("korea.no_station_placed")
    twice = rows.duplicated(["name", "lat", "lon"])
    records.findings.note_names("flagged", "korea.repeated_stations", rows["name"][twice])
    records.findings.note_names("matched", "korea.stations_read", rows["name"], rows=len(records))
    addresses = [next(filter(None, cells), "") for cells in zip(*records.all_texts("address"), strict=True)]
    more = served.assign(address=addresses).loc[rows.index, ["route", "buses_too", "serves", "address"]]
    more = more.loc[:, more.astype(bool).any()]
    return rows.assign(id=numbered_repeats(rows["name"].replace("", "충전소"))).join(more)


def standing_stations(
    listed: pd.DataFrame, rest_areas: pd.DataFrame, real_rest_areas: bool, findings: Findings
) -> pd.DataFrame:
    """The stations built by the list's ``as_of_year`` (0 for all), each with the id of its site.

    One that serves cars and buses has a row on each of its two networks, whose ids are apart.
    """
    last_year = as_of_year(listed)
    later = listed["year"] > (last_year or np.inf)
    findings.note_names("left_out", "korea.later_stations", listed["name"][later], year=last_year)
    if last_year:
        findings.note_names("flagged", "korea.undated_stations", listed["name"][listed["year"] == 0])
    listed = listed[~later].reset_index(drop=True)
    stations = listed.drop(columns=_FOR_THE_REGISTER, errors="ignore")
    stations = placing.with_precision_in_names(stations).assign(route="")
    if "opened" in stations:
        findings.note_names("matched", "korea.dated_stations", stations["name"][stations["opened"] > 0])
    if "buses_too" in listed:
        shared = stations[listed["buses_too"]].assign(network="bus")
        findings.note_names("flagged", "korea.shared_stations", listed["name"][listed["buses_too"]])
        # Its own capacity is a number of cars, so for buses it follows the scenario.
        stations = pd.concat([stations, shared.assign(capacity=0)[stations.columns]], ignore_index=True)
    for row in stations.index[stations["network"] == "expressway"]:
        named = listed.at[row, "route"] if "route" in listed else ""
        for column, value in _on_expressway(stations.loc[row], named, rest_areas, real_rest_areas).items():
            stations.loc[row, column] = value
    idle = (stations["network"] == "expressway") & ~stations["route"].isin(rest_areas["route"])
    with_routes = stations["route"] + ": " + stations["id"]
    findings.note_names("flagged", "korea.route_without_demand", with_routes[idle])
    counts = {network: int((stations["network"] == network).sum()) for network in KOREAN_NETWORKS}
    findings.note("matched", message("korea.standing_stations", **counts), len(listed))
    return stations


def _on_expressway(station: pd.Series, named: str, rest_areas: pd.DataFrame, real: bool) -> dict[str, Any]:
    """A station's route, and the id and place of the real rest area that it stands at, if there is one."""
    on_route = rest_areas[rest_areas["route"] == named]
    among = on_route if len(on_route) else rest_areas
    site, at_site = _rest_area_of(station, among)
    if at_site and real:
        # The list of rest areas may file a branch or a private stretch under the route that it joins.
        return {**among.iloc[site][["id", "lat", "lon", "route"]], "precision": "rest_area"}
    return {"route": named or among["route"].iat[site]}


def _rest_area_of(station: pd.Series, rest_areas: pd.DataFrame) -> tuple[int, bool]:
    """The rest area that a station is named after, or else the nearest; and whether it stands there."""
    km = distances_km(station["lat"], station["lon"], rest_areas["lat"], rest_areas["lon"])
    name, exact, matches = fold(station["id"]), station["precision"] == "exact", []
    for row, length in rest_areas_named_in(name, km, rest_areas["name"], exact).items():
        place, direction = _place_and_direction(rest_areas["name"].iat[row])
        # The longer name first: 안성맞춤 before 안성. Then the side of the road.
        matches.append((-length, direction not in name.partition(place)[2], km[row], row))
    if matches:
        return min(matches)[-1], True
    return int(km.argmin()), exact and km.min() <= _REST_AREA_KM


def rest_areas_named_in(name: str, km: Floats, rest_areas: pd.Series, exact: bool) -> dict[int, int]:
    """The positions of the near rest areas that a station is named after, each with its name's length.

    ``km`` is the distance to each, which may be longer if the station's place is not ``exact``.
    """
    near = np.flatnonzero(km <= (_REST_AREA_KM if exact else _NAMED_REST_AREA_KM)).tolist()
    places = {row: _place_and_direction(rest_areas.iat[row])[0] for row in near}
    return {row: len(place) for row, place in places.items() if place and place in fold(name)}


def _place_and_direction(rest_area: str) -> tuple[str, str]:
    place, _, direction = rest_area.partition("(")
    return fold(place).removesuffix("휴게소"), fold(direction)
