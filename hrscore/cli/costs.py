"""``hrscore costs``"""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hrscore.cli import studies
from hrscore.cli.options import add_data_options, given_flags, number
from hrscore.cli.output import check_outputs, print_warnings, warn, write_output

if TYPE_CHECKING:
    from hrscore.analysis.costs import NetworkCosts
    from hrscore.core.cost_settings import CostSettings
    from hrscore.core.dataset import Dataset
    from hrscore.output.report.money import Money
    from hrscore.output.report.verified import VerifiedResult

#: The setting that each flag changes.
_PRICES = {
    "surcharge": "surcharge",
    "discount_rate": "discount_rate",
    "margin": "margin_usd_per_kg",
    "fixed_cost": "fixed_usd_per_year",
    "currency": "currency",
    "krw_per_usd": "krw_per_usd",
}


def register(subparsers: Any) -> None:
    purpose = "Price a plan: station sizes, enlargements and subsidies. No site moves."
    parser = subparsers.add_parser("costs", help=purpose, description=purpose, allow_abbrev=False)
    add = parser.add_argument
    add("--plan", type=Path, metavar="FILE", required=True, help="a plan.json or a scenario file")
    add("--out", type=Path, metavar="FILE", help="write a row for each network, year and site, as CSV")
    add_data_options(parser, "price only this network; may be repeated (default: all)")
    prices = parser.add_argument_group("prices (default: those saved with the plan)")
    add_building_prices(prices)
    add = prices.add_argument
    add("--discount-rate", type=number, metavar="RATE", help="a year, by which sizes are chosen (0)")
    add("--margin", type=number, metavar="USD", help="earned on a kg")
    add("--fixed-cost", type=number, metavar="USD", help="of running one station for a year")
    add_currency(prices)
    # There are no flags for the travel model: under any but its own, the plan would fail verification.
    parser.set_defaults(
        run=run, scenario=None, preset=None, travel_model=None, calibration=None, bridged=None
    )


def add_building_prices(group: argparse._ArgumentGroup) -> None:
    add = group.add_argument
    add(
        "--sizes", type=Path, metavar="FILE", help="the catalogue: kg_per_day, cost_usd, and optionally buses"
    )
    add("--surcharge", type=number, metavar="SHARE", help="on the price difference of an enlargement (0.2)")
    add(
        "--region-factor",
        action="extend",
        nargs="+",
        type=_region_factor,
        default=[],
        metavar="REGION=FACTOR",
        help="multiplies the cost of building, as in Seoul=1.3, at sites with no cost_factor of their own",
    )


def add_currency(group: argparse._ArgumentGroup) -> None:
    group.add_argument("--currency", choices=("usd", "krw"), help="of the summary; --out is always in USD")
    group.add_argument("--krw-per-usd", type=number, metavar="RATE", help="won a dollar (1400)")


def run(arguments: argparse.Namespace) -> None:
    from hrscore.output.export.cost_tables import all_costs_of, site_costs
    from hrscore.output.export.csv_files import result_csv
    from hrscore.output.report.cost_words import cost_notes
    from hrscore.output.report.money import Money

    screen = check_outputs(arguments, arguments.out)
    verified = _read(arguments)
    priced, settings = all_costs_of(verified), verified.scenario.costs
    if arguments.out:
        write_output(arguments.out, result_csv(site_costs(verified.dataset, priced), verified.dataset))
    money = Money.of(settings, "en")
    for network, costs in priced.items():
        heading = studies.heading(verified.dataset, verified.problems[network])
        print(heading, *_summary(costs, settings, money), "", sep="\n", file=screen)
    closing = f"Wrote {arguments.out}." if arguments.out else "--out FILE keeps a row for each site and year."
    print(*cost_notes(settings), closing, sep="\n", file=screen)


def _read(arguments: argparse.Namespace) -> "VerifiedResult":
    from hrscore.cli.request import read_start
    from hrscore.cli.saved import read_plans
    from hrscore.models.coverage.demand.build import build_problems
    from hrscore.output.report.verified import VerifiedResult

    result = read_plans(arguments.plan)
    arguments.scenario = arguments.plan
    dataset, scenario = read_start(arguments)
    scenario = scenario.replace(costs=read_prices(arguments, dataset, scenario.costs))
    problems = build_problems(dataset, scenario)
    return VerifiedResult(
        dataset, scenario, problems, studies.verified_plans(result, arguments.plan, problems)
    )


def read_prices(arguments: argparse.Namespace, dataset: "Dataset", saved: "CostSettings") -> "CostSettings":
    from hrscore.geography.cost_factors import with_known_regions
    from hrscore.inputs.meaning.amounts import price_warnings
    from hrscore.inputs.reading import Findings
    from hrscore.inputs.reading.limits import file_content
    from hrscore.inputs.tables.sizes import read_sizes

    changes = given_flags(arguments, _PRICES)
    if arguments.sizes:
        findings = Findings()
        changes["sizes"] = read_sizes(arguments.sizes.name, file_content(arguments.sizes), findings)
        print_warnings(findings.notes)
    factors = {**saved.region_factors, **dict(arguments.region_factor)}
    costs = with_known_regions(saved.replace(**changes, region_factors=factors), dataset)
    for text in price_warnings(costs):
        warn(text)
    return costs


def _region_factor(text: str) -> tuple[str, float]:
    region, equals, factor = text.rpartition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} is not REGION=FACTOR, such as Seoul=1.3")
    return region.strip(), number(factor)


def _summary(costs: "NetworkCosts", settings: "CostSettings", money: "Money") -> list[str]:
    import pandas as pd

    from hrscore.output.report.cost_words import backstop_sentence, year_figures

    years = {year["year"]: year for year in costs.years.to_dict("records")}
    table = pd.DataFrame(
        {year: year_figures(row, money, settings.discount_rate > 0) for year, row in years.items()}
    )
    backstops = [f"{year}: {text}" for year, row in years.items() if (text := backstop_sentence(row, money))]
    return [table.to_string(), *backstops, *map(str, costs.notes)]
