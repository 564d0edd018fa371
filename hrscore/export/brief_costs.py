"""What the brief's section on costs shows."""

from typing import Any

from hrscore.costs import NetworkCosts
from hrscore.costs.network import sum_works
from hrscore.export.cost_tables import costs_of
from hrscore.export.svg_map import PlanMaps
from hrscore.inputs.korea.provinces import region_name
from hrscore.report.cost_words import backstop_sentence, work_name
from hrscore.report.money import Money
from hrscore.report.verified import VerifiedResult
from hrscore.scenario import NetworkName
from hrscore.texts import message


def cost_sections(
    verified: VerifiedResult, maps: PlanMaps | None, money: Money
) -> dict[NetworkName, dict[str, Any]]:
    priced, refused = costs_of(verified)
    sections = {network: _section(costs, maps, money) for network, costs in priced.items()}
    return sections | {
        network: {"years": [], "notes": [fault.render(money.language) for fault in faults]}
        for network, faults in refused.items()
    }


def _section(costs: NetworkCosts, maps: PlanMaps | None, money: Money) -> dict[str, Any]:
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
    unnamed = message("brief.no_region").render(language)
    regions = [
        (region_name(region, language) or unnamed, rows.set_index("year").to_dict("index"))
        for region, rows in costs.regions.groupby("region")
    ]
    return {
        "years": years,
        "notes": [note.render(language) for note in costs.notes],
        "regions": sorted(regions, key=lambda region: region[0]) if costs.sites["region"].any() else [],
    }
