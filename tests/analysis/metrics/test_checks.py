"""The reality checks: calibrated travel, and everyone going to the nearest station."""

import io
import json
import re

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import linprog

from hrscore import Scenario, load_tables
from hrscore.analysis.metrics import best_service, nearest_choice
from hrscore.core.travel import Calibrated
from hrscore.output.export.brief import brief
from hrscore.output.export.csv_files import csv_files
from hrscore.output.export.geojson import geojson
from hrscore.output.export.workbook import workbook
from tests.command import Solver
from tests.plans import plan_of
from tests.problems import KM, places, problem
from tests.verified import solve

TOWN_AND_HAMLET = {
    "demand": f"id,lat,lon,speed_kmh,demand_2030 town,{36 + KM},127,60,150 hamlet,{36 + 10 * KM},127,60,50",
    "sites": f"id,lat,lon,existing,max_stations near,36,127,1,1 far,{36 + 10 * KM},127,1,1",
}


def test_the_summary_shows_the_overload_if_all_go_to_the_nearest_station(tmp_path, capsys):
    """The plan sends 50 of the town's 150 to the far station. Left to choose, 150 of 200 are served."""
    outcome = Solver(tmp_path, capsys)(
        "--gamma 1 --backstop none --capacity 100 --reach 15", **TOWN_AND_HAMLET
    )
    assert outcome.plans[0]["served"] == 200
    assert outcome.row("If all go to the nearest, served") == ["75.0%"]
    assert outcome.row("Sites then over capacity") == ["1"]
    assert outcome.row("The busiest is then asked for") == ["150%"]
    # The 9 km to the far station take 4.99 + 9 x 1.29 = 16.6 minutes.
    assert outcome.row("At real driving times, served") == ["75.0%"]


@pytest.fixture
def town_and_hamlet(tmp_path):
    for name, rows in TOWN_AND_HAMLET.items():
        (tmp_path / name).write_text(rows.replace(" ", "\n"))
    data = load_tables(tmp_path / "demand", tmp_path / "sites")
    return lambda **more: solve(
        data, Scenario(networks={"custom": {"gamma": 1, "capacity": {2030: 100}, "reach": 17}}, **more)
    )


def test_both_checks_reach_the_exports_and_the_brief(town_and_hamlet):
    verified = town_and_hamlet(calibration={"fixed_min": 16})
    summary, stations = (
        pd.read_csv(io.BytesIO(csv_files(verified)[f"{name}.csv"])) for name in ("summary", "stations")
    )
    assert summary.loc[0, "travel_model":].tolist() == ["straight", 50, 0.25, 150, 0.75, 1]
    assert stations.loc[:, "nearest_load":].to_numpy().tolist() == [[150, 1.5, 50], [50, 0.5, 0]]
    assert json.loads(geojson(verified))["features"][0]["properties"]["nearest_utilisation"] == 1.5
    sheet = pd.read_excel(io.BytesIO(workbook(verified)), engine="calamine")
    assert sheet.loc[0, ["Travel model", "Share served at real travel (modelled)"]].tolist() == [
        "straight line",
        0.25,
    ]
    page = brief(verified).decode()
    for words in (
        "Straight-line travel",
        "At real driving times: 25% served",
        "75.0% served; sites over capacity: 1",
    ):
        assert words in page
    overloads = page.split('<section class="nearest">')[1]
    assert re.search(r'<g fill="#d55e00"[^>]*>(.*?)</g>', overloads)[1].count("<circle") == 1


def test_a_plan_for_real_times_names_them_and_its_tables_load_again(town_and_hamlet, tmp_path):
    verified = town_and_hamlet(travel_model="calibrated")
    files, page = csv_files(verified), brief(verified).decode()
    summary = pd.read_csv(io.BytesIO(files["summary.csv"]))
    assert summary.loc[0, "travel_model"] == "calibrated" and summary["served_real"].isna().all()
    assert "Calibrated driving times (modelled)" in page and "At real driving times" not in page
    paths = [tmp_path / f"{name}.csv" for name in ("demand", "sites", "travel")]
    for path in paths:
        path.write_bytes(files[f"custom/{path.name}"])
    again = solve(load_tables(*paths), verified.scenario.replace(travel_model="auto"))
    assert again.plan("custom", 2030)[1].travel_total == pytest.approx(
        verified.plan("custom", 2030)[1].travel_total
    )


def test_sites_that_are_equally_near_share_by_their_stations_and_none_beyond_reach_counts():
    case = problem([0, 100], [91, 7], 30, sites=[2, 2, 3])
    choice = nearest_choice(case, plan_of(case, 2022, {"s0": 1, "s1": 2, "s2": 1}, ()))
    assert (choice.sites["nearest_load"].tolist(), choice.served, choice.overloaded) == ([30, 61, 0], 90, 1)
    empty = plan_of(case, 2022, {}, ())
    assert (nearest_choice(case, empty).served, best_service(case, empty).served) == (0, 0)


@pytest.mark.parametrize("seed", range(10))
def test_both_checks_match_a_direct_computation(seed):
    random = np.random.default_rng(seed)
    east, vehicles, stations = (
        random.uniform(0, 40, 12),
        random.integers(0, 60, 12),
        random.integers(0, 3, 12) * (random.random(12) < 0.5),
    )
    pace, island = random.uniform(1, 2.5, 12), random.integers(0, 2, 12)
    case = problem(places(east), vehicles, 40, travel=Calibrated(5.0, pace, island, island))
    plan = plan_of(case, 2022, {f"p{site}": int(count) for site, count in enumerate(stations) if count}, ())
    minutes = 5 + abs(east[:, None] - east) * pace[:, None]
    usable = (minutes <= 15) & (island[:, None] == island) & (stations > 0)

    sums = np.vstack([np.kron(np.eye(12), np.ones(12)), np.kron(np.ones(12), np.eye(12))])
    most = -linprog(-1.0 * usable.ravel(), sums, np.append(vehicles, 40 * stations)).fun
    assert best_service(case, plan).served == round(most)
    load = np.bincount(np.where(usable, minutes, np.inf).argmin(axis=1), vehicles * usable.any(axis=1), 12)
    assert nearest_choice(case, plan).served == np.minimum(load, 40 * stations).sum()
