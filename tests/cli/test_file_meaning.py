"""Files that parse, but do not mean what they seem to, each through the command line.

The towns Alder, Birch, Cedar and Dale lie on one meridian, and Dale is 90 km from the others.
"""

from pathlib import Path

import pandas as pd
import pytest

from hrscore.cli import main
from hrscore.inputs.storage.folder import load_data
from tests.command import Solver

FILES = Path(__file__).parents[1] / "cases" / "meaning"
SETTINGS = "--gamma 1 --backstop none --capacity 1000 --reach 15 --exact"


@pytest.fixture
def solve(tmp_path, capsys):
    def run(flags="", demand="d.csv", **others):
        paths = [part for role, name in others.items() for part in (f"--{role}", FILES / name)]
        return Solver(tmp_path, capsys)(f"{SETTINGS} {flags}", "--demand", FILES / demand, *paths)

    return run


@pytest.fixture
def imported(tmp_path, capsys):
    """The tables that ``hrscore import`` saves, and its warnings."""

    def run(*files, flags=""):
        folder = tmp_path / "data"
        assert (
            main(["import", *(str(FILES / file) for file in files), "--out", str(folder), *flags.split()])
            == 0
        )
        return load_data(folder).tables, warnings_in(capsys.readouterr().err)

    return run


def warnings_in(text):
    return "\n".join(line for line in text.splitlines() if line.startswith("Warning: "))


@pytest.mark.parametrize(
    ("file", "count"),
    [("stations_2024.csv", 3), ("stations_host_type.csv", 3), ("stations_api_headers.csv", 2)],
)
def test_a_list_of_hydrogen_stations_is_known_by_its_names(imported, file, count):
    tables, warnings = imported(file)
    assert (len(tables["stations"]), "candidates" in tables, warnings) == (count, False, "")


def test_the_operating_list_keeps_the_stations_on_other_fuels_sites(imported, shared):
    tables, warnings = imported(shared / "samples" / "stations-operating-2026.csv")
    assert (len(tables["official_stations"]), (tables["stations"]["network"] == "bus").sum()) == (245, 151)
    assert "left out" not in warnings


@pytest.mark.parametrize(
    ("travel", "cause"),
    [
        ("zero_for_no_route.csv", "Dale and S1: 0 min for 110 km"),
        ("osrm_fallback.json", "fallback_speed_cells"),
        ("osrm_other_order.json", "in another order"),
        ("osrm_square.json", "or are more"),
        ("time_and_toll.csv", ""),
    ],
)
def test_travel_is_checked_against_the_coordinates(solve, travel, cause):
    """S2 serves three towns and S3 serves Dale: 300 x 12 + 200 x 5 + 100 x 14 + 50 x 3 minutes."""
    outcome = solve(sites="s.csv", travel=travel)
    assert (outcome.plans[0]["stations"], outcome.plans[0]["travel_total"]) == ({"S2": 1, "S3": 1}, 6150)
    assert cause in warnings_in(outcome.err) if cause else not warnings_in(outcome.err)


def test_places_that_the_router_moved_far_are_named(solve):
    outcome = solve(sites="s.csv", travel="osrm_snapped_far.json")
    assert "Dale (88 km), S3 (87 km)" in warnings_in(outcome.err)


@pytest.mark.parametrize(
    ("sites", "existing", "stations"),
    [
        ("afdc_facility_type.csv", None, 2),
        ("arc_facilities.csv", [1, 0, 0], 3),
        ("afdc_small.csv", [1, 0, 0], 3),
    ],
)
def test_a_column_is_a_status_only_if_its_cells_are(solve, imported, sites, existing, stations):
    assert sum(solve(sites=sites).plans[0]["stations"].values()) == stations
    table = imported("d.csv", sites)[0]["sites"]
    assert (len(table), table.to_dict("list").get("existing")) == (3, existing)


def test_a_citys_own_table_needs_no_province(imported):
    counted = imported("seoul_districts.csv")[0]["hydrogen"]
    assert counted.to_numpy().tolist() == [
        ["Seoul", "서초구", 120],
        ["Seoul", "송파구", 80],
        ["Seoul", "중구", 30],
    ]


