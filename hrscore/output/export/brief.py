"""A printable brief: one HTML file with maps, charts and assumptions, and nothing to fetch."""

from collections.abc import Iterator
from functools import partial
from itertools import groupby
from typing import Any, NamedTuple

import pandas as pd

from hrscore.analysis import metrics
from hrscore.analysis.costs import NetworkCosts
from hrscore.analysis.costs.network import sum_works
from hrscore.analysis.metrics.arrays import demand_in
from hrscore.core import formatting
from hrscore.core.texts import message
from hrscore.inputs.korea.provinces import region_name
from hrscore.models.coverage.problem import Problem
from hrscore.output.export import svg_charts, svg_map
from hrscore.output.export.cost_tables import costs_of
from hrscore.output.export.html_pages import render_page
from hrscore.output.export.network_map import NetworkSheet, map_credit
from hrscore.output.export.notes import cost_rows, provenance, source_rows, warning_rows
from hrscore.output.export.svg_map import PlanMaps
from hrscore.output.report import colours, words
from hrscore.output.report.cost_words import backstop_sentence, work_name
from hrscore.output.report.describe import settings_in_words
from hrscore.output.report.money import Money
from hrscore.output.report.shading import SHADES, Shading
from hrscore.output.report.travel_words import real_travel, travel_phrases
from hrscore.output.report.verified import VerifiedResult
from hrscore.plan import Plan
from hrscore.scenario import NetworkName

#: The table by region shows the first and last years and, up to this number, some between.
_MOST_YEARS = 5


class NewSite(NamedTuple):
    name: str
    stations: int
    had_a_station: bool


class RegionSites(NamedTuple):
    region: str
    stations: int
    #: By municipality, which is "" in own data.
    towns: dict[str, list[NewSite]]


def brief(verified: VerifiedResult, language: str = "en") -> bytes:
    settings = settings_in_words(verified.scenario, verified.problems, language)
    maps, sheet = PlanMaps.of(verified.dataset), NetworkSheet.of(verified.dataset, language)
    years = sorted({plan.year for _, plan in verified.each_plan()})
    credit = (
        [(message("printed.maps").render(language), map_credit(verified.dataset, language))] if maps else []
    )
    money = Money.of(verified.scenario.costs, language)
    costs = _cost_sections(verified, maps, money)
    return render_page(
        "brief.html",
        language,
        name=verified.name,
        column=partial(words.column_title, language=language),
        money=money,
        cost_notes=[note for _, note in cost_rows(verified, language)],
        discount_rate=verified.scenario.costs.discount_rate,
        words=words,
        formatting=formatting,
        map_size=(svg_map.WIDTH, svg_map.HEIGHT),
        grounds=maps and sheet and maps.definitions(language, _last_stations(verified)) + sheet.definitions(),
        figures=[
            sheet.figure(verified.problems, verified.solutions, year, reuse=True) for year in years if sheet
        ],
        networks=[
            _network(verified, network, maps, language) | {"costs": costs[network]}
            for network in verified.solutions
        ],
        missing=[
            words.network_name(name, language)
            for name in verified.scenario.networks
            if name not in verified.solutions
        ],
        settings=[(group, list(rows)) for group, rows in groupby(settings, lambda setting: setting.group)],
        warnings=len(verified.dataset.warnings),
        notes=[
            *warning_rows(verified.dataset, language),
            *source_rows(verified.dataset, verified.problems, language),
            *credit,
            *provenance(verified, language),
        ],
    )


def _last_stations(verified: VerifiedResult) -> list[pd.DataFrame]:
    return [
        metrics.station_table(verified.problems[network], solution.plans, solution.plans[-1].year)
        for network, solution in verified.solutions.items()
    ]


def _network(
    verified: VerifiedResult, network: NetworkName, maps: PlanMaps | None, language: str
) -> dict[str, Any]:
    problem, plans = verified.problems[network], verified.solutions[network].plans
    colour = colours.NETWORK_COLOURS[network]
    tints = colours.tints(colour, len(plans))
    shading = Shading("share_served", problem)
    summaries, investment = [verified.summary(plan) for plan in plans], verified.investment(network)
    real, years = summaries[0].real, []
    for summary, row, tint in zip(summaries, investment.to_dict("records"), tints, strict=True):
        plan = summary.plan
        stations = metrics.station_table(problem, plans, plan.year)
        years.append(
            row
            | {
                "summary": summary,
                "tint": tint,
                "layers": maps and maps.plan(problem, plan, stations, len(plans[-1].stations)),
                "overload_layers": maps and maps.overloads(stations.merge(summary.nearest.sites)),
                "new_stations": words.stations(int(stations["new"].sum()), language),
                "new_sites": new_sites(problem, stations, language),
            }
        )
    return {
        "name": words.network_name(network, language),
        "colour": colour,
        "modelled": verified.dataset.is_modelled(network),
        "unit": words.unit_name(problem.unit, language),
        "limits": _limits(problem, language),
        "travel_model": words.sentence("; ".join(travel_phrases(problem, language))),
        "real_travel": real and real_travel(problem, real.problem, language),
        "years": years,
        "has_roads": network == "expressway",
        "is_washed": shading.is_washed,
        "shading": shading.title(language),
        "shades": list(zip(SHADES, shading.labels(language), strict=True)),
        "stations_chart": svg_charts.stations_chart(investment, colour),
        "travel_chart": svg_charts.travel_chart(
            [metrics.travel_curve(problem, plan) for plan in plans], tints
        ),
        "orders": list(_build_orders(verified, network, language)),
        **_regions(problem, plans, language),
    }


