"""What a programme rests on: its assumptions, and any warnings."""

from collections.abc import Iterator

import numpy as np

from hrscore.analysis.investment.appraisal import Appraisal
from hrscore.core.formatting import short_number
from hrscore.core.texts import Message, message
from hrscore.models.coverage.demand.network import planning_years
from hrscore.models.coverage.demand.policy import without_papers_fleet
from hrscore.models.investment.build import in_region
from hrscore.models.investment.problem import BUSES
from hrscore.output.report.money import Money
from hrscore.output.report.programme_words import KIND_NAMES, place_of, reach_of, region_title, share_text
from hrscore.output.report.travel_words import model_name


def warnings_of(appraisal: Appraisal, *, label_example: bool = True) -> Iterator[Message]:
    """What a reader must know before any figure. The page and programme.json label the example themselves."""
    problem, dataset = appraisal.problem, appraisal.dataset
    if label_example and appraisal.start.is_example:
        yield message("invest.example")
    years = planning_years(dataset, without_papers_fleet(appraisal.scenario))
    if problem.year > years[-1] or (dataset.is_own and problem.year < years[0]):
        nearest, listed = int(np.clip(problem.year, years[0], years[-1])), ", ".join(map(str, years))
        yield message("invest.other_year", years=listed, year=problem.year, nearest=nearest)
    if dataset.is_own:
        sites = dataset.tables.get("sites", dataset.tables["demand"])
        figures = sites.reindex(columns=["size_kg_per_day", "existing"]).fillna(0)
        if len(empty := sites["id"][(figures["size_kg_per_day"] > 0) & (figures["existing"] == 0)]):
            yield message("invest.sized_but_empty", count=len(empty), site=empty.iloc[0])
    if "bus" in appraisal.served and not (problem.sizes_serve & BUSES).any():
        yield message("invest.no_bus_size")


def assumptions(appraisal: Appraisal, money: Money) -> Iterator[Message]:
    problem, settings, scenario, language = (
        appraisal.problem,
        appraisal.settings,
        appraisal.scenario,
        money.language,
    )
    fleet, standing = appraisal.served, appraisal.start.standing[in_region(problem.sites, settings.region)]
    yield message(
        "invest.assumes_fleet",
        year=problem.year,
        cars=fleet["car"].vehicles if "car" in fleet else 0,
        buses=fleet["bus"].vehicles if "bus" in fleet else 0,
        car_kg=scenario.refueling.car_kg_per_day,
        bus_kg=scenario.refueling.bus_kg_per_day,
    )
    if not appraisal.dataset.is_own:
        yield message("invest.assumes_korea")
        yield from [message("invest.assumes_garages")] * appraisal.dataset.is_modelled("bus")
        yield message("invest.assumes_centres")
    yield message(
        "invest.assumes_standing",
        count=int(standing["stations"].sum()),
        assumed=int(standing["size_assumed"].sum()),
        planned=int(standing["adopted"].sum()),
    )
    if settings.region:
        yield message("invest.assumes_region", region=place_of(appraisal, language))
    model, rate = model_name(problem.travel.name, language).lower(), share_text(problem.operation_rate)
    yield message("invest.assumes_travel", reach=reach_of(appraisal, language), model=model, rate=rate)
    yield from _price_notes(appraisal, money)
    floors = [(KIND_NAMES["car"], settings.car_floor), (KIND_NAMES["bus"], settings.bus_floor)]
    floors += [(message("invest.every_region"), settings.region_floor)]
    listed = [(name.render(language), share) for name, share in floors if share]
    listed += [(region_title(region, language), share) for region, share in settings.region_floors.items()]
    if listed:
        yield message(
            "invest.assumes_floors", floors=", ".join(f"{name} {share_text(share)}" for name, share in listed)
        )
    if settings.required or settings.forbidden:
        yield message(
            "invest.assumes_sites", required=len(settings.required), forbidden=len(settings.forbidden)
        )
    yield message("invest.assumes_effects")


def _price_notes(appraisal: Appraisal, money: Money) -> Iterator[Message]:
    costs, unit, usd = appraisal.scenario.costs, money.large_unit, appraisal.programme.cost_usd
    yield message(
        "invest.assumes_prices",
        unit=unit.name,
        prices="; ".join(
            f"{short_number(size.kg_per_day)}: {unit.about(size.cost_usd):,g}" for size in costs.sizes
        ),
        surcharge=share_text(costs.surcharge),
        range=money.between(usd * costs.low_factor, usd * costs.high_factor),
    )
    if (appraisal.problem.cost_factor != 1).any():
        yield message("invest.assumes_factors")
    if for_buses := [short_number(size.kg_per_day) for size in costs.sizes if size.serves_buses]:
        yield message("invest.assumes_buses", sizes="; ".join(for_buses))
