"""The plan to stay close to: a pinned plan's sites, or those of a preset, which ship in one small file."""

import gzip
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from hrscore.core.dataset import Dataset
from hrscore.core.frozen import Frozen
from hrscore.core.system.paths import BUNDLED_DATA
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.models.coverage.problem import Problem
from hrscore.plan import Plan
from hrscore.scenario import Baseline, NetworkName, Scenario, StationsByYear, in_year

PRESET_BASELINES = BUNDLED_DATA / "presets" / "baselines.gz"


class PresetBaseline(Frozen):
    #: The fingerprints of the data and of the problem that the preset was solved for.
    data: str
    problem: str
    added: StationsByYear


class PresetBaselines(Frozen):
    by_name: Mapping[str, Mapping[NetworkName, PresetBaseline]]


@cache
def preset_baselines() -> Mapping[str, Mapping[NetworkName, PresetBaseline]]:
    return PresetBaselines.model_validate_json(gzip.decompress(PRESET_BASELINES.read_bytes())).by_name


def pinned(plans: Sequence[Plan]) -> Baseline:
    """A baseline from a network's plans. A station is listed only in its first year, to keep links short."""
    standing = [Counter(plan.stations) for plan in plans]
    added = [now - before for now, before in zip(standing, [Counter(), *standing], strict=False)]
    return Baseline(added={plan.year: dict(new) for plan, new in zip(plans, added, strict=True)})


def applies(baseline: Baseline, dataset: Dataset, problem: Problem) -> bool:
    """Whether a baseline can be used for a problem. None can for a hand-picked plan.

    A pinned plan needs at least one of its sites in the data. A preset's needs the data that it was solved
    on, and does not apply with look-ahead or vehicles first, whose gain it would undo.
    """
    if problem.hand_picked is not None:
        return False
    if baseline.preset is None:
        return any(site in problem.sites.index for added in baseline.added.values() for site in added)
    preset = _preset(baseline.preset, problem.network)
    same_objective = not (problem.look_ahead or problem.vehicles_first)
    return preset is not None and preset.data == dataset.fingerprint and same_objective


def with_baseline(problem: Problem, baseline: Baseline | None, dataset: Dataset) -> Problem:
    """The problem with the baseline's stations by year and site, if the baseline applies.

    A preset's baseline is not added to a problem that is itself any preset's, so that those settings give the
    same plan as on every other page.
    """
    if baseline is None or not applies(baseline, dataset, problem):
        return problem
    preset = _preset(baseline.preset, problem.network) if baseline.preset else None
    if preset and _is_a_presets(problem):
        return problem
    standing, stations = {}, np.zeros(len(problem.sites), np.int64)
    for year, added in sorted((preset or baseline).added.items()):
        stations = stations.copy()
        for site in added.keys() & problem.sites.index.keys():
            stations[problem.sites.index[site]] += added[site]
        standing[year] = stations
    by_year = np.array([in_year(standing, year) for year in problem.years])
    return replace(problem, baseline=by_year, allowance=baseline.allowance)


def as_applied(scenario: Scenario, problems: Mapping[NetworkName, Problem]) -> Scenario:
    """The scenario without the baselines that have no bearing on its plans."""
    for network in scenario.networks:
        if network not in problems or problems[network].baseline is None:
            scenario = scenario.with_network(network, stay_close_to=None)
    return scenario


def _is_a_presets(problem: Problem) -> bool:
    solved = (each.problem for networks in preset_baselines().values() for each in networks.values())
    return problem.fingerprint in solved


def _preset(name: str, network: NetworkName) -> PresetBaseline | None:
    if name not in preset_baselines():
        raise InputError(message("cli.unknown_preset", name=name, known=", ".join(preset_baselines())))
    return preset_baselines()[name].get(network)
