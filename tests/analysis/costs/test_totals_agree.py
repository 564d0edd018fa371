"""One plan at one set of prices costs the same on the page, on the command line and in every export."""

import io
from dataclasses import replace

import openpyxl
import pandas as pd
import pytest

from hrscore import Result, cost_table
from hrscore.analysis.studies.outcome import Outcome
from hrscore.analysis.studies.sweep import Subject, Sweep
from hrscore.cli import main
from hrscore.output.export.brief import brief
from hrscore.output.export.csv_files import csv_files
from hrscore.output.export.workbook import workbook
from hrscore.output.report.money import Money
from hrscore.output.share.scenario_file import dump_scenario_file
from hrscore.ui.state.visit import Visit
from tests import verified
from tests.analysis.costs.sites import catalogue
from tests.ui.conftest import service  # noqa: F401
from tests.ui.pages import html, run_visit

PRICES = catalogue(
    {100: 1e6, 900: 3e6, 4000: 7e6}, discount_rate=0.05, region_factors={"Jeju": 1.4}, krw_per_usd=1300
)


@pytest.fixture(scope="module")
def korea():
    solved = verified.little_korea()
    return replace(solved, scenario=solved.scenario.replace(costs=PRICES))


@pytest.fixture(scope="module")
def table(korea):
    return cost_table(Result.of(korea.scenario, korea.solutions, {}), korea.dataset)


def test_the_command_writes_the_table_of_the_api(korea, table, tmp_path, capsys):
    saved, out = tmp_path / "plan.hrscore", tmp_path / "costs.csv"
    saved.write_bytes(dump_scenario_file(korea))
    assert main(["costs", "--plan", str(saved), "--out", str(out)]) == 0
    assert table["enlarged_stations"].any() and set(table["cost_factor"]) == {1, 1.4}
    assert pd.read_csv(out)["investment_usd"].tolist() == table["investment_usd"].tolist()
    assert out.read_bytes() == csv_files(korea)["costs.csv"]
    printed = capsys.readouterr().out
    assert all(Money("en").about(usd) in printed for usd in table.groupby("network")["investment_usd"].sum())


@pytest.mark.parametrize("name", ["cost_summary", "cost_regions", "build_programme"])
def test_each_exported_table_adds_up_to_the_sites(korea, table, name):
    exported = pd.read_csv(io.BytesIO(csv_files(korea)[f"{name}.csv"]))
    ours, theirs = (each.groupby(["network", "year"]) for each in (table, exported))
    spent = theirs["investment_usd"].sum()
    assert spent.reindex(ours.size().index, fill_value=0).tolist() == pytest.approx(
        ours["investment_usd"].sum().tolist()
    )
    if "subsidy_usd" in exported:
        assert theirs["subsidy_usd"].sum().tolist() == pytest.approx(ours["shortfall_usd"].sum().tolist())


def test_the_korean_workbook_has_the_total_in_won_and_in_dollars(korea, table):
    titles, *rows = openpyxl.load_workbook(io.BytesIO(workbook(korea, "ko")))["비용 요약"].values
    sheet, total = pd.DataFrame(rows, columns=titles), table["investment_usd"].sum()
    assert sheet["기간 투자비(달러)"].sum() == pytest.approx(total)
    assert sheet["기간 투자비(원)"].sum() == pytest.approx(1300 * total)


@pytest.mark.parametrize("language", ["en", "ko"])
@pytest.mark.usefixtures("service")
def test_the_page_and_the_brief_show_those_totals(korea, table, language):
    visit = Visit(korea.scenario, language)
    visit.store(dataset=korea.dataset)
    page, printed = html(run_visit("costs", visit)), brief(korea, language).decode()
    money = Money.of(PRICES, language)
    assert f"<dd>{money.about(table['investment_usd'].sum())}</dd>" in page
    assert f"<dd>{money.about(table.groupby('year')['shortfall_usd'].sum().max())}</dd>" in page
    for usd in table.groupby("network")["investment_usd"].sum():
        assert f"<dd>{money.about(usd)}</dd>" in page
        assert f"<b>{money.about(usd)}</b>" in printed
    for usd in table.groupby(["network", "year"])["shortfall_usd"].sum():
        assert f"<b>{money.about(usd)}</b>" in printed


def test_a_sweep_prices_its_points_alike_and_again_at_other_prices(korea, table):
    sweep = Sweep.grid(Subject(korea.dataset, korea.scenario, "bus"), {"demand": [1]})
    outcomes = {0: Outcome.of(korea.problems["bus"], korea.solutions["bus"])}
    buses = table[table["network"] == "bus"].groupby("year")
    assert sweep.table(outcomes)["sized_investment_usd"].tolist() == buses["cumulative_usd"].sum().tolist()
    assert sweep.table(outcomes)["subsidy_usd"].tolist() == buses["shortfall_usd"].sum().tolist()
    too_small = korea.scenario.replace(costs=catalogue({1: 1}))
    again = sweep.table(outcomes, priced_by=too_small)
    assert again["sized_investment_usd"].isna().all() and again["stations"].notna().all()


def test_prices_leave_the_released_tables_as_they_are(korea):
    ours, default = csv_files(korea), csv_files(verified.little_korea())
    changed = {name for name in ours if ours[name] != default[name]}
    assert changed == {
        "costs.csv",
        "cost_summary.csv",
        "cost_regions.csv",
        "build_programme.csv",
        "settings.csv",
    }


def test_a_plan_that_cannot_be_priced_is_still_exported_and_says_why(korea):
    small = replace(korea, scenario=korea.scenario.replace(costs=catalogue({900: 1e6})))
    summary = pd.read_csv(io.BytesIO(csv_files(small)["cost_summary.csv"])).set_index("network")
    assert summary.loc["bus", "cumulative_usd"].isna().all()
    assert summary.loc["bus", "note"].str.contains("No size is large enough for site").all()
    assert summary.loc["expressway", "cumulative_usd"].gt(0).all()
    assert "No size is large enough for site" in brief(small).decode()
    nothing = replace(korea, scenario=korea.scenario.replace(costs=catalogue({0.001: 1})))
    assert "비용 요약" in openpyxl.load_workbook(io.BytesIO(workbook(nothing, "ko"))).sheetnames
    assert "맞는 규모가 없습니다" in brief(nothing, "ko").decode()
