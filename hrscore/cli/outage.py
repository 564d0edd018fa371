"""``hrscore outage``"""

from argparse import Namespace
from typing import Any

from hrscore.cli import studies
from hrscore.cli.options import add_command
from hrscore.cli.output import check_outputs

_SHOWN = 10
_COLUMNS = ["rank", "site_id", "stations", "vehicles_lost", "vehicles_cut_off", "name"]


def register(subparsers: Any) -> None:
    purpose = "Rank the stations by the vehicles that lose service if one fails."
    parser = add_command(subparsers, "outage", purpose, "write the whole ranking, as CSV")
    parser.add_argument("--year", type=int, help="rank this year only (default: every year)")
    studies.add_plan_option(parser)
    parser.set_defaults(run=run)


def run(arguments: Namespace) -> None:
    from hrscore.analysis.studies.outage import outage_table
    from hrscore.analysis.studies.sweep import year_position
    from hrscore.cli.progress import progress_bar
    from hrscore.cli.request import open_store
    from hrscore.runs.batch import solve_all

    screen = check_outputs(arguments, arguments.out)
    dataset, scenario, problems, solutions = studies.read_current(arguments)
    shared = next(iter(problems.values()))
    years = range(len(shared.years)) if arguments.year is None else [year_position(shared, arguments.year)]
    with progress_bar() as report:
        solutions = solutions or solve_all(problems, scenario.solver, open_store(arguments), progress=report)
    tables, summaries = [], []
    for network, problem in problems.items():
        for plan in (solutions[network].plans[position] for position in years):
            table = outage_table(problem, plan).assign(year=plan.year)
            tables.append((network, table))
            summaries.append(
                f"{studies.heading(dataset, problem)}, {plan.year}: a failure loses vehicles at "
                f"{(table['vehicles_lost'] > 0).sum():,} of {len(table):,} sites."
            )
            summaries += [studies.text_table(table[_COLUMNS].head(_SHOWN)), ""] if len(table) else []
    studies.write_tables(arguments.out, dataset, tables)
    closing = f"Wrote {arguments.out}." if arguments.out else "--out FILE keeps the whole ranking."
    print(*summaries, closing, sep="\n", file=screen)
