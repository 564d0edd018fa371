"""``hrscore sweep``"""

import sys
from argparse import Namespace
from functools import partial
from typing import TYPE_CHECKING, Any

from hrscore.cli import studies
from hrscore.cli.output import check_outputs
from hrscore.core.texts import message
from hrscore.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

    from hrscore.analysis.studies.run import Run
    from hrscore.analysis.studies.sweep import Sweep


def register(subparsers: Any) -> None:
    purpose = "Stations and cost as settings vary, with proven bounds."
    parser = studies.add_study(subparsers, "sweep", purpose, "write a row for each point and year, as CSV")
    kind = parser.add_mutually_exclusive_group(required=True).add_argument
    kind(
        "--vary",
        action="append",
        metavar="NAME=VALUES",
        help="FROM:TO:POINTS or A,B,C, as in gamma=0.55:1:10; repeat it for a grid. NAME is gamma, reach, "
        "backstop or region_floor, or capacity, demand or speed, which are factors on the scenario's own",
    )
    kind("--tornado", action="store_true", help="move each setting down and up, one at a time")
    parser.add_argument("--year", type=int, help="plan this year on its own, from the existing stations")
    parser.set_defaults(run=run)


def run(arguments: Namespace) -> None:
    from hrscore.analysis.studies.run import Run
    from hrscore.analysis.studies.sweep import Subject, Sweep
    from hrscore.cli.request import open_store, read_request

    screen = check_outputs(arguments, arguments.out)
    axes = read_axes(arguments.vary or [])
    dataset, scenario = read_request(arguments)
    subjects = [Subject(dataset, scenario, network, arguments.year) for network in scenario.networks]
    sweeps = [Sweep.grid(subject, axes) if axes else Sweep.tornado(subject) for subject in subjects]
    if any(subject.has_given_stations for subject in subjects):
        print(message("studies.count_set_aside"), file=sys.stderr)
    tables, summaries, store = [], [], open_store(arguments)
    with studies.open_executor(arguments) as executor:
        for sweep in sweeps:
            network, solving = sweep.subject.network, Run(sweep.cases, scenario.solver, executor, store)
            table = sweep.table(studies.follow(solving, network, partial(_point, sweep, solving)))
            tables.append((network, table))
            heading = studies.heading(dataset, sweep.subject.problem({}))
            title = f"{heading}: {len(sweep.cases)} points, {solving.reused} cached"
            summaries.append(f"{title}\n{_summary(sweep, table)}\n")
    studies.write_tables(arguments.out, dataset, tables)
    print(
        *summaries,
        "(n): no plan can do it with fewer than n, given the earlier years.",
        sep="\n",
        file=screen,
    )
    print(f"Wrote {arguments.out}." if arguments.out else "--out FILE keeps the table.", file=screen)
    studies.refuse_failures(tables)


def read_axes(texts: list[str]) -> dict[str, tuple[float, ...]]:
    from hrscore.analysis.studies.parameters import spaced
    from hrscore.analysis.studies.sweep import MAX_POINTS

    axes, faults = {}, []
    for text in texts:
        name, _, listed = text.partition("=")
        name = name.strip().lower().replace("-", "_")
        if name in axes:
            faults.append(message("studies.axis_twice", name=name))
        try:
            if ":" not in listed:
                axes[name] = tuple(map(float, listed.split(",")))
                continue
            low, high, count = listed.split(":")
            if int(count) > MAX_POINTS:
                faults.append(message("studies.too_many_points", count=int(count), limit=MAX_POINTS))
            else:
                axes[name] = spaced(float(low), float(high), int(count))
        except ValueError:
            faults.append(message("studies.bad_axis", text=text))
    if faults:
        raise InputError(*faults)
    return axes


def _point(sweep: "Sweep", solving: "Run", index: int) -> str:
    outcome = sweep.best(solving.outcomes, index)[1]
    setting = " ".join(f"{name}={value:g}" for name, value in sweep.settings[index].items())
    counts = " / ".join(str(year.figures.stations) for year in outcome.years)
    reason = " ".join(map(str, outcome.faults))
    return f"{setting}: " + (f"{counts} stations" if counts else f"{outcome.state}. {reason}")


def _summary(sweep: "Sweep", table: "pd.DataFrame") -> str:
    counts = table["stations"].astype(str) + " (" + table["station_bound"].astype(str) + ")"
    cells = table.assign(cell=counts.where(table["status"] == "solved", table["status"]))
    wide = cells.pivot(index=["point", *sweep.settings[0]], columns="year", values="cell")
    return studies.text_table(wide.reset_index().drop(columns="point").rename_axis(columns=None))
