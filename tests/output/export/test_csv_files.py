import codecs
import csv
import io
import zipfile

import pandas as pd
import pytest

from hrscore import load_tables
from hrscore.models.coverage.demand.build import build_problem
from hrscore.models.coverage.verify import verify
from hrscore.output.export.csv_files import csv_archive, csv_files
from hrscore.output.export.csv_text import csv_bytes
from hrscore.scenario import Scenario


def rows(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def load_again(verified, network, folder, sites="sites"):
    zipfile.ZipFile(io.BytesIO(csv_archive(verified))).extractall(folder)
    paths = [folder / network / f"{name}.csv" for name in ("demand", sites, "travel")]
    scenario = Scenario(networks={"custom": verified.scenario.networks[network]})
    return build_problem(load_tables(*(path for path in paths if path.exists())), scenario, "custom")


def test_only_text_that_starts_like_a_formula_gains_an_apostrophe():
    table = pd.DataFrame({"name": ["=1+1", "+1", "-x", "@a", "'=b", "a=b", "'c"], "lon": -1.5})
    written = rows(csv_bytes(table))
    assert [row["name"] for row in written] == ["'=1+1", "'+1", "'-x", "'@a", "''=b", "a=b", "'c"]
    assert {row["lon"] for row in written} == {"-1.5"}


def test_no_cell_of_any_file_is_a_formula(towns):
    files = csv_files(towns)
    assert all(content.startswith(codecs.BOM_UTF8) for content in files.values())
    cells = {cell for content in files.values() for row in rows(content) for cell in row.values()}
    assert {"똠", "'=1+1", "<b>x</b>", "[x](y)", "{id}"} <= cells
    assert not [cell for cell in cells if cell.startswith(tuple("=+-@")) or cell in ("nan", "<NA>")]


@pytest.mark.parametrize("case", ["towns", "unlocated"])
def test_exported_tables_load_again_as_the_same_problem(case, request, tmp_path):
    verified = request.getfixturevalue(case)
    assert load_again(verified, "custom", tmp_path).fingerprint == verified.problems["custom"].fingerprint


@pytest.mark.parametrize("network", ["general", "expressway", "bus"])
def test_a_korean_networks_plans_hold_on_its_exported_demand_and_stations(korea, network, tmp_path):
    settings = korea.scenario.networks[network].replace(forbidden=())
    korea = type(korea).of(
        korea.dataset, korea.scenario.replace(networks={network: settings}), korea.solutions
    )
    problem, plans = load_again(korea, network, tmp_path, sites="stations"), korea.solutions[network].plans
    assert set(problem.sites.ids) == set(plans[-1].stations)
    verify(problem, [plan.replace(network="custom") for plan in plans])


def test_every_table_adds_up_to_the_summary_and_labels_modelled_places(korea):
    tables = {name: pd.read_csv(io.BytesIO(content)) for name, content in csv_files(korea).items()}
    served = {(plan.network, plan.year): plan.served for _, plan in korea.each_plan()}
    columns = {"stations.csv": "load", "flows.csv": "vehicles"}
    for name in ("summary.csv", "regions.csv", "municipalities.csv", "points.csv", *columns):
        table = tables[name]
        assert table.groupby(["network", "year"])[columns.get(name, "served")].sum().to_dict() == served
        assert table["modelled"].equals(table["network"] == "bus")
    assert tables["bus/demand.csv"]["modelled"].all()
