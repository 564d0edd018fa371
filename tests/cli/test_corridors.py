import json

import pytest

import hrscore
from hrscore.cli import main
from hrscore.inputs.storage.folder import load_data, save_folder
from tests.command import Solver
from tests.geography.expressways.invented import road
from tests.inputs.korea.invented import INTERCHANGES, TOLLGATE_TRIPS
from tests.models.corridors.invented import A_TO_C, LINE, network


@pytest.fixture
def corridors(tmp_path, capsys):
    command = Solver(tmp_path, capsys, "corridors")
    return lambda flags, **tables: command(flags, **{"links": LINE, "trips": A_TO_C} | tables)


def test_a_range_of_the_whole_way_needs_one_station_and_a_little_less_needs_three(corridors):
    plan = corridors("--range 120 --gamma 1").written
    assert [plan[key] for key in ("stations", "served", "total", "bound")] == [["B"], 10, 10, 1]
    assert corridors("--range 119 --gamma 1").written["stations"] == ["A", "B", "C"]


def test_a_link_longer_than_the_range_is_named(corridors):
    assert "From A to B is 60 km with no site between" in corridors("--range 59 --gamma 1").refusal
    counted = corridors("--range 59 --stations 3")
    assert (counted.written["served"], counted.written["bound"]) == (
        0,
        0,
    ) and "From A to B is 60 km" in counted.err


@pytest.mark.parametrize(
    ("tables", "fault"),
    [
        (
            {"links": f"{LINE} X,Y,5", "trips": f"{A_TO_C} A,X,1"},
            "trips.csv, row 3: “A” and “X” are not connected",
        ),
        (
            {"links": "from,to,km,oneway A,B,1, B,C,1,yes"},
            "trips.csv, row 2: “A” and “C” are not connected both ways",
        ),
        ({"links": "from,to,km A,B,60 B,C,-60"}, "links.csv, row 3, column km: -60 is below"),
        ({"links": "from,to,km A,B,60 B,C,"}, "links.csv, row 3, column km: the cell is blank"),
        ({"links": "from,to,km A,B,60 B,,1 B,C,1"}, "links.csv, row 3, column to: the cell is blank"),
        ({"links": "from,to,km,oneway A,B,1,-1 B,C,1,"}, "links.csv, row 2, column oneway: “-1” is neither"),
        ({"links": "from,to,length A,B,1"}, "links.csv needs the columns from, to, km"),
        ({"trips": f"{A_TO_C} A,Z,1"}, "trips.csv, row 3, column to: no link has the node “Z”"),
        ({"trips": "from,to,trips A,C,-1"}, "trips.csv, row 2, column trips: -1 is below"),
        ({"trips": "from,to,trips A,C,0"}, "trips.csv has no trips"),
        ({"trips": "from,to,trips,trips_2030 A,C,1,1"}, "either one column of trips"),
        ({"sites": "id B Z"}, "sites.csv, row 3, column id: no link has the node “Z”"),
        ({"sites": "id B B"}, "sites.csv, row 3, column id: the node “B” is listed twice"),
    ],
)
def test_a_fault_in_a_table_is_refused_with_its_row(corridors, tables, fault):
    assert fault in corridors("--range 120 --stations 1", **tables).refusal


def test_the_faults_of_all_tables_come_at_once(corridors):
    refusal = corridors(
        "--stations 1", links="from,to,km A,B,-1 B,C,1", trips="from,to,trips A,Z,1", sites="id Y"
    ).refusal
    assert all(f"{name}.csv, row 2" in refusal for name in ("links", "trips", "sites"))


@pytest.mark.parametrize(
    ("flags", "fault"),
    [
        ("--range 120", "Give --stations, --add or --gamma"),
        ("--range 0 --gamma 1", "must be at least"),
        ("--range nan --gamma 1", "range_km"),
        ("--gamma 90", "must be at most 1"),
        ("--stations 2,1", "cannot fall"),
        ("--stations 1,2,3 --years 2030,2040", "has 3 values"),
        ("--stations 1,2 --years 2040,2030", "must be in order"),
        ("--stations 1 --map trips.trips_by_year=trips", "either one column of trips"),
        ("--stations 1 --vehicle truck", "for Korea's expressways"),
        ("--stations 1 --shortest-trip 121", "No trip is 121 km or longer"),
    ],
)
def test_settings_that_do_not_fit_are_refused(corridors, flags, fault):
    assert fault in corridors(flags).refusal


def test_existing_stations_count_towards_the_number(corridors):
    sites = "id,existing A,yes B, C,"
    assert corridors("--range 119 --stations 3", sites=sites).written["served"] == 10
    assert corridors("--range 119 --add 2", sites=sites).written["served"] == 10
    assert corridors("--range 119 --stations 2", sites=sites).written["stations"] == ["A"]
    assert "1 stations exist, so there cannot be only 0" in corridors("--stations 0", sites=sites).refusal


