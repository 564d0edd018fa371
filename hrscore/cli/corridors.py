"""``hrscore corridors``"""

import argparse
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hrscore.cli import options
from hrscore.cli.gaps import read_corridor_data
from hrscore.cli.options import given_flags, number, whole
from hrscore.cli.output import check_outputs, print_warnings, warn, write_output
from hrscore.core.texts import message
from hrscore.errors import InputError

if TYPE_CHECKING:
    from hrscore.analysis.corridors.trips import Trips
    from hrscore.core.dataset import Dataset
    from hrscore.scenario import Scenario

_TIME_LIMIT_S = 10
_LISTED = 40
_GOALS = {name: name for name in ("stations", "add", "gamma")}
#: The setting that each other flag changes.
_SETTINGS = {"range": "range_km", "shortest_trip": "shortest_trip_km", "years": "years", "vehicle": "vehicle"}


def register(subparsers: Any) -> None:
    purpose = "Place the stations that make the most round trips possible, on any road network."
    parser = subparsers.add_parser(
        "corridors",
        help=purpose,
        description=f"{purpose} A LIST has one value for each year, or one for all.",
        allow_abbrev=False,
    )
    add, goal = parser.add_argument, parser.add_mutually_exclusive_group().add_argument
    goal("--stations", type=_listed(whole), metavar="LIST", help="so many, with those that exist")
    goal("--add", type=_listed(whole), metavar="LIST", help="so many new ones by each year")
    goal(
        "--gamma", type=_listed(number), metavar="LIST", help="the fewest that serve this share of the trips"
    )
    add("--range", type=number, metavar="KM", help="on one fill (default: 400 for a car, 300 for a truck)")
    add(
        "--years",
        type=_listed(whole),
        metavar="LIST",
        help="where the trips are not by year, as in 2030,2040",
    )
    add(
        "--shortest-trip",
        type=number,
        metavar="KM",
        help="leave out shorter trips (default: 50 in Korea, 0 on your own network)",
    )
    add("--out", type=Path, metavar="FILE", help="write the plan here, as JSON")
    add = options.add_corridor_options(parser).add_argument
    add("--links", type=Path, metavar="FILE", help="your own network: from, to, km and oneway")
    add("--trips", type=Path, dest="trip_table", metavar="FILE", help="its trips: from, to and trips")
    add(
        "--sites",
        type=Path,
        metavar="FILE",
        help="its candidate nodes: id and existing (default: every node)",
    )
    options.add_column_options(parser, "links.km=Length")
    options.add_solver_options(parser, None, f"for all years (default: {_TIME_LIMIT_S})")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from hrscore.analysis.corridors.trips import solve_trips
    from hrscore.cli.progress import progress_bar
    from hrscore.cli.request import open_store
    from hrscore.output.export.corridor_plan import CorridorPlan
    from hrscore.output.report.trip_words import trip_warnings

    screen = check_outputs(arguments, arguments.out)
    dataset, scenario = _read(arguments)
    with progress_bar() as report:
        trips = solve_trips(dataset, scenario, open_store(arguments), report)
    for text in trip_warnings(trips):
        warn(text)
    plan = CorridorPlan.of(trips)
    if arguments.out:
        write_output(arguments.out, plan.to_json().encode() + b"\n")
    closing = (
        f"Wrote {arguments.out}." if arguments.out else "No file was written: --out FILE keeps the plan."
    )
    print(*plan.summary, *_details(trips), "", *plan.assumptions, closing, sep="\n", file=screen)


def _read(arguments: argparse.Namespace) -> "tuple[Dataset, Scenario]":
    from hrscore.cli.request import solver_options
    from hrscore.inputs.reading import Findings
    from hrscore.inputs.tables.network import read_network
    from hrscore.models.corridors.flow.build import has_own_network

    paths = {"links": arguments.links, "trips": arguments.trip_table, "sites": arguments.sites}
    if arguments.links and arguments.data:
        raise InputError(message("corridors.data_and_links"))
    dataset, scenario = read_corridor_data(arguments)
    if any(paths.values()) or arguments.map or arguments.encoding:
        dataset = read_network(
            dataset, paths, findings := Findings(), dict(arguments.map), arguments.encoding
        )
        print_warnings(findings.notes)
    if arguments.vehicle and has_own_network(dataset):
        raise InputError(message("corridors.vehicle_on_own"))
    if not ((goal := given_flags(arguments, _GOALS)) or scenario.corridors):
        raise InputError(message("corridors.needs_goal"))
    changes = ({"gamma": (), "stations": ()} if goal else {}) | goal | given_flags(arguments, _SETTINGS)
    solver = scenario.solver if arguments.scenario else scenario.solver.replace(time_limit_s=_TIME_LIMIT_S)
    return dataset, scenario.with_corridors(**changes).replace(solver=solver_options(arguments, solver))


def _details(trips: "Trips") -> Iterator[str]:
    from hrscore.geography.expressways.layout import expressways_of
    from hrscore.output.report.gap_words import sides_served
    from hrscore.output.report.trip_words import year_name

    yield from [str(message("corridors.cut_short"))] * trips.solution.cut_short
    new, years = [each for each in trips.stations if each.added_in is not None], trips.problem.years
    yield from ["", "New stations:"] * bool(new)
    for _, name, at, stop in new[:_LISTED]:
        when = f"{year_name(years, at or 0)}: " if len(years) > 1 else ""
        yield f"  {when}{name.en}" + (
            f", {sides_served(expressways_of(trips.dataset), stop)}" if stop else ""
        )
    yield from [f"  And {len(new) - _LISTED:,} more."] * (len(new) > _LISTED)


def _listed(parse: Callable[[str], float]) -> Callable[[str], list[float]]:
    return lambda text: [parse(part) for part in text.split(",")]
