"""requirements.txt pins exactly what pyproject.toml needs."""

import tomllib
from importlib.metadata import requires
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
NEEDED = [
    Requirement(line)
    for line in tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
]
PINS = [Requirement(line) for line in (ROOT / "requirements.txt").read_text().splitlines() if line[0] != "#"]


def applies(requirement, **environment):
    return not requirement.marker or requirement.marker.evaluate({"extra": "", **environment})


@pytest.mark.parametrize("python", ["3.11", "3.12", "3.13"])
def test_each_dependency_has_one_pin_that_satisfies_it(python):
    pins = [pin for pin in PINS if applies(pin, python_version=python, python_full_version=f"{python}.0")]
    for need in NEEDED:
        ((pinned,),) = (pin.specifier for pin in pins if pin.name == canonicalize_name(need.name))
        assert pinned.operator == "=="
        assert pinned.version in need.specifier


def test_the_pins_are_the_dependencies_and_theirs_and_no_more():
    wanted, waiting = set(), list(NEEDED)
    while waiting:
        name = canonicalize_name(waiting.pop().name)
        if name not in wanted:
            wanted.add(name)
            waiting += filter(applies, map(Requirement, requires(name) or ()))
    assert {pin.name for pin in PINS if applies(pin)} == wanted
