"""``hrscore ensemble``"""

from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hrscore.cli import studies
from hrscore.cli.options import given_flags
from hrscore.cli.output import check_outputs
from hrscore.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

    from hrscore.analysis.studies.run import Executor
    from hrscore.models.coverage.problem import Problem
    from hrscore.plan import Solution
    from hrscore.runs.store import Store
    from hrscore.scenario import SolverOptions

#: The field of ``Futures`` that each flag sets.
_FUTURES = {
    "futures": "count",
    "futures_seed": "seed",
    "fleet_spread": "fleet_spread",
    "uptake_spread": "uptake_spread",
    "speed_spread": "speed_spread",
}


def register(subparsers: Any) -> None:
    purpose = "Plan many futures: the places that most of them choose, and how the current plan fares."
    parser = studies.add_study(subparsers, "ensemble", purpose, "write the places of each year, as CSV")
    parser.add_argument(
        "--futures-out", type=Path, metavar="FILE", help="write each future's figures, as CSV"
    )
    studies.add_plan_option(parser)
    add = parser.add_argument_group("futures", "A spread of 0.3 draws a factor from 0.7 to 1.3.").add_argument
    add("--futures", type=int, metavar="N", help="how many (default: 12)")
    add("--futures-seed", type=int, metavar="SEED", help="seed of the draws (default: 0)")
    add("--fleet-spread", type=float, metavar="SPREAD", help="of the whole fleet (default: 0.3)")
    add("--uptake-spread", type=float, metavar="SPREAD", help="of each region's weight (default: 0.4)")
    add("--speed-spread", type=float, metavar="SPREAD", help="of all speeds (default: 0.15)")
    parser.set_defaults(run=run)


def run(arguments: Namespace) -> None:
    from hrscore.analysis.studies.ensemble import Ensemble, Futures
    from hrscore.analysis.studies.run import Run
    from hrscore.cli.request import open_store

    screen = check_outputs(arguments, arguments.out, arguments.futures_out)
    futures = Futures.parse(given_flags(arguments, _FUTURES))
    dataset, scenario, problems, saved = studies.read_current(arguments)
    places, scores, summaries, store = [], [], [], open_store(arguments)
    with studies.open_executor(arguments) as executor:
        for network, problem in problems.items():
            current = saved.get(network) or _solve(problem, scenario.solver, executor, store)
            ensemble = Ensemble(dataset, scenario, network, current.plans, futures)
            outcomes = studies.follow(Run(ensemble.cases, scenario.solver, executor, store), network)
            table = ensemble.table(outcomes)
            by_year = {year: ensemble.places(outcomes, year) for year in problem.years}
            scores.append((network, table))
            places += [(network, found.assign(year=year)) for year, found in by_year.items()]
            summaries.append(f"{studies.heading(dataset, problem)}: {futures.count} futures")
            summaries += [
                _summary(year, table[table["year"] == year], found) for year, found in by_year.items()
            ]
    studies.write_tables(arguments.out, dataset, places)
    studies.write_tables(arguments.futures_out, dataset, scores)
    written = [f"Wrote {path}." for path in (arguments.out, arguments.futures_out) if path]
    print(*summaries, *written or ["--out FILE keeps the places."], sep="\n", file=screen)
    studies.refuse_failures(scores)


def _solve(
    problem: "Problem", options: "SolverOptions", executor: "Executor", store: "Store | None"
) -> "Solution":
    from hrscore.analysis.studies.run import Case, Run

    outcome = Run([Case(lambda: problem)], options, executor, store).complete()[0]
    if outcome.state != "solved":
        raise InputError(*outcome.faults)
    return outcome.solution()


def _summary(year: int, futures: "pd.DataFrame", places: "pd.DataFrame") -> str:
    from hrscore.analysis.studies.no_regret import NO_REGRET
    from hrscore.core.formatting import percent

    needed, shares = futures["stations"].dropna(), futures["current_share_served"].dropna()
    lines = [f"  {year}: {len(needed)} of {len(futures)} futures have a plan."]
    if len(needed):
        lines.append(
            f"They have {needed.min():,} to {needed.max():,} stations. At least {NO_REGRET:.0%} of them "
            f"build at {places['no_regret'].sum():,} of the {len(places):,} places chosen."
        )
    if len(shares):
        lines.append(
            f"The current plan serves {percent(shares.min())} to {percent(shares.max())} of the vehicles, "
            f"and meets gamma in {futures['current_meets_gamma'].sum()} futures."
        )
    return "\n        ".join(lines)
