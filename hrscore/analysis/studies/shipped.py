"""The sweeps that the Sensitivity page opens with, whose points ship solved for the default scenario."""

from collections.abc import Iterator

from hrscore.analysis.studies.outcome import Outcome
from hrscore.analysis.studies.parameters import CURVE_POINTS, adjustable_values, curve_values, first_range
from hrscore.analysis.studies.sweep import Subject, Sweep
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.models.coverage.problem import Problem
from hrscore.runs.presets import staying_close
from hrscore.runs.shipped import FOLDER, SWEEP_FOLDER, read_shipped, shipped_path


def first_sweeps(subject: Subject) -> Iterator[Sweep]:
    """The tornado, and each parameter's curve over the range that is offered first."""
    yield Sweep.tornado(subject)
    for name, present in adjustable_values(subject.problem({})).items():
        yield Sweep.grid(subject, {name: curve_values(*first_range(name, present), CURVE_POINTS, present)})


def shipped_points() -> list[Problem]:
    """The distinct problems of the first sweeps, without the ones that already ship as presets."""
    scenario = staying_close("paper")
    subjects = [Subject(bundled_dataset(), scenario, network) for network in scenario.networks]
    problems = (case.build() for each in subjects for sweep in first_sweeps(each) for case in sweep.cases)
    return list({each.fingerprint: each for each in problems if each.baseline is not None}.values())


def shipped_outcomes(sweep: Sweep, but_for: int | None) -> dict[int, Outcome] | None:
    """The verified shipped outcomes of all points except ``but_for``, or None if any is missing."""
    found = {}
    for index, case in enumerate(sweep.cases):
        if index != but_for:
            problem = case.build()
            folder = FOLDER if problem.baseline is None else SWEEP_FOLDER
            if not shipped_path(problem, folder).exists():
                return None
            found[index] = problem, folder
    outcomes = {}
    for index, (problem, folder) in found.items():
        if (solution := read_shipped(problem, folder)) is None:
            return None
        outcomes[index] = Outcome.of(problem, solution)
    return outcomes
