"""``hrscore gaps``"""

import argparse
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hrscore.cli import options
from hrscore.cli.output import check_outputs, warn, warn_of_data, write_output

if TYPE_CHECKING:
    from hrscore.analysis.corridors.gaps import Gaps
    from hrscore.core.dataset import Dataset
    from hrscore.scenario import Scenario

_LISTED = 40


def register(subparsers: Any) -> None:
    purpose = "List the stretches between stations on each side of Korea's expressways, and close them."
    parser = subparsers.add_parser("gaps", help=purpose, description=purpose, allow_abbrev=False)
    goal = parser.add_mutually_exclusive_group().add_argument
    goal(
        "--max-gap",
        type=options.number,
        metavar="KM",
        help="add the fewest rest areas that leave no longer stretch: 75 is Korea's 2019 plan for 2030, "
        "150 the operator's aim and 200 the EU's rule",
    )
    goal("--add", type=options.whole, metavar="N", help="add so many, to shorten the longest stretches most")
    parser.add_argument("--out", type=Path, metavar="FILE", help="write every stretch here, as CSV")
    options.add_corridor_options(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from hrscore.analysis.corridors.gaps import AS_THEY_STAND, Gaps
    from hrscore.output.export.csv_text import csv_bytes
    from hrscore.output.export.gap_table import gap_table
    from hrscore.output.report.gap_words import gap_warnings

    screen = check_outputs(arguments, arguments.out)
    dataset, scenario = read_corridor_data(arguments)
    changes = options.given_flags(
        arguments, {"max_gap": "max_gap_km", "add": "add_rest_areas", "vehicle": "vehicle"}
    )
    if arguments.max_gap is not None:
        changes["add_rest_areas"] = None
    gaps = Gaps.of(dataset, (scenario.corridors or AS_THEY_STAND).replace(**changes))
    for text in gap_warnings(gaps):
        warn(text)
    if arguments.out:
        write_output(arguments.out, csv_bytes(gap_table(gaps)))
    closing = (
        f"Wrote {arguments.out}." if arguments.out else "No file was written: --out FILE keeps every stretch."
    )
    print(*_summary(gaps), closing, sep="\n", file=screen)


def read_corridor_data(arguments: argparse.Namespace) -> "tuple[Dataset, Scenario]":
    """From --data and --scenario."""
    from hrscore.inputs.storage.folder import load_data
    from hrscore.scenario import Scenario

    scenario, carried = Scenario(), None
    if arguments.scenario:
        from hrscore.cli.saved import read_saved  # It loads the other two models.

        scenario, carried = read_saved(arguments.scenario)
    dataset = carried if carried and not arguments.data else load_data(arguments.data)
    warn_of_data(dataset)
    return dataset, scenario


def _summary(gaps: "Gaps") -> Iterator[str]:
    from hrscore.output.report import gap_words

    yield "With the stations that stand:"
    yield from (f"  {text}" for text in gap_words.state_of(gaps, gaps.before))
    if gaps.settings.add_rest_areas != 0:
        yield str(gap_words.proof(gaps))
    if gaps.added:
        for stop in gaps.added[:_LISTED]:
            yield f"  {stop.name.en}: {gap_words.sides_served(gaps.expressways, stop)}"
        yield from [f"  And {len(gaps.added) - _LISTED:,} more."] * (len(gaps.added) > _LISTED)
        yield "With those added:"
        yield from (f"  {text}" for text in gap_words.state_of(gaps, gaps.after))
    yield from map(str, gap_words.road_assumptions(gaps.expressways, gaps.settings.vehicle))