def new_sites(problem: Problem, stations: pd.DataFrame, language: str) -> list[RegionSites]:
    """The sites of a ``station_table`` that get new stations, by region and municipality.

    The municipality is cut from each site's name, since the brief prints it once in front of its sites.
    """
    names, groups = words.place_names(problem.sites, language), []
    by_region = dict(iter(stations[stations["new"] > 0].groupby("region")))
    for region in dict.fromkeys([*problem.points.regions, *problem.sites.regions]):
        if region not in by_region:
            continue
        towns: dict[str, list[NewSite]] = {}
        for row in by_region[region].itertuples():
            town = words.town_name(region, row.municipality, row.municipality_en, language)
            name = names[row.site]
            if town:
                name = name.removeprefix(f"{town} ").removesuffix(f", {town}")
            towns.setdefault(town, []).append(NewSite(name, row.new, row.stations > row.new))
        groups.append(
            RegionSites(words.region_label(region, language), int(by_region[region]["new"].sum()), towns)
        )
    return groups


def _build_orders(verified: VerifiedResult, network: NetworkName, language: str) -> Iterator[dict[str, Any]]:
    problem, plans = verified.problems[network], verified.solutions[network].plans
    for plan in filter(verified.adds_in, plans):
        order = metrics.build_order(problem, plans, plan.year)
        if len(order):
            regions = [region_name(region, language) for region in order["region"]]
            places = [words.place_name(problem.sites, site, language) for site in order["site"]]
            order = order.assign(place=places, region=regions)
            yield {
                "year": plan.year,
                "summary": words.order_summary(order, int(demand_in(problem, plan.year).sum()), language),
                "chart": svg_charts.gains_chart(
                    order["vehicles_gained"].tolist(), colours.NETWORK_COLOURS[network]
                ),
                "rows": order.to_dict("records"),
            }


def _limits(problem: Problem, language: str) -> str:
    """A sentence that says what "served" means in this network: its reach and its stations' capacity."""
    return message(
        "brief.limits",
        reach=words.travel_limit(problem.reach, problem.unit, language),
        capacities=words.capacities(problem, language),
    ).render(language)


def _regions(problem: Problem, plans: tuple[Plan, ...], language: str) -> dict[str, Any]:
    shown = [*plans[: -1 : -(-len(plans) // (_MOST_YEARS - 1))], plans[-1]]
    tables = [metrics.area_table(problem, plan).set_index("region").to_dict("index") for plan in shown]
    # Stations never close, so the last year's table has every region.
    regions = tables[-1] if any(problem.points.regions) else {}
    return {
        "region_years": [plan.year for plan in shown],
        "regions": [
            (words.region_label(region, language), [table.get(region) for table in tables])
            for region in regions
        ],
    }


def _cost_sections(
    verified: VerifiedResult, maps: PlanMaps | None, money: Money
) -> dict[NetworkName, dict[str, Any]]:
    """Each network's values for the section on costs. One that cannot be priced gets only the reasons."""
    priced, refused = costs_of(verified)
    sections = {network: _cost_section(costs, maps, money) for network, costs in priced.items()}
    return sections | {
        network: {"years": [], "notes": [fault.render(money.language) for fault in faults]}
        for network, faults in refused.items()
    }


def _cost_section(costs: NetworkCosts, maps: PlanMaps | None, money: Money) -> dict[str, Any]:
    works, language = sum_works(costs.programme, ["year", "work", "size_kg_per_day"]), money.language
    largest = costs.sites["shortfall_usd"].to_numpy().max(initial=0)
    years = [
        row
        | {
            "layers": maps and maps.shortfalls(costs.sites[costs.sites["year"] == row["year"]], largest),
            "backstop": backstop_sentence(row, money),
            "works": [
                (work_name(work.work, work.size_kg_per_day, language), work.stations)
                for work in works[works["year"] == row["year"]].itertuples()
            ],
        }
        for row in costs.years.to_dict("records")
    ]
    regions = [
        (words.region_label(region, language), rows.set_index("year").to_dict("index"))
        for region, rows in costs.regions.groupby("region")
    ]
    return {
        "years": years,
        "notes": [note.render(language) for note in costs.notes],
        "regions": sorted(regions, key=lambda region: region[0]) if costs.sites["region"].any() else [],
    }
