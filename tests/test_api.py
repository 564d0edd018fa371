import pytest

import hrscore
from hrscore import InputError, Result, Scenario, SolverOptions, load_tables, optimise
from hrscore.runs.presets import PRESETS

pytestmark = pytest.mark.slow


@pytest.fixture
def towns(tmp_path):
    (tmp_path / "towns.csv").write_text("id,lat,lon,demand_2030\na,36,127,150\nb,36.54,127,10\n")
    return load_tables(tmp_path / "towns.csv")


def test_a_scenario_goes_in_and_a_result_comes_out(towns):
    result = optimise(Scenario().with_network("custom", gamma=1, capacity={2030: 100}), towns)
    assert result.plan("custom", 2030).stations == {"a": 2, "b": 1}
    assert list(result.scenario.networks) == ["custom"]
    assert Result.from_json(result.to_json()) == result


def test_settings_for_a_network_that_the_data_lacks_are_not_dropped_in_silence(towns):
    with pytest.raises(InputError, match="general"):
        optimise(Scenario().with_network("general", gamma=0.5), towns)


def test_a_change_to_the_buses_solves_only_the_buses():
    steps = []
    scenario = PRESETS["paper"].with_network("bus", gamma=0.8).replace(solver=SolverOptions(time_limit_s=0.2))
    assert len(optimise(scenario, progress=steps.append).plans) == 9
    assert {step.network for step in steps} == {"bus"}


def test_counted_work_gives_one_plan_whatever_is_solved_beside_it():
    paper = Scenario(solver=SolverOptions(work=0.1))
    both = paper.replace(networks={name: paper.networks[name] for name in ("expressway", "bus")})
    alone = paper.replace(networks={"bus": paper.networks["bus"]})
    assert optimise(both, cache=False).solution("bus").plans == optimise(alone, cache=False).plans


def test_every_public_name_loads():
    assert all(callable(getattr(hrscore, name)) for name in hrscore.__all__)
