import json

import pytest

from hrscore import InputError, NetworkSettings, Result, Scenario
from hrscore.scenario import in_year


def test_all_bad_values_are_named_at_once():
    with pytest.raises(InputError) as refusal:
        Scenario(networks={"bus": {"gamma": 1.5, "reach": float("nan"), "raech": 3}})
    assert str(refusal.value).splitlines() == [
        "networks.bus.gamma must be at most 1.0, not 1.5.",
        "networks.bus.reach cannot be nan.",
        "networks.bus.raech is not a known setting.",
    ]


def test_equal_scenarios_have_one_canonical_form():
    one = Scenario().with_network("bus", reach=15, required=("b", "a", "a"))
    other = Scenario().with_network("bus", reach=15.0, required=["a", "b"])
    assert one.canonical() == other.canonical() != Scenario().canonical()
    assert Scenario.parse(json.loads(one.canonical())) == one


def test_a_count_and_a_budget_exclude_each_other():
    with pytest.raises(InputError, match="not both"):
        NetworkSettings(stations={2022: 5}, budget_usd={2022: 1e7})


def test_a_year_takes_the_value_in_force():
    assert [in_year({2030: "b", 2022: "a"}, year) for year in (2000, 2022, 2029, 2030, 2050)] == list("aaabb")


@pytest.mark.parametrize(
    ("text", "cause"),
    [('{"format": 1, "pla', "not a complete"), ("[]", "not a complete"), ('{"format": 2}', "newer")],
)
def test_a_plan_file_that_cannot_be_read_says_why(text, cause):
    with pytest.raises(InputError, match=cause):
        Result.from_json(text)
