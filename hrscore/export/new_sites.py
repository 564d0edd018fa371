"""The sites that get a station in one period, as the brief lists them."""

from typing import NamedTuple

import pandas as pd

from hrscore.inputs.korea.provinces import region_name
from hrscore.problem import Problem
from hrscore.report import words
from hrscore.texts import message


class NewSite(NamedTuple):
    name: str
    stations: int
    had_a_station: bool


class RegionSites(NamedTuple):
    region: str
    stations: int
    #: By municipality, which is "" in own data.
    towns: dict[str, list[NewSite]]


def new_sites(problem: Problem, stations: pd.DataFrame, language: str) -> list[RegionSites]:
    """From a ``station_table``. A municipality is named once, in front of its sites."""
    names, groups = words.place_names(problem.sites, language), []
    by_region = dict(iter(stations[stations["new"] > 0].groupby("region")))
    for region in dict.fromkeys([*problem.points.regions, *problem.sites.regions]):
        if region not in by_region:
            continue
        towns: dict[str, list[NewSite]] = {}
        for row in by_region[region].itertuples():
            town = words.town_name(region, row.municipality, row.municipality_en, language)
            name = (
                names[row.site].removeprefix(f"{town} ").removesuffix(f", {town}")
                if town
                else names[row.site]
            )
            towns.setdefault(town, []).append(NewSite(name, row.new, row.stations > row.new))
        title = region_name(region, language) or message("brief.no_region").render(language)
        groups.append(RegionSites(title, int(by_region[region]["new"].sum()), towns))
    return groups
