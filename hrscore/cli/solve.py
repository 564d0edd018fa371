"""``hrscore solve``"""

from argparse import Namespace
from pathlib import Path
from typing import Any

from hrscore.cli.options import add_command
from hrscore.cli.output import check_outputs, write_output
from hrscore.core.texts import message
from hrscore.errors import InputError


def register(subparsers: Any) -> None:
    purpose = "Find the stations of every year, with proven bounds."
    parser = add_command(subparsers, "solve", purpose, "write the plans here, as JSON")
    parser.add_argument(
        "--build-order", type=Path, metavar="FILE", help="write the ranks of --add here, as CSV"
    )
    parser.set_defaults(run=run)


def run(arguments: Namespace) -> None:
    from hrscore.cli.progress import progress_bar
    from hrscore.cli.request import open_store, read_request, request_problems
    from hrscore.cli.summary import network_summary
    from hrscore.cli.today import order_lines, warn_of_gaps
    from hrscore.models.coverage.demand.policy import policy_notes
    from hrscore.output.export.csv_files import result_csv
    from hrscore.output.export.tables import result_table
    from hrscore.output.report.verified import VerifiedResult, result_of
    from hrscore.runs.batch import solve_all, stored

    out = arguments.out
    screen = check_outputs(arguments, out, arguments.build_order)
    dataset, scenario = read_request(arguments)
    problems, store = request_problems(dataset, scenario), open_store(arguments)
    adds = any(scenario.networks[name].adds_in(year) for name in problems for year in problems[name].years)
    if arguments.build_order and not adds:
        raise InputError(message("cli.order_needs_add"))
    if "general" in problems:
        warn_of_gaps(dataset, scenario, problems["general"])
    reused = stored(problems, scenario.solver, store)
    with progress_bar() as report:
        solutions = solve_all(problems, scenario.solver, store, progress=report)
    if out:
        write_output(out, result_of(dataset, scenario, solutions).to_json().encode() + b"\n")
    verified = VerifiedResult(dataset, scenario, problems, solutions)
    orders = result_table(verified, "build_order") if adds else None
    if arguments.build_order:
        write_output(arguments.build_order, result_csv(orders, dataset))
    for name, problem in problems.items():
        summary = network_summary(dataset, scenario, problem, solutions[name], reused=name in reused)
        print(summary, *order_lines(problem, orders) if adds else (), sep="\n", file=screen)
    for note in policy_notes(scenario):
        print(note, file=screen)
    if written := [str(path) for path in (out, arguments.build_order) if path]:
        print(f"Wrote {' and '.join(written)}.", file=screen)
    else:
        print("No file was written: --out FILE keeps the plans.", file=screen)
