import numpy as np
import pytest

from hrscore import load_tables
from hrscore.core.places import UNLIMITED
from hrscore.errors import InputError
from hrscore.output.export.templates import template
from tests.inputs.files import DEMAND, SITES, TRAVEL, imported, notes_of, refusal, table_of, workbook


def town(row_12, lat=37.5, lon=127.0):
    lines = [f"p{n},{lat + n / 100},{lon + n / 100},5" for n in range(20)]
    lines[10] = f"odd,{row_12},5"
    return "id,lat,lon,demand_2030\n" + "\n".join(lines)


def test_three_files_give_typed_tables(tmp_path):
    paths = [tmp_path / name for name in "dst"]
    for path, text in zip(paths, (DEMAND, SITES, TRAVEL), strict=True):
        path.write_text(text, encoding="utf-8")
    dataset = load_tables(*paths)
    demand, sites, travel = (dataset.tables[name] for name in ("demand", "sites", "travel"))
    assert dataset.networks == ("custom",)
    assert not dataset.is_modelled("custom")
    assert demand["demand_2030"].tolist() == [120, 0, 15]
    assert demand["demand_2030"].dtype == sites["existing"].dtype == np.int64
    assert "speed_kmh" not in demand
    assert sites["max_stations"].tolist() == [UNLIMITED, 3]
    assert travel.to_numpy().tolist() == [
        ["007", "s1", 4.5],
        ["7", "s1", 12],
        ["7", "s2", 9.25],
        ["c", "s2", 3],
    ]


def test_ids_and_regions_stay_text():
    demand = table_of(DEMAND)
    assert demand["id"].tolist() == ["007", "7", "c"]
    assert demand["region"].tolist() == ["NA", "NA", "South"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (town(",127.1"), "blank"),
        (town("127.1,37.6"), "swapped"),
        (town("11.6,48.2", lat=48.1, lon=11.5), "swapped"),
        (town("1952000,953000"), "projected"),
        (town("375,127.1"), "decimal mark"),
        (town("0,0"), "unknown coordinates"),
        (town("37°70′,127.1"), "decimal degrees"),
    ],
    ids=range(7),
)
def test_a_bad_latitude_gets_its_row_column_and_cause(text, cause):
    (problem,) = refusal(text).splitlines()
    assert problem.startswith("a.csv, row 12, column lat:")
    assert cause in problem


def test_a_distant_island_is_no_mistake():
    assert len(table_of(town("33.1,126.2"))) == len(table_of(town("-21.1,55.5", lat=48.1, lon=2.5))) == 20


def test_sites_that_are_all_swapped_are_noticed():
    assert "swapped" in refusal(town("48.2,11.6", 48.1, 11.5), "id,lon,lat\ns,48.2,11.6\n")


def test_the_problems_of_all_files_come_together():
    demand = DEMAND.replace(",120,", ",-1,").replace(",150", ",1.5") + "c,,,37.6,127.1,1,\n"
    problems = refusal(demand, SITES.replace("1,\n", "2,1\n"), TRAVEL.replace("c,s2,3", "c,s9,x"), b"")
    for expected in (
        "a.csv, row 2, column demand_2030: -1 is below",
        "a.csv, row 4, column demand_2040: 1.5 is not a whole number",
        "a.csv, row 5, column id: the id “c” is a duplicate of the one in row 4",
        "a.csv, row 5, column demand_2040: the cell is blank",
        "b.csv, row 2, column max_stations: site s1 has 2 existing stations but allows at most 1",
        "c.csv, row 5, column cost: “x” is not a number",
        "c.csv, row 5, column site_id: “s9” is not the id of a site",
        "d.csv is empty",
    ):
        assert expected in problems
    assert len(problems.splitlines()) == 8


def test_coordinates_are_optional_only_with_a_travel_table():
    demand = "id,demand_1\na,5\nb,0\n"
    assert table_of(demand, "demand_id,site_id,cost\na,b,1\n")["lat"].isna().all()
    assert "no column for lat" in refusal(demand)


def test_extra_columns_are_ignored_with_a_note():
    text = "id,lat,lon,demand_2030,name_en,stations_2030,speed_mph\na,37,127,1,x,2,30\n"
    assert table_of(text).columns.tolist() == ["id", "lat", "lon", "demand_2030"]
    assert "name_en, stations_2030." in notes_of("left_out", text)
    assert "may bear on the plan: speed_mph" in notes_of("flagged", text)