def test_years_build_on_each_other_and_the_file_ends_with_the_last(corridors):
    plan = corridors("--range 120 --stations 0,1 --years 2030,2040").written
    assert [(year["year"], year["stations"]) for year in plan["years"]] == [(2030, []), (2040, ["B"])]
    assert (plan["stations"], plan["sites"][0]["year"]) == (["B"], 2040)


def test_ids_are_text_and_odd_rows_are_noted(corridors):
    found = corridors(
        "--range 9 --gamma 1",
        links="from,to,km 007,7,4 007,7,99 7,NA,1",
        trips="from,to,trips 007,7,1 007,7,2 7,007,4 NA,NA,50",
    )
    assert (found.written["total"], len(found.written["stations"])) == (7, 1)
    assert "added to it: row 3" in found.err and "end where they start are left out: row 5" in found.err


def test_a_column_can_be_named_and_one_that_would_change_the_answer_is_flagged(corridors):
    found = corridors(
        "--range 120 --gamma 1 --map links.km=length",
        links="from,to,length,direction A,B,60,F B,C,60,F",
        trips="from,to,trips,year A,C,1,2030",
    )
    assert found.written["stations"] == ["B"]
    warnings = " ".join(line for line in found.err.splitlines() if line.startswith("Warning"))
    assert "“direction”" in warnings and "bear on the answer: year" in warnings


def test_with_no_trips_the_sites_weights_give_modelled_ones(tmp_path, capsys):
    command = Solver(tmp_path, capsys, "corridors")
    found = command("--range 120 --gamma 1", links=LINE, sites="id,population A,900 B,0 C,100")
    assert (found.written["stations"], found.written["modelled_trips"]) == (
        ["B"],
        True,
    ) and "modelled" in found.err
    assert "has no trips" in command("--gamma 1", links=LINE).refusal
    assert "need the table of links" in command("--gamma 1", trips=A_TO_C).refusal


def test_a_plans_file_gives_its_settings_again_and_is_never_written_over_an_input(
    corridors, tmp_path, capsys
):
    (saved := tmp_path / "saved.json").write_text(json.dumps(corridors("--range 119 --gamma 1").written))
    assert len(corridors(f"--scenario {saved.as_posix()}").written["stations"]) == 3
    assert corridors(f"--scenario {saved.as_posix()} --stations 1").written["stations"] == []
    links, trips = (str(tmp_path / f"{name}.csv") for name in ("links", "trips"))
    assert main(["corridors", "--links", links, "--trips", trips, "--gamma", "1", "--out", trips]) == 2


def test_on_korean_files_a_truck_needs_its_own_stations(tmp_path, capsys):
    save_folder(
        road(stations=[("가운데휴게소(서울)", 100)], more=[INTERCHANGES, TOLLGATE_TRIPS]), tmp_path / "data"
    )
    command = Solver(tmp_path, capsys, "corridors")
    cars, trucks = (
        command(f"--add 0 --vehicle {kind} --data", tmp_path / "data").written for kind in ("car", "truck")
    )
    assert (cars["served"], cars["total"], cars["range_km"], cars["modelled_trips"]) == (
        500,
        1000,
        400,
        False,
    )
    assert (trucks["stations"], trucks["total"], trucks["range_km"]) == ([], 40, 300)
    assert command("--gamma 1 --vehicle truck --data", tmp_path / "data").written["bound"] == 2


def test_the_bundled_data_is_labelled_as_modelled_and_the_api_gives_the_same_plan(tmp_path, capsys):
    written = Solver(tmp_path, capsys, "corridors")("--add 3 --work 3").written
    assert written["modelled_trips"] and written["modelled_sites"] and written["optimal"]
    asked = hrscore.Scenario(solver=hrscore.SolverOptions(work=3)).with_corridors(add=3)
    with pytest.warns(UserWarning) as warned:
        plan = hrscore.corridors(asked, cache=False)
    assert list(plan.stations) == written["stations"] == plan.table()["id"].tolist()
    assert str(warned[0].message) == written["warnings"][0]


def test_a_network_is_saved_with_the_data_and_a_damaged_one_is_refused(tmp_path):
    save_folder(dataset := network(sites="id,name,existing B,Middle,1"), tmp_path / "whole")
    assert load_data(tmp_path / "whole").fingerprint == dataset.fingerprint
    dataset.tables["network_trips"].loc[0, "to"] = "Z"
    save_folder(dataset, tmp_path / "damaged")
    with pytest.raises(hrscore.InputError, match="network_links"):
        load_data(tmp_path / "damaged")
