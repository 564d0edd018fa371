"""``hrscore stations``"""

import argparse
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hrscore.cli.options import add_data_options, add_kg_per_vehicle, add_travel_options
from hrscore.cli.output import check_outputs, warn, write_output
from hrscore.core.texts import message
from hrscore.errors import InputError

if TYPE_CHECKING:
    from hrscore.analysis.stations.standing import StandingNetwork
    from hrscore.core.cost_settings import CostSettings

_LISTED = 5


def register(subparsers: Any) -> None:
    purpose = "Describe the stations that stand: their sales, peak waits and losses."
    parser = subparsers.add_parser("stations", help=purpose, description=purpose, allow_abbrev=False)
    add = parser.add_argument
    add("--out", type=Path, metavar="FILE", help="write a row for each station, as CSV")
    add("--year", type=int, help="of the fleet and the stations (default: 2026, or your own table's first)")
    add_kg_per_vehicle(parser)
    add("--scenario", type=Path, metavar="FILE", help="take the fleet, prices and fill times from this")
    add_data_options(parser, None)
    add_travel_options(parser)
    parser.set_defaults(run=run, preset=None, network=None)


def run(arguments: argparse.Namespace) -> None:
    from hrscore.analysis.stations.standing import standing_network
    from hrscore.cli.request import read_standing
    from hrscore.output.export.station_table import stations_csv

    screen = check_outputs(arguments, arguments.out)
    if arguments.travel_model == "straight":
        raise InputError(message("stations.not_straight"))
    dataset, scenario = read_standing(arguments)
    network = standing_network(dataset, scenario, arguments.year)
    if network.is_example:
        warn(message("stations.example"))
    if arguments.out:
        write_output(arguments.out, stations_csv(network, scenario.costs, dataset))
    closing = f"Wrote {arguments.out}." if arguments.out else "--out FILE keeps a row for each station."
    print(*_summary(network, scenario.costs, not dataset.is_own), closing, sep="\n", file=screen)


def _summary(network: "StandingNetwork", costs: "CostSettings", is_korean: bool) -> Iterator[str]:
    from hrscore.core.formatting import percent
    from hrscore.output.report import station_words, words
    from hrscore.output.report.money import Money

    table, money, travel = network.table(costs), Money.of(costs, "en"), network.market.travel
    counts = table["stations"]
    for_buses = counts[table["serves"] != "car"].sum()
    yield f"{counts.sum():,} stations in {network.year}, {for_buses:,} of them for buses."
    reach = words.travel_limit(travel.reach, travel.unit, "en")
    for name, (vehicles, served) in zip(("cars", "buses"), network.served.values(), strict=True):
        if vehicles:
            yield f"Served within {reach}, as modelled: {percent(served / vehicles)} of {vehicles:,} {name}."
    sentences = station_words.sales_sentences(network, is_korean)
    yield f"Sales: {table['kg_per_day'].sum():,.0f} kg a day. {' '.join(map(str, sentences))}"

    yield "\nLongest waits in the peak hour, modelled"
    for row in table.nlargest(_LISTED, "peak_wait_min").itertuples():
        overloaded = ", overloaded" if row.peak_use >= 1 else ""
        saving = f"one more dispenser saves {row.saved_min:,.0f}"
        yield f"{row.peak_wait_min:6,.0f} min  {row.name} ({saving}{overloaded})"

    subsidy, short = money.about(table["shortfall_usd"].sum()), counts[table["shortfall_usd"] > 0].sum()
    yield f"\nBelow break-even: {short:,} stations, short of {subsidy} a year together."
    for row in table.dropna(subset="loss_rank").nlargest(_LISTED, "shortfall_usd").itertuples():
        sales = f"{row.kg_per_day:,.0f} kg a day, {row.basis}"
        yield f"{money.about(row.shortfall_usd):>13}  {row.name} ({sales})"

    yield f"\n{station_words.verdict(test := network.back_test)}"
    if len(test.stations):
        yield station_words.score_table(test, "en").to_string(index=False)
        yield str(message("stations.in_range", held=test.in_range, count=len(test.stations)))
    yield ""
    yield from map(str, station_words.assumption_notes(network, is_korean))
