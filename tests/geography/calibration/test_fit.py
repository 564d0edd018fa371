import json

import numpy as np
import pytest

import hrscore
from hrscore import Calibration, InputError
from hrscore.cli import main
from hrscore.geography.calibration.fit import fit_trips
from hrscore.geography.calibration.trips import read_trips
from hrscore.inputs.reading import Findings
from scripts.fit_travel import fit_folder
from tests.command import Solver
from tests.geography.calibration.invented import trips
from tests.problems import KM


def fitted(table, **start):
    return fit_trips(
        read_trips([("trips.csv", table.to_csv(index=False).encode())], Findings()), Calibration(**start)
    )


def test_the_defaults_are_the_fit_and_hold_on_regions_left_out(shared):
    fit = fit_folder(shared / "drive-times")
    assert (fit.calibration, fit.kept) == (Calibration(), ())
    errors = fit.trips.groupby("file")[["left_out", "straight"]].median()
    assert len(errors) == 3 and fit.trips["left_out"].notna().all()
    assert errors["left_out"].max() <= 0.22 < errors["straight"].min()


def test_the_constants_behind_some_trips_are_found_in_spite_of_an_odd_one():
    exact = Calibration(fixed_min=3, city_min_per_km=2.5, other_min_per_km=1.1, detour=1.25)
    assert fitted(trips()).calibration == exact
    table = trips(each=100)
    table.loc[50, "minutes"] = 600
    assert fitted(table).calibration.city_min_per_km == pytest.approx(2.5, abs=0.02)


def test_a_region_that_is_left_out_has_no_part_in_its_own_fit():
    table = trips({"Gangwon": 1.0, "Jeju": 2.0})
    fit = fitted(table)
    other_pace = np.where(table["region"] == "Jeju", 1.0, 2.0)
    by_hand = abs((3 + other_pace * table["road_km"] / 1.25) / table["minutes"] - 1)
    assert fit.trips["left_out"].tolist() == pytest.approx(by_hand.tolist(), abs=1e-3)
    assert fit.trips["fitted"].median() < fit.trips["left_out"].median()


def test_what_the_trips_do_not_show_keeps_its_value_and_is_named():
    fit = fitted(trips({"Bayern": 0.9}).drop(columns=["region", "road_km"]), city_min_per_km=4)
    assert fit.calibration == Calibration(fixed_min=3, other_min_per_km=0.9, city_min_per_km=4)
    assert [line.key for line in fit.report()] == [
        "travel.fitted",
        "travel.not_validated",
        *["travel.kept"] * 2,
    ]


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda table: table.drop(columns="minutes"), "is not a table of trips"),
        (lambda table: table.head(5), "Only 5 of the trips"),
        (lambda table: table.head(0), "a header but no rows"),
        (lambda table: table.assign(minutes=0), "row 2, column minutes"),
        (lambda table: table.assign(from_lat=127), "row 2, column from_lat"),
        (lambda table: table.assign(road_km=table["road_km"] * 1000), "road distances in km"),
        (lambda table: table.assign(minutes=table["minutes"] / 60), "times are in minutes"),
    ],
)
def test_trips_that_cannot_be_fitted_are_refused_with_the_cause(spoil, cause):
    with pytest.raises(InputError, match=cause):
        fitted(spoil(trips()))


def test_the_command_writes_settings_that_a_solve_plans_with(tmp_path, capsys):
    table, settings = tmp_path / "trips.csv", tmp_path / "fit.json"
    trips({"München": 3.0, "Bayern": 1.0}).to_csv(table, index=False)
    assert main(["calibrate", str(table), "--cities", "München", "--out", str(settings)]) == 0
    constants = Calibration.parse(json.loads(settings.read_bytes())["calibration"])
    assert constants == hrscore.calibrate(table, Calibration(cities=["München"]))

    towns = {
        "demand": f"id,lat,lon,region,demand_2030 a,48,11,münchen,1 b,{48 + 4 * KM},11,Bayern,1",
        "sites": f"id,lat,lon s,{48 + 2 * KM},11",
    }
    (plan,) = Solver(tmp_path, capsys)("--gamma 1 --scenario", settings, **towns).plans
    assert plan["travel_total"] == pytest.approx((3 + 2 * 3) + (3 + 2 * 1))
    assert main(["calibrate", str(table), "--out", str(table)]) == 2
