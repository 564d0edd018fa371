import json
from pathlib import Path

import pytest

from benchmarks.gis_files import grid, shapefile
from hrscore.cli import main
from hrscore.inputs.storage.folder import load_data
from tests.inputs.files import DEMAND

SOLVE = ["solve", "--capacity", "20000", "--reach", "30", "--backstop", "none", "--work", "0.1", "--no-cache"]


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "d.csv").write_text(DEMAND, encoding="utf-8")


def plans(tmp_path, *data):
    assert main([*SOLVE, *data, "--out", "plan.json"]) == 0
    return json.loads((tmp_path / "plan.json").read_text(encoding="utf-8"))["plans"]


def test_the_templates_become_a_folder_that_solve_uses(tmp_path, capsys):
    assert main(["import", "--templates", "t"]) == 0
    assert main(["import", "t/tables.xlsx", "--out", "data"]) == 0
    assert "4 demand points" in capsys.readouterr().out
    tables = ["--demand", "t/demand.csv", "--sites", "t/sites.csv", "--travel", "t/travel.csv"]
    found = plans(tmp_path, "--data", "data")
    assert [(plan["network"], plan["year"]) for plan in found] == [("custom", 2030), ("custom", 2040)]
    assert [plan["flows"] for plan in found] == [plan["flows"] for plan in plans(tmp_path, *tables)]


def test_templates_never_overwrite_a_table(tmp_path):
    (tmp_path / "sites.csv").write_text("mine")
    assert main(["import", "--templates", "."]) == 2
    assert (tmp_path / "sites.csv").read_text() == "mine"


def test_every_encoding_gives_the_same_plan(tmp_path):
    flows = []
    for encoding in ("cp949", "utf-8", "utf-8-sig", "utf-16"):
        (tmp_path / "d.csv").write_bytes(DEMAND.replace("007", "똠").encode(encoding))
        flows.append([plan["flows"] for plan in plans(tmp_path, "--demand", "d.csv")])
    assert flows == [flows[0]] * 4
    assert "똠" in [point for point, _, _ in flows[0][0]]


def test_columns_and_encoding_can_be_named(tmp_path):
    (tmp_path / "p.csv").write_bytes("Kod;Szer;Dług;Auta\nŁódź;51,76;19,46;1.200\n".encode("cp1250"))
    mapping = [f"--map=demand.{pair}" for pair in ("id=Kod", "lat=Szer", "lon=Dług", "demand_2035=Auta")]
    assert main(["import", "--demand", "p.csv", *mapping, "--encoding", "cp1250", "--out", "data"]) == 0
    assert load_data("data").tables["demand"].to_numpy().tolist() == [["Łódź", 51.76, 19.46, 1200]]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "Name the files"),
        (["d.csv", "gone.csv"], "gone.csv cannot be opened"),
        (["d.csv", "--map", "lat=Y"], "TABLE.FIELD=HEADER"),
        (["d.csv", "--map", "sites.lat=Y"], "no file is that table"),
        (["d.csv", "--map", "demand.lat=Y"], "no column “Y”"),
        (["--demand", "d.csv", "--sites", "d.csv"], "two tables"),
    ],
)
def test_a_failed_import_says_why_and_leaves_the_folder_as_it_was(arguments, cause, capsys):
    assert main(["import", "d.csv", "--out", "data"]) == 0
    before = load_data("data").fingerprint
    assert main(["import", *arguments, "--out", "data"]) == 2
    assert cause in capsys.readouterr().err
    assert load_data("data").fingerprint == before


def test_a_folder_made_from_population_takes_another_fleet_and_its_plan_file_repeats_it(tmp_path):
    (tmp_path / "p.csv").write_text("Name,Lat,Lon,Population\nAsh,48,11,300\nBirch,49,11,100\n")
    assert main(["import", "p.csv", "--out", "data"]) == 2
    assert main(["import", "p.csv", "--fleet", "2030=40", "--out", "data"]) == 0
    (plan,) = plans(tmp_path, "--data", "data", "--fleet", "2035=800")
    assert (plan["year"], plan["flows"]) == (2035, [["Ash", "Ash", 600], ["Birch", "Birch", 200]])
    (tmp_path / "plan.json").rename("first.json")
    assert plans(tmp_path, "--demand", "p.csv", "--scenario", "first.json")[0]["flows"] == plan["flows"]


def test_a_shapefiles_parts_may_all_be_named(tmp_path):
    parts = shapefile(grid(3))
    for name, content in parts.items():
        (tmp_path / name).write_bytes(content)
    assert main(["import", *parts, "--out", "data"]) == 0
    assert len(load_data("data").tables["demand"]) == 3


def test_the_seoul_grid_gives_a_plan(tmp_path, shared):
    seoul = str(shared / "samples/seoul-population-grid-2021.zip")
    (plan,) = plans(tmp_path, "--demand", seoul, "--fleet", "2030=50000")
    assert (plan["station_count"], plan["served"]) == (3, 50_000)


def test_an_official_file_is_named_and_mapped(tmp_path, capsys):
    (tmp_path / "l.csv").write_text(
        "Betreiber,Anschrift\n가상 에너지,서울 종로구 사직동 1\n", encoding="utf-8"
    )
    mapping = ["--map", "stations.name=Betreiber", "--map", "stations.address=Anschrift"]
    assert main(["import", "l.csv", *mapping]) == 2
    assert "--official stations=FILE" in capsys.readouterr().err
    assert main(["import", "--official", "stations=l.csv", *mapping, "--out", "data"]) == 0
    assert len(load_data("data").tables["stations"]) == 1


def test_electric_chargers_can_be_taken_as_the_refusal_says(capsys):
    chargers = Path(__file__).parents[1] / "inputs/korea/cases/ev_chargers_not_hydrogen.csv"
    assert main(["import", str(chargers)]) == 2
    assert "--official candidates=FILE" in capsys.readouterr().err
    assert main(["import", "--official", f"candidates={chargers}", "--out", "data"]) == 0
    assert len(load_data("data").tables["candidates"]) == 2


def test_a_table_in_seconds_warns_of_a_short_reach_and_one_sweep_cannot_mix_units(tmp_path, capsys):
    (tmp_path / "t.csv").write_text("from,to,cost\n007,7,600\n7,007,600\nc,7,900\n7,c,900\n")
    plans(tmp_path, "--demand", "d.csv", "--travel", "t.csv")
    assert "Warning: Next to nothing is within the reach of 30" in capsys.readouterr().err
    tables = ["--demand", "d.csv", "--travel", "t.csv", "--travel-unit", "s"]
    assert main(["sweep", *tables, "--vary", "reach=60,600"]) == 2
    assert "a reach of 60 is in min, but one of 600 is in s" in capsys.readouterr().err
