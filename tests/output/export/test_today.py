"""The build order, opening years and own capacities in everything that is saved or exported."""

import io

import pandas as pd
import pytest

import hrscore
from hrscore.output.export.brief import brief
from hrscore.output.export.csv_files import csv_files
from hrscore.output.export.workbook import workbook
from hrscore.output.share.link import decode_link, encode_link
from hrscore.output.share.scenario_file import dump_scenario_file, load_scenario_file
from hrscore.plan import Result
from tests.inputs.files import imported
from tests.verified import solve

DEMAND = "id,lat,lon,demand_2030,demand_2040\na,35,127,250,250\nb,36,127,90,90\nc,37,127,40,40\n"
SITES = """id,name,lat,lon,existing,opened,capacity,max_stations
a,<b>x</b>,35,127,1,2020,,
b,=1+1,36,127,0,,70,1
c,Later,37,127,1,2035,,1
"""
SETTINGS = hrscore.NetworkSettings(capacity={2030: 100}, add={2030: 2, 2040: 3}, priority="vehicles")
RANKS = [[2030, 1, "a", 100], [2030, 2, "b", 70], [2040, 1, "a", 50]]


@pytest.fixture(scope="module")
def verified():
    return solve(imported(DEMAND, SITES).dataset, hrscore.Scenario(networks={"custom": SETTINGS}))


def ranks(table):
    return table[["year", "rank", "site_id", "vehicles_gained"]].to_numpy().tolist()


def test_the_csv_the_workbook_and_the_api_give_the_same_order(verified):
    assert ranks(pd.read_csv(io.BytesIO(csv_files(verified)["build_order.csv"]))) == RANKS
    sheet = pd.read_excel(io.BytesIO(workbook(verified)), "Build order", engine="calamine")
    assert sheet[["Year", "Rank", "Site id", "Vehicles gained"]].to_numpy().tolist() == RANKS
    result = Result.of(verified.scenario, verified.solutions, {})
    assert ranks(hrscore.build_order(result, verified.dataset)) == RANKS
    with pytest.raises(hrscore.InputError, match="do not fit"):
        hrscore.build_order(result, imported(DEMAND).dataset)


@pytest.mark.parametrize(("language", "heading"), [("en", "Build order, 2040"), ("ko", "2040년 구축 순서")])
def test_the_brief_ranks_the_places_as_plain_text(verified, language, heading):
    page = brief(verified, language).decode()
    assert heading in page and "26.3%" in page
    assert "<th>1</th><td>&lt;b&gt;x&lt;/b&gt;</td>" in page


def test_there_is_no_order_where_no_stations_are_added(verified):
    plain = solve(
        verified.dataset, verified.scenario.with_network("custom", add={}, gamma=0.5, backstop=None)
    )
    assert "build_order.csv" not in csv_files(plain)
    assert "Build order" not in brief(plain).decode()
    with pytest.raises(hrscore.InputError, match="has none"):
        hrscore.build_order(Result.of(plain.scenario, plain.solutions, {}), plain.dataset)


def test_the_exported_tables_load_again_as_the_same_problem(verified):
    files = csv_files(verified)
    again = imported(files["custom/demand.csv"], files["custom/sites.csv"]).dataset
    assert (
        solve(again, verified.scenario).problems["custom"].fingerprint
        == verified.problems["custom"].fingerprint
    )


def test_a_link_and_a_scenario_file_carry_it_all(verified):
    link = decode_link(encode_link(verified.scenario, verified.dataset), verified.dataset)
    assert (link.scenario, link.faults) == (verified.scenario, ())
    opened = load_scenario_file(dump_scenario_file(verified))
    assert opened.problems["custom"].fingerprint == verified.problems["custom"].fingerprint
