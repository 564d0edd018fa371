"""A scenario together with its data and its verified plans: what is compared, saved and exported."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from importlib.metadata import version
from typing import Self

import pandas as pd

from hrscore import __version__
from hrscore.analysis.metrics import investment, reality_check
from hrscore.core.dataset import Dataset
from hrscore.models.corridors.flow.problem import FlowPlan
from hrscore.models.coverage.demand.build import build_problem
from hrscore.models.coverage.demand.capacity import kg_per_vehicle_day
from hrscore.models.coverage.problem import Problem
from hrscore.models.coverage.solver import SOLVER_VERSION
from hrscore.models.coverage.verify import verify_solution
from hrscore.models.investment.problem import Programme
from hrscore.output.report.data_notes import attribution, data_warnings
from hrscore.output.report.summary import YearSummary
from hrscore.plan import Plan, Result, Solution
from hrscore.scenario import NetworkName, Scenario


@dataclass(frozen=True, eq=False)
class VerifiedResult:
    dataset: Dataset
    scenario: Scenario
    #: Only for the networks that have plans, which may be fewer than the scenario's.
    problems: Mapping[NetworkName, Problem]
    solutions: Mapping[NetworkName, Solution]
    #: The scenario's name as the planner typed it. It is never translated.
    name: str = ""
    #: The verified answer to the scenario's investment, if there is one.
    programme: Programme | None = None
    #: Likewise for the trips of its corridors.
    flow_plan: FlowPlan | None = None

    @classmethod
    def of(
        cls, dataset: Dataset, scenario: Scenario, solutions: Mapping[NetworkName, Solution], name: str = ""
    ) -> Self:
        """Raises VerificationError unless the plans are valid for this scenario on this data."""
        ordered = {network: solutions[network] for network in scenario.networks if network in solutions}
        problems = {network: build_problem(dataset, scenario, network) for network in ordered}
        for network, problem in problems.items():
            verify_solution(problem, ordered[network])
        return cls(dataset, scenario, problems, ordered, name)

    def plan(self, network: NetworkName, year: int) -> tuple[Problem, Plan]:
        problem = self.problems[network]
        return problem, self.solutions[network].plans[problem.years.index(year)]

    def each_plan(self) -> Iterator[tuple[Problem, Plan]]:
        for network, solution in self.solutions.items():
            for plan in solution.plans:
                yield self.problems[network], plan

    def summary(self, plan: Plan) -> YearSummary:
        problem, plans = self.problems[plan.network], self.solutions[plan.network].plans
        real = reality_check(self.dataset, self.scenario, problem, [plan])
        return YearSummary.of(problem, plans, plan.year, real)

    def investment(self, network: NetworkName) -> pd.DataFrame:
        """The network's investment by year, at the flat price a station."""
        price = self.scenario.networks[network].station_cost_usd
        return investment(self.problems[network], self.solutions[network].plans, price)

    def adds_in(self, plan: Plan) -> bool:
        return self.scenario.networks[plan.network].adds_in(plan.year)

    @property
    def has_build_order(self) -> bool:
        return any(self.adds_in(plan) for _, plan in self.each_plan())

    def kg_per_vehicle_day(self, plan: Plan) -> float:
        return kg_per_vehicle_day(self.scenario.networks[plan.network], plan.year)


def versions() -> dict[str, str]:
    """The versions of hrscore, its solver and the solver's libraries, which are saved with a result."""
    libraries = {name: version(name) for name in ("highspy", "numba", "ortools", "pyomo")}
    return {"hrscore": __version__, "solver": SOLVER_VERSION, **libraries}


def result_of(dataset: Dataset, scenario: Scenario, solutions: Mapping[NetworkName, Solution]) -> Result:
    """The content of plan.json. It does not carry the data, so it repeats what must be said of it."""
    return Result.of(scenario, solutions, versions()).replace(
        warnings=data_warnings(dataset), attribution=" ".join(attribution(dataset, solutions))
    )
