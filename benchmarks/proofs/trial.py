"""One problem down one path, with every claim of the solver held against the oracle."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from benchmarks.proofs.oracle import Oracle, Score, Stations
from benchmarks.proofs.paths import PATHS, Path, noting_steps
from benchmarks.proofs.problems import FEATURES, random_problem
from hrscore.errors import InfeasibleError, NoPlanFoundError
from hrscore.models.coverage.problem import Problem
from hrscore.models.coverage.solver.engine import solve_networks
from hrscore.models.coverage.solver.multi_period.objective import year_weights
from hrscore.models.coverage.verify import verify_solution
from hrscore.plan import PROOF_TOLERANCE, LookAhead, Plan

#: A plan's figures are floats, and the oracle's are exact.
_LAST_DIGITS = 1e-13


@dataclass(frozen=True)
class Trial:
    #: "missed" is a problem that has a plan where the solver said that it found none.
    ending: Literal["solved", "impossible", "none found", "missed"]
    steps: set[str]
    #: Bounds, proofs and refusals that the oracle contradicts.
    false_claims: list[str]
    #: The years that were planned, those that reach the optimum, and those called proven.
    years: int = 0
    optimal: int = 0
    proven: int = 0


def try_seed(name: str, seed: int, *features: str) -> Trial:
    return try_problem(random_problem(seed, replace(PATHS[name].shape, features=features)), PATHS[name])


def try_with_baseline(name: str, seed: int) -> Trial:
    """The problem stays close to a random plan, and every other one has all the features too."""
    problem = random_problem(seed, replace(PATHS[name].shape, features=tuple(FEATURES) * (seed % 2)))
    random = np.random.default_rng([seed, len(name)])
    baseline = (random.random((len(problem.years), len(problem.sites))) < 0.4).cumsum(axis=0)
    return try_problem(replace(problem, baseline=baseline, allowance=random.choice([0, 0.5])), PATHS[name])


def try_problem(problem: Problem, path: Path) -> Trial:
    oracle = Oracle(problem)
    with noting_steps() as steps:
        try:
            solution = solve_networks([problem], path.options, params=path.params)[problem.network]
        except InfeasibleError as error:
            return Trial("impossible", steps, [f"it has a plan, but: {error}"] * oracle.has_plan())
        except NoPlanFoundError:
            return Trial("missed" if oracle.has_plan() else "none found", steps, [])
    verify_solution(problem, solution)
    false_claims, optimal, standing = [], 0, oracle.required
    for year, plan in enumerate(solution.plans):
        best = oracle.best(year, standing)
        assert best is not None
        false_claims += [
            f"{plan.year}: {claim}" for claim in _false_claims(oracle, year, standing, plan, best)
        ]
        optimal += _reaches(plan, best)
        standing = tuple(plan.stations.get(site, 0) for site in problem.sites.ids)
    if solution.look_ahead:
        false_claims += _false_look_ahead(oracle, solution.look_ahead)
    proven = sum(plan.proven for plan in solution.plans)
    return Trial("solved", steps, false_claims, len(solution.plans), optimal, proven)


def _reaches(plan: Plan, best: Score) -> bool:
    same = (plan.station_count, plan.beyond_backstop, plan.served) == best[:3]
    return same and plan.travel_total * (1 - PROOF_TOLERANCE) <= best.travel


def _false_claims(oracle: Oracle, year: int, standing: Stations, plan: Plan, best: Score) -> Iterator[str]:
    bounds = plan.bounds
    fewest = best.stations
    if bounds.scope == "any_earlier_years":
        fewest = int(oracle.least_over_all_years([0] * year + [1]))
    assert bounds.served is not None and bounds.travel_total is not None
    every = oracle.scores(year, standing, plan.station_count)
    rivals = [score for score in every if score.beyond <= plan.beyond_backstop]
    most, beyond = max(score.served for score in rivals), best.beyond
    if oracle.vehicles_first(year):
        most, beyond = best.served, min(score.beyond for score in every if score.served >= plan.served)
    least = min(score.travel for score in rivals if score.served >= plan.served)
    if (bounds.station_count or 0) > fewest:
        yield f"{fewest} stations suffice, but the bound is {bounds.station_count}"
    if bounds.beyond_backstop > beyond:
        yield f"{beyond} can be beyond the backstop, but the bound is {bounds.beyond_backstop}"
    if bounds.served < most:
        yield f"{most} can be served, but the bound is {bounds.served}"
    if bounds.travel_total * (1 - _LAST_DIGITS) > least:
        yield f"travel can be {float(least)}, but the bound is {bounds.travel_total}"
    if plan.proven and not _reaches(plan, best):
        yield f"it is called proven, but the optimum is {best}"


def _false_look_ahead(oracle: Oracle, record: LookAhead) -> Iterator[str]:
    problem = oracle.problem
    weights = year_weights(problem)
    least = oracle.least_over_all_years(weights)
    if problem.discount_rate is not None:
        least -= problem.existing.sum() + sum(
            w * sum(n) for w, n in zip(weights, oracle.planned, strict=True)
        )
    # The record is rounded to nine decimals.
    if record.bound > least + 1e-9:
        yield f"all years can do with {least}, but the bound is {record.bound}"
    # The year-by-year figure is that of the free plan, above which a steady one has its allowance.
    if record.value > record.sequential_value and not problem.allowance:
        yield "looking ahead is worse than planning year by year"
