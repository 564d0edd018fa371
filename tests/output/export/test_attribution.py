"""Every export names OpenStreetMap and 국토지리정보원 where it carries their data, and only there."""

import io
import json
import re
from xml.etree import ElementTree

import pandas as pd
import pytest
from openpyxl import load_workbook

import hrscore
from hrscore.cli import main
from hrscore.inputs.importing import import_files, read_upload
from hrscore.inputs.storage.folder import save_folder
from hrscore.output.export.brief import brief
from hrscore.output.export.csv_files import csv_files
from hrscore.output.export.geojson import geojson
from hrscore.output.export.network_map import network_map
from hrscore.output.export.workbook import workbook
from hrscore.output.report.data_notes import attribution
from hrscore.output.report.verified import result_of
from hrscore.output.share.scenario_file import dump_scenario_file, load_scenario_file
from hrscore.scenario import NetworkSettings, Scenario
from tests.command import in_this_process
from tests.geography.roads.invented import ROAD, both_ways, demand, nodelink, osm
from tests.verified import solve

OSM, INSTITUTE = "© OpenStreetMap contributors, ODbL", "국토지리정보원"
NODES = {"a": (0, 0), "b": (0, 2)}
CELLS = {"다사6453": (0, 0), "다사6455": (0, 2)}
OWN = Scenario(networks={"custom": NetworkSettings()})


@pytest.fixture
def routed_grid(tmp_path):
    pytest.importorskip("osmium")
    return hrscore.add_roads(hrscore.load_tables(demand(tmp_path, CELLS)), osm(tmp_path, NODES, ("ab", ROAD)))


def exports(verified):
    """The text of each export, at the place where it names its sources."""
    notes = load_workbook(io.BytesIO(workbook(verified))).worksheets[-1]
    year = max(plan.year for _, plan in verified.each_plan())
    plans = result_of(verified.dataset, verified.scenario, verified.solutions)
    return {
        "brief": re.search(r'<table class="text">.*?</table>', brief(verified).decode(), re.DOTALL)[0],
        "workbook": " ".join(cell.value for cell in notes["B"]),
        "zip": csv_files(verified)["sources.csv"].decode(),
        "geojson": json.loads(geojson(verified)).get("attribution", ""),
        "map": network_map(verified.dataset, verified.problems, verified.solutions, year),
        "plan": json.loads(plans.to_json()).get("attribution", ""),
    }


def test_every_export_names_both_even_from_a_scenario_file(routed_grid):
    verified = load_scenario_file(dump_scenario_file(solve(routed_grid, OWN)))
    texts = exports(verified)
    assert [name for name, text in texts.items() if OSM not in text or INSTITUTE not in text] == []
    sheet = ElementTree.fromstring(texts["map"])
    assert max(float(line.get("y")) for line in sheet.findall("{*}text")) < float(sheet.get("height"))


def test_other_data_credits_neither(towns, paper):
    assert [name for name, text in exports(towns).items() if OSM in text or INSTITUTE in text] == []
    assert attribution(paper.dataset, paper.problems) == []


@pytest.mark.parametrize(
    ("place", "named"), [("서울 종로구 사직동 1,,", True), ("서울 종로구 사직동 1,37.576,126.969", False)]
)
def test_a_station_is_credited_only_if_it_was_placed_by_its_address(place, named):
    content = f"충전소명,주소,위도,경도\n가상 수소충전소,{place}\n".encode()
    dataset = import_files([read_upload("stations.csv", content)]).dataset
    for language in ("en", "ko"):
        assert any(INSTITUTE in credit for credit in attribution(dataset, ["general"], language)) == named


def test_the_seoul_grid_is_told_by_its_ids(shared):
    with pytest.warns(UserWarning, match="no figure"):
        grid = hrscore.load_tables(shared / "samples/seoul-population-grid-2021.zip", fleet={2030: 500})
    (credit,) = attribution(grid, ["custom"])
    assert INSTITUTE in credit


@pytest.mark.parametrize(
    "command",
    [
        "solve --add 2 --build-order",
        "costs --plan plan.json --out",
        "outage --out",
        "sweep --vary gamma=0.5,1 --out",
        "ensemble --futures 2 --out",
    ],
)
def test_a_csv_file_by_itself_has_the_credits_in_its_first_row(routed_grid, tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    in_this_process(monkeypatch)
    save_folder(routed_grid, "data")
    assert main(["solve", "--data", "data", "--out", "plan.json"]) == 0
    assert main([*command.split(), "out.csv", "--data", "data"]) == 0
    first, *rest = pd.read_csv("out.csv", keep_default_na=False).iloc[:, -1]
    assert OSM in first
    assert not any(rest)


@pytest.mark.parametrize("source", [OSM, "표준노드링크"])
def test_a_table_of_minutes_names_its_roads_and_loads_again(tmp_path, capsys, recwarn, source):
    pytest.importorskip("osmium")
    roads = (
        osm(tmp_path, NODES, ("ab", ROAD)) if source == OSM else nodelink(tmp_path, NODES, *both_ways("ab"))
    )
    towns, out = demand(tmp_path, NODES), tmp_path / "travel.csv"
    assert main(["travel", "--demand", str(towns), "--roads", str(roads), "--out", str(out)]) == 0
    assert source in capsys.readouterr().out
    assert source in pd.read_csv(out)["attribution"][0]
    assert len(hrscore.load_tables(towns, travel=out).tables["travel"]) == 4
    assert [str(each.message) for each in recwarn if each.category is UserWarning] == []