def test_spellings_of_a_region_are_merged_with_a_note():
    text = DEMAND.replace("South", "n a")
    assert set(table_of(text)["region"]) == {"NA"}
    assert "“n a” was read as “NA”" in notes_of("merged", text)


def test_existing_may_be_yes_or_no():
    sites = "id,lat,lon,existing\na,37.5,127,Yes\nb,37.5,127,n\nc,37.5,127,2\nd,37.5,127,\n"
    assert table_of(DEMAND, sites, name="sites")["existing"].tolist() == [1, 0, 2, 0]


def test_a_speed_must_be_above_zero():
    assert "column speed_kmh: a speed must" in refusal("id,lat,lon,speed_kmh,demand_2030\na,37,127,0,1\n")


def test_a_repeated_pair_is_merged_only_if_its_cost_is_the_same():
    assert len(table_of(DEMAND, SITES, TRAVEL + "c,S2,3.0\n", name="travel")) == 4
    assert "row 6" in notes_of("merged", DEMAND, SITES, TRAVEL + "c,s2,3.0\n")
    assert "row 6, column cost: this pair has another cost in row 5" in refusal(
        DEMAND, SITES, TRAVEL + "c,s2,4\n"
    )


def test_an_id_that_lost_its_zeros_is_explained():
    assert "no id “07”, but there is" in refusal(DEMAND, SITES, TRAVEL + "07,s2,1\n")


def test_a_point_in_no_pair_is_flagged():
    assert "cannot be served (1): c" in notes_of("flagged", DEMAND, SITES, TRAVEL.replace("c,s2,3\n", ""))


def test_a_missing_file_is_an_input_error(tmp_path):
    with pytest.raises(InputError, match=r"nowhere\.csv cannot be opened"):
        load_tables(tmp_path / "nowhere.csv")


def test_the_templates_agree_and_one_workbook_serves_all_three_tables(tmp_path):
    book = tmp_path / "tables.xlsx"
    book.write_bytes(template("tables.xlsx"))
    from_csv = imported(*(template(f"{name}.csv") for name in ("travel", "demand", "sites")))
    assert {note.kind for note in from_csv.notes} == {"matched"}
    assert load_tables(book, book, book).fingerprint == from_csv.dataset.fingerprint


def test_two_sheets_that_fit_are_not_chosen_between(tmp_path):
    rows = [["id", "lat", "lon", "demand_2030"], ["a", 37, 127, 1]]
    (tmp_path / "d.xlsx").write_bytes(workbook(low=rows, high=rows))
    with pytest.raises(InputError, match="low, high"):
        load_tables(tmp_path / "d.xlsx")


def test_the_national_benchmark_loads_whole(shared):
    demand = load_tables(shared / "benchmarks/korea-general.csv").tables["demand"]
    assert (len(demand), demand["demand_2022"].sum(), demand["region"].nunique()) == (3487, 65_000, 17)


@pytest.mark.parametrize(
    "cell", ["2035", '"2,035"', "2035.0", "2035년", "2035-03-01", "01/03/2035", "20350301"]
)
def test_an_opening_year_may_be_a_date(cell):
    sites = f"id,lat,lon,existing,개소연도,수용대수\na,37.5,127.2,1,{cell},700\nb,37.7,127.1,1,,\n"
    table = table_of(DEMAND, sites, name="sites")
    assert table[["opened", "capacity"]].to_numpy().tolist() == [[2035, 700], [0, 0]]


@pytest.mark.parametrize(
    ("column", "cell", "cause"),
    [("opened", "soon", "not a year"), ("opened", "203", "not a year"), ("capacity", "0", "row 2, column")],
)
def test_a_bad_year_or_capacity_is_named(column, cell, cause):
    assert cause in refusal(DEMAND, f"id,lat,lon,existing,{column}\na,37.5,127.2,1,{cell}\n")


def test_an_opening_year_with_no_station_is_flagged_and_a_capacity_in_kg_is_not_taken_for_vehicles():
    sites = "id,lat,lon,opened,capacity (kg/day)\na,37.5,127.2,2035,250\n"
    assert "nothing opens there" in notes_of("flagged", DEMAND, sites)
    assert "capacity" not in table_of(DEMAND, sites, name="sites")
