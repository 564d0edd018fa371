"""The models that the cache and the worker know."""

from typing import Any

from hrscore.models.corridors.flow.model import FLOW
from hrscore.models.coverage.model import COVERAGE
from hrscore.models.investment.model import CURVE, INVESTMENT
from hrscore.models.protocol import Model, ModelProblem, S

MODELS: list[Model[Any, Any]] = [COVERAGE, INVESTMENT, CURVE, FLOW]


def model_of(problem: ModelProblem[S]) -> Model[Any, S]:
    for model in MODELS:
        if isinstance(problem, model.problem_type):
            return model
    raise LookupError(f"No model in {__name__}.MODELS solves a {type(problem).__name__}.")
