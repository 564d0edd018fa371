"""``hrscore travel``: a travel table in minutes, from the calibrated model or from a road network."""

from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hrscore.cli.options import add_data_options, add_travel_options
from hrscore.cli.output import check_outputs, print_warnings, write_output
from hrscore.core.texts import Message, message
from hrscore.errors import InputError

if TYPE_CHECKING:
    from hrscore.core.places import Places
    from hrscore.core.travel import Pairs, TravelModel

#: Pairs are tested in batches of about this size, to refuse too large a table before it fills memory.
_PAIRS_AT_A_TIME = 1_000_000


def register(subparsers: Any) -> None:
    purpose = "Write the minutes between demand points and sites as a travel table."
    parser = subparsers.add_parser("travel", help=purpose, description=purpose, allow_abbrev=False)
    parser.add_argument(
        "--out", type=Path, metavar="FILE", required=True, help="demand_id, site_id, cost as CSV"
    )
    parser.add_argument(
        "--scenario", type=Path, metavar="FILE", help="take the constants, and any data, from this"
    )
    add_data_options(parser, "the network whose places to take (default: general, or your own tables)")
    add = add_travel_options(parser).add_argument
    add("--roads", type=Path, metavar="FILE", help="an OpenStreetMap .osm.pbf, or the zipped 표준노드링크")
    add("--within", type=float, default=30, metavar="MINUTES", help="the longest trip to list (default: 30)")
    parser.set_defaults(run=run, preset=None)


def run(arguments: Namespace) -> None:
    from hrscore.cli.progress import step_bars
    from hrscore.cli.request import read_start
    from hrscore.geography.roads.times import check_range, road_minutes
    from hrscore.inputs.reading import Findings
    from hrscore.inputs.reading.limits import MAX_FILE_BYTES
    from hrscore.models.coverage.demand.network import network_data
    from hrscore.models.coverage.demand.travel import calibrated_minutes
    from hrscore.output.export.csv_text import attributed_csv
    from hrscore.output.export.own_tables import travel_table
    from hrscore.output.report.data_notes import place_credits
    from hrscore.output.report.words import network_name

    screen = check_outputs(arguments, arguments.out)
    check_range(arguments.within)
    if len(set(arguments.network or ())) > 1:
        raise InputError(message("cli.one_network"))
    if arguments.travel and arguments.roads:
        raise InputError(message("roads.and_table"))
    dataset, scenario = read_start(arguments)
    if arguments.travel_model if arguments.roads else scenario.travel_model != "calibrated":
        raise InputError(message("cli.model_or_roads"))
    network, findings = next(iter(scenario.networks)), Findings()
    data = network_data(dataset, scenario.replace(travel_model="straight"), network)
    model: TravelModel = calibrated_minutes(scenario, data.points, data.sites)
    road_credits: list[Message] = []
    if arguments.roads:
        with step_bars() as bars:
            model, credit = road_minutes(dataset, network, arguments.roads, arguments.within, findings, bars)
        road_credits.append(message("export.credit_roads", credit=credit))
    elif network == "expressway":
        findings.note("flagged", message("travel.not_for_expressways"))
    # Data that was routed on this file before has given the same warnings already.
    carried = set(map(str, dataset.warnings))
    print_warnings(note for note in findings.notes if str(note.text) not in carried)
    pairs = _pairs_within(model, data.points, data.sites, arguments.within)
    credits = [credit.render() for credit in (*road_credits, *place_credits(dataset, [network]))]
    content = attributed_csv(travel_table(data.points, data.sites, pairs).round(4), credits)
    if len(content) > MAX_FILE_BYTES:
        raise _too_large(arguments.within)
    write_output(arguments.out, content)
    source = message("travel.roads" if arguments.roads else "travel.calibrated")
    name = network_name(network, "en") + " (modelled sites)" * dataset.is_modelled(network)
    print(f"{name}, {source}: {len(pairs.cost):,} pairs within {arguments.within:g} min.", file=screen)
    print(*credits, f"Wrote {arguments.out}.", sep="\n", file=screen)


def _pairs_within(model: "TravelModel", points: "Places", sites: "Places", within_min: float) -> "Pairs":
    """The pairs within the limit. Raises InputError if there are none, or too many for a travel table."""
    import numpy as np

    from hrscore.core.travel import Pairs
    from hrscore.inputs.reading.limits import MAX_ROWS

    found, rows = [], 1  # The header.
    step = max(_PAIRS_AT_A_TIME // len(points), 1)
    for among in np.split(np.arange(len(sites)), range(step, len(sites), step)):
        found.append(model.within(points, sites, among, within_min))
        rows += len(found[-1].cost)
        if rows > MAX_ROWS:
            raise _too_large(within_min)
    if rows == 1:
        raise InputError(message("cli.no_pairs", within=within_min))
    return Pairs.joined(found)


def _too_large(within_min: float) -> InputError:
    from hrscore.inputs.reading.limits import MAX_FILE_BYTES, MAX_ROWS, MEGABYTE

    size = MAX_FILE_BYTES // MEGABYTE
    return InputError(message("cli.table_too_large", within=within_min, rows=MAX_ROWS, size=size))
