"""A site's cost factor, from its file to a data folder and back."""

import pytest

from hrscore import NetworkSettings, Scenario, load_tables
from hrscore.geography.cost_factors import site_factors
from hrscore.output.export.csv_files import csv_files
from hrscore.output.share.scenario_file import dump_scenario_file, load_scenario_file
from tests import verified
from tests.inputs.files import DEMAND, imported, refusal
from tests.inputs.korea.invented import applied

SITES = "id,lat,lon,{}\nx,37.55,127.0,1.25\ny,37.45,127.1,\n"


@pytest.mark.parametrize("header", ["cost_factor", "Cost multiplier", "구축비 배율"])
def test_a_blank_factor_is_left_to_the_region(header):
    assert site_factors(imported(DEMAND, SITES.format(header)).dataset) == {"x": 1.25}


def test_a_negative_factor_names_its_row():
    assert "row 2" in refusal(DEMAND, SITES.format("cost_factor").replace("1.25", "-1"))


def test_factors_of_points_that_are_sites_survive_a_scenario_file_and_the_csv_export(tmp_path):
    (tmp_path / "towns.csv").write_text("id,lat,lon,demand_2030,cost_factor\na,36,127,5,1.25\nb,37,127,5,\n")
    solved = verified.solve(
        load_tables(tmp_path / "towns.csv"), Scenario(networks={"custom": NetworkSettings()})
    )
    assert site_factors(load_scenario_file(dump_scenario_file(solved)).dataset) == {"a": 1.25}
    (tmp_path / "sites.csv").write_bytes(csv_files(solved)["custom/sites.csv"])
    (tmp_path / "demand.csv").write_bytes(csv_files(solved)["custom/demand.csv"])
    assert site_factors(load_tables(tmp_path / "demand.csv", tmp_path / "sites.csv")) == {"a": 1.25}


def test_a_list_of_candidates_may_have_factors():
    dataset, _ = applied("상호,주소,구축비 배율\n가,서울 종로구 어느로 1,1.8\n나,부산 해운대구 어느로 2,\n")
    assert site_factors(dataset) == {"listed:가": 1.8}
