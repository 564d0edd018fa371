"""Flags, plan reading and output shared by the commands sweep, ensemble, outage and costs."""

import argparse
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hrscore.cli.options import add_command
from hrscore.cli.output import write_output
from hrscore.core.texts import message
from hrscore.errors import InputError, VerificationError

if TYPE_CHECKING:
    import pandas as pd

    from hrscore.analysis.studies.outcome import Outcome
    from hrscore.analysis.studies.run import Executor, Run
    from hrscore.core.dataset import Dataset
    from hrscore.models.coverage.problem import Problem
    from hrscore.plan import Result, Solution
    from hrscore.scenario import NetworkName, Scenario

#: The default of --work for each case of a study.
CASE_WORK = 2.5
_MAX_JOBS = 256


def add_study(subparsers: Any, name: str, purpose: str, out: str) -> argparse.ArgumentParser:
    """Add a command that solves many cases, with the flags that say where they run."""
    parser = add_command(subparsers, name, purpose, out, CASE_WORK)
    add = parser.add_argument_group("where to solve").add_mutually_exclusive_group().add_argument
    add("--jobs", type=int, metavar="N", help="local processes (default: one a core, up to 8)")
    add("--scheduler", metavar="ADDRESS", help="a Dask scheduler, as in tcp://127.0.0.1:8786")
    return parser


def add_plan_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--plan",
        type=Path,
        metavar="FILE",
        help="a plan.json, with its scenario (default: solve the scenario)",
    )


def open_executor(arguments: argparse.Namespace) -> AbstractContextManager["Executor"]:
    from hrscore.analysis.studies.executors import dask_cluster, local_processes

    if arguments.jobs is not None and not 1 <= arguments.jobs <= _MAX_JOBS:
        raise InputError(message("studies.bad_jobs", value=arguments.jobs, limit=_MAX_JOBS))
    return (
        local_processes(arguments.jobs) if arguments.scheduler is None else dask_cluster(arguments.scheduler)
    )


def read_current(
    arguments: argparse.Namespace,
) -> tuple["Dataset", "Scenario", dict["NetworkName", "Problem"], dict["NetworkName", "Solution"]]:
    """The data, the scenario, its problems and, from --plan, their verified plans."""
    from hrscore.cli.request import read_request, request_problems
    from hrscore.inputs.reading.limits import file_content
    from hrscore.plan import Result

    if arguments.plan and arguments.scenario:
        raise InputError(message("studies.plan_and_scenario"))
    result = Result.from_json(file_content(arguments.plan)) if arguments.plan else None
    arguments.scenario = arguments.scenario or arguments.plan
    dataset, scenario = read_request(arguments)
    problems = request_problems(dataset, scenario)
    return dataset, scenario, problems, verified_plans(result, arguments.plan, problems) if result else {}


def verified_plans(
    result: "Result", path: Path, problems: Mapping["NetworkName", "Problem"]
) -> dict["NetworkName", "Solution"]:
    """The solutions of a saved result by network. Raises InputError unless they fit these problems."""
    from hrscore.models.coverage.verify import verify_solution

    solutions = {network: result.solution(network) for network in problems}
    try:
        for network, problem in problems.items():
            verify_solution(problem, solutions[network])
    except VerificationError as error:
        raise InputError(message("studies.plan_mismatch", file=str(path), fault=str(error))) from None
    return solutions


def follow(run: "Run", label: str, describe: Callable[[int], str] | None = None) -> Mapping[int, "Outcome"]:
    """Wait for a study, with a bar and a line for each case as it finishes, on standard error."""
    from tqdm import tqdm

    with tqdm(desc=label, total=len(run.cases), unit="case", leave=False, disable=None) as bar:
        seen = 0

        def report(_: "Run") -> None:
            nonlocal seen
            for index in list(run.outcomes)[seen:]:
                seen += 1
                bar.update()
                if describe:
                    bar.write(f"{label} {seen}/{len(run.cases)}  {describe(index)}", file=sys.stderr)

        return run.complete(report)


def heading(dataset: "Dataset", problem: "Problem") -> str:
    from hrscore.output.report.travel_words import travel_phrases
    from hrscore.output.report.words import network_name

    name = network_name(problem.network, "en") + " (modelled sites)" * dataset.is_modelled(problem.network)
    return f"{name}, {travel_phrases(problem, 'en')[0]}"


def write_tables(
    path: Path | None, dataset: "Dataset", tables: Sequence[tuple["NetworkName", "pd.DataFrame"]]
) -> None:
    """Write the networks' tables as one CSV file, if there is a path."""
    from hrscore.output.export.csv_files import result_csv
    from hrscore.output.export.tables import labelled

    if path:
        write_output(path, result_csv(labelled(dataset, tables), dataset))


def refuse_failures(tables: Sequence[tuple["NetworkName", "pd.DataFrame"]]) -> None:
    """Raise InputError if any case failed to run or finish. A case proven impossible is not a failure."""
    reasons = {
        reason: None for _, table in tables for reason in table.loc[table["status"] == "failed", "reason"]
    }
    if reasons:
        raise InputError(*(message("studies.unfinished", reason=reason) for reason in reasons))


def text_table(table: "pd.DataFrame") -> str:
    from hrscore.core.formatting import short_number

    cells = table.astype(object).where(table.notna(), "-")
    return cells.map(lambda cell: short_number(cell, 4) if isinstance(cell, float) else cell).to_string(
        index=False
    )
