"""Files as planners and GIS tools write them, each through the command line. Capacity 1,000, reach 15."""

from pathlib import Path

import pytest

from hrscore import load_tables
from tests.command import Solver

FILES = Path(__file__).parents[1] / "cases" / "files"
TOWNS = FILES.parent / "towns.csv"


@pytest.fixture
def solve(tmp_path, capsys):
    solver = Solver(tmp_path, capsys)

    def run(demand, flags="", **others):
        paths = [part for role, name in others.items() for part in (f"--{role}", FILES / f"{name}.csv")]
        demand = FILES / f"{demand}.csv" if isinstance(demand, str) else demand
        settings = f"--gamma 1 --backstop none --capacity 1000 --reach 15 --exact {flags}"
        return solver(settings, "--demand", demand, *paths)

    return run


@pytest.mark.parametrize(
    ("travel", "note"), [("travel_no_self_pairs", "to itself"), ("travel_one_triangle", "one triangle")]
)
def test_trips_that_go_without_saying_are_filled_in(solve, travel, note):
    """B's own vehicles travel nothing, A's 300 take 10 minutes and C's 100 take 12."""
    outcome = solve("three_points", travel=travel)
    (plan,) = outcome.plans
    assert (plan["stations"], plan["travel_total"]) == ({"B": 1}, 4200)
    assert note in outcome.err


@pytest.mark.parametrize(
    ("export", "unit"),
    [
        ("r5py_blank", "min"),
        ("qneat_null", "travel units"),
        ("wide", "travel units"),
        ("arcgis_pro", "min"),
        ("r5r_p50", "min"),
        ("hms", "min"),
        ("epl", "min"),
    ],
)
def test_each_tools_export_gives_the_same_plan(solve, export, unit):
    """Every file holds the same times, and the plan's trips are 300 x 4 + 200 x 13 + 100 x 6 + 50 x 3."""
    outcome = solve("demand", sites="sites", travel=f"travel_{export}")
    assert outcome.plans[0]["stations"] == {"S1": 1, "S3": 1}
    assert outcome.row(f"Total travel ({unit})") == ["4,550.0"]


def test_a_reach_in_seconds_keeps_a_table_in_seconds(solve):
    """The times of the other exports, so 4,550 minutes."""
    outcome = solve("d_num", "--reach 900", sites="s_num", travel="travel_valhalla")
    assert outcome.plans[0]["stations"] == {"1": 1, "3": 1}
    assert outcome.row("Total travel (s)") == ["273,000.0"]


def test_origins_that_are_sites_are_turned_round(solve):
    outcome = solve("demand", sites="sites", travel="travel_reversed")
    assert outcome.plans[0]["travel_total"] == 4550
    assert "swapped" in outcome.err


@pytest.mark.parametrize("demand", ["no_id", "no_year", "wkt", "dms"])
def test_points_with_no_id_or_year_or_in_wkt_or_dms_give_the_same_plan(solve, demand):
    """Three towns share the middle one's station, so 400 vehicles travel 11.12 km. The fourth is far off."""
    (plan,) = solve(demand).plans
    assert (plan["year"], plan["station_count"], plan["served"]) == (2030, 2, 650)
    assert plan["travel_total"] == pytest.approx(4447.8, abs=0.05)


def test_years_may_be_rows_instead_of_columns(solve):
    """Three neighbouring towns grow from 600 to 1,800 vehicles, and a distant one has its own station."""
    assert [(plan["year"], plan["station_count"]) for plan in solve("long_years").plans] == [
        (2030, 2),
        (2040, 3),
    ]


def test_fractions_are_weights_for_a_fleet(solve):
    assert "--fleet 2030=651" in solve("fractional").refusal
    assert solve("fractional", "--fleet 2030=651").plans[0]["served"] == 651


def test_a_polygon_is_a_point_inside_it():
    demand = load_tables(FILES / "polygons.geojson").tables["demand"]
    assert demand["lat"].tolist() == pytest.approx([48.0, 48.1, 48.2, 49.0], abs=0.01)
    assert demand["lon"].tolist() == pytest.approx([11.0] * 4, abs=0.01)


def test_coordinates_prove_a_decimal_comma(solve):
    """Beside a latitude of 48,05, the demands 3,125 and 2,375 and 1,500 add up to 7 and not to 7,000."""
    assert "--fleet 2030=7." in solve("comma_decimal_demand").refusal


def test_cut_headers_are_refused_with_a_remedy_that_works(solve):
    assert "cut to 10 characters" in solve("dbf_cut_year_headers").refusal
    mended = "--map demand.demand_2030=demand_203 --map demand.demand_2040=demand_204"
    assert [plan["year"] for plan in solve("dbf_cut_year_headers", mended).plans] == [2030, 2040]


def test_plane_coordinates_and_spoilt_ids_are_named(solve):
    assert (
        "Warning: xy_plane_km.csv: x, y may be plane coordinates and not degrees" in solve("xy_plane_km").err
    )
    assert "Excel has turned long ids into scientific notation" in solve("excel_sci").refusal


def test_a_status_makes_a_station_stand(solve):
    """S1 and S2 alone would do. With S0 standing at A, only C's 100 vehicles travel, 11.12 km each."""
    outcome = solve(TOWNS, sites="sites_status")
    assert (outcome.plans[0]["station_count"], outcome.row("of them existing")) == (3, ["1"])
    assert outcome.row("Total travel (km)") == ["1,112.0"]


def test_sites_from_arcgis_and_from_a_german_register_keep_their_names(solve):
    assert solve(TOWNS, sites="sites_factype").plans[0]["stations"] == {"S0": 1, "S1": 1, "S2": 1}
    assert solve(TOWNS, sites="sites_german_header").plans[0]["stations"] == {"Werk Nord": 1, "Werk Süd": 1}
