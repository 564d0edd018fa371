"""A flag that does less, or more, than its name suggests says so."""

import pytest

from tests.command import Solver, spy_on_solver

TOWNS = "id,lat,lon,region,demand_2030,demand_2040 a,36,127,West,900,1800 b,37,128,East,100,200"


@pytest.fixture
def solve(tmp_path, capsys):
    return Solver(tmp_path, capsys)


def test_a_budget_stands_beside_what_its_stations_cost_by_size(solve):
    outcome = solve("--budget 4.5e6,none --capacity 492", demand=TOWNS)
    assert outcome.row("Budget, at the flat price") == ["USD 4.5 million", "-"]
    # Two stations of 250 kg a day, at 3.5 billion won each and 1,400 won a dollar.
    assert outcome.row("Cost by size (modelled)")[0] == "USD 5.14 million"
    assert "flat price of USD 2.25 million each" in outcome.out


@pytest.mark.parametrize("flag", ["--budget 1e8", "--add 30", "--stations 70"])
def test_a_total_for_several_networks_is_said_to_go_to_each(solve, monkeypatch, flag):
    spy_on_solver(monkeypatch)
    assert "in full to each of the 2 networks" in solve(f"{flag} --network bus --network expressway").err
    assert "in full" not in solve(f"{flag} --network expressway").err


@pytest.mark.parametrize("given", ["--stations 1,none", "--budget 3e6,none", "--add 1,none"])
def test_a_floor_and_look_ahead_beside_a_given_year_are_not_dropped_in_silence(solve, given):
    outcome = solve(f"{given} --region-floor 0.7 --look-ahead", demand=TOWNS)
    assert "the regional floor does not apply in 2030," in outcome.err
    assert "look-ahead is not used" in outcome.err
    assert "70% in every region in 2040" in outcome.out


def test_a_floor_that_applies_gets_no_warning(solve):
    assert "Warning" not in solve("--region-floor 0.7 --look-ahead", demand=TOWNS).err


def test_a_year_with_no_station_size_of_its_own_is_named(solve, monkeypatch):
    spy_on_solver(monkeypatch)
    flags = "--network expressway --fleet 2022=65000,2025=300000,2030=800000"
    assert "2025 has no station size of its own" in solve(flags).err
    assert "station size" not in solve(f"{flags} --capacity 492,700,1107").err
