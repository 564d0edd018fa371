"""Solve the presets and the first sweeps into data/presets: python scripts/solve_presets.py [--missing]"""

import argparse
import gzip
import multiprocessing
from collections.abc import Iterable, Mapping
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from hrscore.analysis.investment.answer import example_problems
from hrscore.analysis.studies.shipped import shipped_points
from hrscore.core.system.files import write_atomically
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.models.coverage.demand.baseline import PRESET_BASELINES, PresetBaseline, PresetBaselines, pinned
from hrscore.models.coverage.demand.build import build_problems
from hrscore.models.coverage.problem import Problem
from hrscore.models.coverage.solver.engine import solve_networks
from hrscore.models.coverage.solver.precompile.compiler import COMPILER
from hrscore.models.registry import model_of
from hrscore.plan import Solution
from hrscore.runs import shipped
from hrscore.runs.presets import PRESETS, shipped_problems
from hrscore.scenario import SolverOptions

#: A sweep's point stands in for the app's quick effort. The small networks have their counts sooner.
SWEEP_WORK = {"general": 8.0, "bus": 6.0, "expressway": 4.0}


def main() -> None:
    parser = argparse.ArgumentParser(description="Solve the presets and the first sweeps into data/presets.")
    parser.add_argument(
        "--work", type=float, default=30, help="counted effort for each network of a preset (default: 30)"
    )
    parser.add_argument("--missing", action="store_true", help="keep the files that are still current")
    arguments = parser.parse_args()
    COMPILER.wait()
    work = dict.fromkeys(SWEEP_WORK, arguments.work)
    presets = solve_into(shipped.FOLDER, shipped_problems().values(), work, arguments.missing)
    remove_all_but(shipped.FOLDER, presets | solve_example(arguments.work, arguments.missing))
    # The sweeps stay close to these, so they come first.
    write_atomically(PRESET_BASELINES, gzip.compress(baselines().model_dump_json().encode(), mtime=0))
    sweeps = solve_into(shipped.SWEEP_FOLDER, shipped_points(), SWEEP_WORK, arguments.missing)
    remove_all_but(shipped.SWEEP_FOLDER, sweeps)


def solve_into(
    folder: Path, problems: Iterable[Problem], work: Mapping[str, float], missing_only: bool
) -> set[Path]:
    # Presets share a file where they leave a network as it is.
    by_path = {shipped.shipped_path(problem, folder): problem for problem in problems}
    due = [each for each in by_path.values() if not (missing_only and shipped.read_shipped(each, folder))]
    # Counted work gives the same plans however busy the machine is.
    with ProcessPoolExecutor(mp_context=multiprocessing.get_context("spawn")) as pool:
        solutions = pool.map(solved, due, [work[problem.network] for problem in due])
        for done, (problem, solution) in enumerate(zip(due, solutions, strict=True), 1):
            shipped.write_shipped(problem, solution, folder)
            counts = " / ".join(str(plan.station_count) for plan in solution.plans)
            print(
                f"{done} of {len(due)}, {problem.network}: {counts} in {solution.seconds:.0f} s", flush=True
            )
    return set(by_path)


def solve_example(work: float, missing_only: bool) -> set[Path]:
    """What the Invest page opens on."""
    problems = example_problems()
    for problem in problems:
        if not (missing_only and shipped.read_shipped(problem)):
            shipped.write_shipped(problem, model_of(problem).solve([problem], SolverOptions(work=work))[0])
    return set(map(shipped.shipped_path, problems))


def remove_all_but(folder: Path, current: set[Path]) -> None:
    for stale in set(folder.glob("*.json.gz")) - current:
        stale.unlink()


def solved(problem: Problem, work: float) -> Solution:
    return solve_networks([problem], SolverOptions(work=work))[problem.network]


def baselines() -> PresetBaselines:
    dataset = bundled_dataset()

    def of(problem: Problem) -> PresetBaseline:
        solution = shipped.read_shipped(problem)
        assert solution
        added = pinned(solution.plans).added
        return PresetBaseline(data=dataset.fingerprint, problem=problem.fingerprint, added=added)

    return PresetBaselines(
        by_name={
            name: {network: of(problem) for network, problem in build_problems(dataset, preset).items()}
            for name, preset in PRESETS.items()
        }
    )


if __name__ == "__main__":
    main()
