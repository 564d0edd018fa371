import pytest

from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.models.coverage.demand.build import build_problems
from hrscore.output.report.verified import VerifiedResult
from hrscore.runs.shipped import read_shipped
from hrscore.scenario import Scenario
from tests import verified


@pytest.fixture(scope="session")
def towns(tmp_path_factory):
    return verified.awkward_towns(tmp_path_factory.mktemp("towns"))


@pytest.fixture(scope="session")
def unlocated(tmp_path_factory):
    return verified.without_coordinates(tmp_path_factory.mktemp("unlocated"))


@pytest.fixture(scope="session")
def korea():
    return verified.little_korea()


@pytest.fixture(scope="session")
def paper():
    """The default scenario on the bundled data, as it ships solved."""
    problems = build_problems(bundled_dataset(), Scenario())
    solutions = {network: read_shipped(problem) for network, problem in problems.items()}
    return VerifiedResult.of(bundled_dataset(), Scenario(), solutions)
