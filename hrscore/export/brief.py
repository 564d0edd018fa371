"""A printable brief: one HTML file with maps, charts and assumptions, and nothing to fetch."""

from collections.abc import Iterator
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Any

import pandas as pd
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from hrscore import metrics
from hrscore.export import svg_charts, svg_map
from hrscore.export.brief_costs import cost_sections
from hrscore.export.network_map import NetworkSheet, map_credit
from hrscore.export.new_sites import new_sites
from hrscore.export.notes import cost_rows, provenance, source_rows
from hrscore.export.tables import result_table
from hrscore.inputs.korea.provinces import region_name
from hrscore.metrics.arrays import demand_in
from hrscore.plan import Plan
from hrscore.problem import Problem
from hrscore.report import colours, words
from hrscore.report.describe import settings_in_words
from hrscore.report.money import Money
from hrscore.report.shading import SHADES, Shading
from hrscore.report.travel_words import real_service, real_travel, travel_phrases
from hrscore.report.verified import VerifiedResult
from hrscore.scenario import NetworkName
from hrscore.texts import message

#: The table by region shows the first and last years and, up to this number, some between.
_MOST_YEARS = 5


def brief(verified: VerifiedResult, language: str = "en") -> bytes:
    folder = FileSystemLoader(Path(__file__).parent)
    pages = Environment(
        loader=folder, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    template = pages.get_template("brief.html")
    summary = result_table(verified, "summary")
    settings = settings_in_words(verified.scenario, verified.problems, language)
    maps, sheet = svg_map.PlanMaps.of(verified.dataset), NetworkSheet.of(verified.dataset, language)
    years = sorted({plan.year for _, plan in verified.each_plan()})
    credit = (
        [(message("printed.maps").render(language), map_credit(verified.dataset, language))] if maps else []
    )
    money = Money.of(verified.scenario.costs, language)
    costs = cost_sections(verified, maps, money)
    return template.render(
        language=language,
        name=verified.name,
        t=lambda key, **values: message(key, **values).render(language),
        column=partial(words.column_title, language=language),
        money=money,
        cost_notes=[note for _, note in cost_rows(verified, language)],
        discount_rate=verified.scenario.costs.discount_rate,
        words=words,
        colours=colours,
        map_size=(svg_map.WIDTH, svg_map.HEIGHT),
        grounds=maps and sheet and maps.definitions(language, _last_stations(verified)) + sheet.definitions(),
        figures=[
            sheet.figure(verified.problems, verified.solutions, year, reuse=True) for year in years if sheet
        ],
        networks=[
            _network(verified, network, summary[summary["network"] == network], maps, language)
            | {"costs": costs[network]}
            for network in verified.solutions
        ],
        missing=[
            words.network_name(name, language)
            for name in verified.scenario.networks
            if name not in verified.solutions
        ],
        settings=[(group, list(rows)) for group, rows in groupby(settings, lambda setting: setting.group)],
        notes=[
            *source_rows(verified.dataset, verified.problems, language),
            *credit,
            *provenance(verified, language),
        ],
    ).encode()


def _last_stations(verified: VerifiedResult) -> list[pd.DataFrame]:
    return [
        metrics.station_table(verified.problems[network], solution.plans, solution.plans[-1].year)
        for network, solution in verified.solutions.items()
    ]


def _network(
    verified: VerifiedResult, network: NetworkName, summary: Any, maps: svg_map.PlanMaps | None, language: str
) -> dict[str, Any]:
    problem, plans = verified.problems[network], verified.solutions[network].plans
    colour = colours.NETWORK_COLOURS[network]
    tints = colours.tints(colour, len(plans))
    shading = Shading("share_served", problem)
    real, years = metrics.real_problem(verified.dataset, verified.scenario, problem), []
    for plan, row, tint in zip(plans, summary.to_dict("records"), tints, strict=True):
        stations = metrics.station_table(problem, plans, plan.year)
        nearest = metrics.nearest_choice(problem, plan).sites
        years.append(
            row
            | {
                "tint": tint,
                "proof": words.proof(plan, language, first_year=plan is plans[0]),
                "travel": words.travel(row["mean_travel"], problem.unit, language) if plan.served else "–",
                "layers": maps and maps.plan(problem, plan, stations, len(plans[-1].stations)),
                "overload_layers": maps and maps.overloads(stations.merge(nearest)),
                "new_stations": words.stations(int(stations["new"].sum()), language),
                "new_sites": new_sites(problem, stations, language),
                "real": real and real_service(problem, real, row["share_served_real"], language),
            }
        )
    return {
        "name": words.network_name(network, language),
        "colour": colour,
        "modelled": verified.dataset.is_modelled(network),
        "unit": words.unit_name(problem.unit, language),
        "limits": _limits(problem, language),
        "travel_model": words.sentence("; ".join(travel_phrases(problem, language))),
        "real_travel": real and real_travel(problem, real, language),
        "years": years,
        "has_roads": network == "expressway",
        "is_washed": shading.is_washed,
        "shading": shading.title(language),
        "shades": list(zip(SHADES, shading.labels(language), strict=True)),
        "stations_chart": svg_charts.stations_chart(summary, colour),
        "travel_chart": svg_charts.travel_chart(
            [metrics.travel_curve(problem, plan) for plan in plans], tints
        ),
        "orders": list(_build_orders(verified, network, language)),
        **_regions(problem, plans, language),
    }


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
    """What "served" means in this network."""
    return message(
        "brief.limits",
        reach=words.travel_limit(problem.reach, problem.unit, language),
        capacities=words.capacities(problem, language),
    ).render(language)


def _regions(problem: Problem, plans: tuple[Plan, ...], language: str) -> dict[str, Any]:
    shown = [*plans[: -1 : -(-len(plans) // (_MOST_YEARS - 1))], plans[-1]]
    tables = [metrics.area_table(problem, plan).set_index("region").to_dict("index") for plan in shown]
    unnamed = message("brief.no_region").render(language)
    # The last year has every region, as stations stay.
    regions = tables[-1] if any(problem.points.regions) else {}
    return {
        "region_years": [plan.year for plan in shown],
        "regions": [
            (region_name(region, language) or unnamed, [table.get(region) for table in tables])
            for region in regions
        ],
    }