def test_a_row_of_units_is_quoted_wherever_the_data_is_used(imported, tmp_path, capsys):
    assert "row 2 was left out as a row of units" in imported("demand_unit_row.csv")[1]
    later = Solver(tmp_path, capsys)(SETTINGS, "--data", tmp_path / "data")
    assert warnings_in(later.err).count("demand_2030: thousand vehicles") == 1
    assert "thousand vehicles" in str(later.written["warnings"])


@pytest.fixture
def costs(solve, tmp_path, capsys):
    assert solve(sites="s.csv").plans

    def run(*flags):
        data = ["--demand", FILES / "d.csv", "--sites", FILES / "s.csv", "--out", tmp_path / "costs.csv"]
        assert main(list(map(str, ["costs", "--plan", tmp_path / "plan.json", *data, *flags]))) == 0
        return pd.read_csv(tmp_path / "costs.csv"), warnings_in(capsys.readouterr().err)

    return run


def test_prices_may_have_a_dollar_sign(costs):
    """S2 needs the size of 1,000 kg, and S3 that of 250."""
    table, warnings = costs("--sizes", FILES / "sizes_dollar_cells.csv")
    assert (table["investment_usd"].sum(), warnings) == (5_500_000, "")


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (["--sizes", FILES / "sizes_millions.csv"], "USD 2 buys no station"),
        (["--currency", "krw", "--margin", 2000], "--margin is in dollars"),
        (["--fixed-cost", 2e8], "--fixed-cost is in dollars"),
        (["--krw-per-usd", 1.4], "1.4 won a dollar"),
    ],
)
def test_a_price_in_millions_or_in_won_is_a_warning(costs, flags, said):
    assert said in costs(*flags)[1]


@pytest.mark.parametrize(
    ("flags", "said"),
    [("--station-cost 3e9", "not in won"), ("--fleet 2030=50000000", "more than Korea has")],
)
def test_so_is_such_an_amount_in_a_plan(solve, flags, said):
    assert warnings_in(solve(f"{flags} --capacity 99000000").err).count(said) == 1


def test_what_a_workbook_does_not_show_is_told(solve):
    assert (
        "row 2, column existing: this is a formula with no saved value"
        in solve(sites="formula_existing.xlsx").refusal
    )
    assert "hidden" in warnings_in(solve(demand="filtered.xlsx").err)


@pytest.mark.parametrize(
    ("roads", "minutes"),
    [
        *(
            (name, 15.01)
            for name in ("josm_new_road", "josm_negative", "overpass_ways_first", "overpass_geom")
        ),
        ("speed_urban", 15.01),
        ("josm_deleted", 26.16),
    ],
)
def test_edited_and_exported_road_files(tmp_path, roads, minutes):
    pytest.importorskip("osmium")
    files = [
        "--demand",
        FILES / "ab.csv",
        "--roads",
        FILES / f"{roads}.osm",
        "--out",
        tmp_path / "travel.csv",
    ]
    assert main(["travel", *map(str, files)]) == 0
    travel = pd.read_csv(tmp_path / "travel.csv").set_index(["demand_id", "site_id"])
    assert travel.loc[("A", "B")].iloc[0] == pytest.approx(minutes, abs=0.005)


def test_a_code_page_that_the_text_contradicts(imported):
    assert "가람동" in imported("cpg_wrong.zip")[0]["demand"].iloc[0].tolist()


@pytest.mark.parametrize(
    ("file", "flags"), [("k5174_bessel.zip", ""), ("tm_x_is_north.csv", "--crs EPSG:5186")]
)
def test_an_old_datum_and_a_surveyors_axes(imported, file, flags):
    first = imported(file, flags=flags)[0]["demand"].iloc[0]
    assert (first["lat"], first["lon"]) == pytest.approx((37.5, 127.0), abs=5e-5)


def test_the_us_gazetteer(imported):
    demand = imported("gazetteer.txt", flags="--fleet 2030=80")[0]["demand"]
    assert demand[["id", "lon", "demand_2030"]].to_numpy().tolist() == [
        ["99001", -86.6, 50],
        ["99003", -86.6, 30],
    ]


@pytest.mark.parametrize(("beside", "table"), [((), "candidates"), (("daejeon.csv",), "sites")])
def test_a_projected_list_is_read_as_candidates_and_as_own_sites(imported, beside, table):
    sites = imported(*beside, "lpg_5179.csv", flags="--crs EPSG:5179")[0][table]
    assert (len(sites), sites["lat"][0], sites["lon"][0]) == pytest.approx((3, 36.352, 127.340), abs=5e-4)
