"""Whatever uses data gives each of its warnings once."""

import json
import warnings

import pytest

import hrscore
from hrscore import Result
from hrscore.cli import app, main
from hrscore.inputs.storage.folder import load_data, save_folder
from hrscore.output.share.scenario_file import dump_scenario_file
from hrscore.runs import service
from hrscore.scenario import NetworkSettings, Scenario
from tests.command import in_this_process
from tests.verified import solve
from tests.warned import NO_YEAR, NUMBERED, WARNINGS, with_warnings

LINES = [f"Warning: {warning}" for warning in WARNINGS]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    in_this_process(monkeypatch)
    (tmp_path / "towns.csv").write_text("id,lat,lon,demand_2030\na,36,127,900\nb,37,128,300\n")
    (tmp_path / "undated.csv").write_text("id,lat,lon,demand\na,36,127,900\nb,37,128,300\n")
    data = with_warnings(hrscore.load_tables("towns.csv"))
    save_folder(data, "data")
    verified = solve(data, Scenario(networks={"custom": NetworkSettings()}))
    (tmp_path / "saved.hrscore").write_bytes(dump_scenario_file(verified))
    (tmp_path / "plan.json").write_text(Result.of(verified.scenario, verified.solutions, {}).to_json())


def warned(capsys, *command):
    assert main([*map(str, command)]) == 0
    out, err = capsys.readouterr()
    assert "Warning" not in out
    return [line for line in err.splitlines() if line.startswith("Warning")]


@pytest.mark.parametrize(
    "command",
    [
        "solve --data data",
        "solve --scenario saved.hrscore",
        "solve --data data --stay-close-to saved.hrscore",
        "costs --plan saved.hrscore",
        "costs --plan plan.json --data data",
        "outage --plan plan.json --data data",
        "sweep --data data --vary gamma=0.5,1",
        "ensemble --data data --futures 2",
        "travel --data data --travel-model calibrated --out travel.csv",
    ],
)
def test_every_command_prints_each_saved_warning_once(capsys, command):
    assert warned(capsys, *command.split()) == LINES


def test_the_default_folder_and_the_app_warn_too(capsys, monkeypatch):
    monkeypatch.setenv("HRSCORE_DATA", "data")
    assert warned(capsys, "solve") == LINES
    monkeypatch.setattr(service, "service", lambda: None)
    monkeypatch.setattr(app, "share_one_heap", lambda: None)
    monkeypatch.setattr(app.runpy, "run_module", lambda *module, **options: None)
    monkeypatch.setattr(app.sys, "argv", [])
    assert warned(capsys, "app") == LINES


def test_tables_that_were_just_read_warn_once(capsys):
    (line,) = warned(capsys, "solve", "--demand", "undated.csv")
    assert "gives no year" in line


def test_an_import_gives_its_warnings_on_standard_error(capsys):
    (line,) = warned(capsys, "import", "undated.csv")
    assert "gives no year" in line


def test_routing_adds_its_warnings_to_those_of_the_folder_and_replaces_its_own(capsys, tmp_path):
    pytest.importorskip("osmium")
    from tests.geography.roads.invented import ROAD, demand, osm

    save_folder(with_warnings(hrscore.load_tables(demand(tmp_path, {"a": (0, 0), "b": (1.5, 5)}))), "data")
    roads = osm(tmp_path, {"a": (0, 0), "b": (0, 5)}, ("ab", ROAD))
    far, *carried = warned(capsys, "import", "--data", "data", roads, "--out", "data")
    assert ("from a road" in far, carried) == (True, LINES)
    assert [text.key for text in load_data("data").sources["road_pairs"].warnings] == ["roads.far"]
    assert warned(capsys, "solve", "--data", "data") == [*LINES, far]
    assert warned(capsys, "travel", "--data", "data", "--roads", roads, "--out", "t.csv") == [*LINES, far]

    roads = osm(tmp_path, {"a": (0, 0), "b": (1.5, 5)}, ("ab", ROAD))
    assert warned(capsys, "import", "--data", "data", roads, "--out", "data") == LINES


def test_plan_json_has_warnings_only_if_the_data_does(tmp_path):
    assert main(["solve", "--data", "data", "--out", "plan.json"]) == 0
    result = Result.from_json((tmp_path / "plan.json").read_bytes())
    assert result.warnings == (NUMBERED.render(), NO_YEAR.render())
    assert main(["solve", "--demand", "towns.csv", "--out", "plan.json"]) == 0
    assert "warnings" not in json.loads((tmp_path / "plan.json").read_bytes())


@pytest.mark.parametrize(
    ("loader", "count"),
    [
        (lambda: hrscore.load_data("data"), 2),
        (lambda: hrscore.load_tables("undated.csv"), 1),
        (lambda: load_data("data"), 2),
    ],
    ids=["a folder", "tables", "data from elsewhere"],
)
def test_the_api_warns_once_at_the_callers_line(loader, count):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        data = loader()
        results = [hrscore.optimise(data=data) for _ in range(2)]
    given = [each for each in caught if each.category is UserWarning]
    assert [(str(each.message), each.filename) for each in given] == [
        (str(warning), __file__) for warning in data.warnings
    ]
    assert len(given) == len(results[1].warnings) == count
