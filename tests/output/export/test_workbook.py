import io
from dataclasses import replace

import openpyxl
import pytest

from hrscore.core.texts import message
from hrscore.output.export import workbook as module
from hrscore.output.export.workbook import workbook
from hrscore.output.report.money import Money
from hrscore.output.report.words import column_title
from tests.verified import AWKWARD_NAMES


def opened(verified, language="en"):
    return openpyxl.load_workbook(io.BytesIO(workbook(verified, language)))


def records(sheet):
    titles, *rows = sheet.values
    return [dict(zip(titles, row, strict=True)) for row in rows]


def test_names_are_plain_text(towns):
    book = opened(towns)
    cells = [cell for sheet in book for row in sheet.rows for cell in row]
    assert not [cell for cell in cells if cell.data_type in "fe" or cell.hyperlink]
    assert {*AWKWARD_NAMES, "007", towns.name} <= {cell.value for cell in cells}


@pytest.mark.parametrize("name", ["<r>a & b</r>", "{=1+1}", "https://example.org"])
def test_text_that_the_writer_treats_specially_stays_as_it_is(unlocated, name):
    assert name in [row["Note"] for row in records(opened(replace(unlocated, name=name))["Data and method"])]


def test_the_summary_holds_the_plans_figures_as_numbers(korea):
    rows = records(opened(korea)["Summary"])
    assert [(row["Year"], row["Stations"], row["Vehicles served"]) for row in rows] == [
        (plan.year, plan.station_count, plan.served) for _, plan in korea.each_plan()
    ]
    assert {row["Network"] for row in rows if row["Modelled places"] == "yes"} == {"Buses"}


@pytest.mark.parametrize(
    ("language", "sheet", "expected"),
    [
        ("en", "Stations", {"General roads", "Ga", "Il-gu", "Seoul"}),
        ("ko", "충전소", {"일반도로", "가", "일구"}),
    ],
)
def test_titles_and_places_follow_the_language(korea, language, sheet, expected):
    assert expected <= set(records(opened(korea, language)[sheet])[0].values())


def test_what_is_unknown_is_an_empty_cell(unlocated):
    idle = records(opened(unlocated)["Stations"])[1]
    assert (idle["Site id"], idle["Load (vehicles)"]) == ("y", 0)
    assert (idle["Latitude"], idle["First built"], idle["Mean travel"]) == (None, None, None)


def test_a_table_too_long_for_a_sheet_goes_on_in_the_next(towns, monkeypatch):
    monkeypatch.setattr(module, "SHEET_ROWS", 10)
    book = opened(towns)
    assert [len(records(book[name])) for name in ("Demand points", "Demand points 2")] == [10, 6]


@pytest.mark.parametrize("language", ["en", "ko"])
def test_the_summarys_flat_amounts_are_titled_as_flat_beside_the_one_by_size(towns, language):
    book, money = opened(towns, language), Money.of(towns.scenario.costs, language)
    summary, costs = (
        records(book[message(f"export.sheet_{name}").render(language)])
        for name in ("summary", "cost_summary")
    )
    by_size = column_title(f"cumulative_{money.currency}", language)
    assert [row[by_size] for row in summary] == [row[by_size] for row in costs]
    assert summary[0][column_title("flat_cumulative_usd", language)] == 8 * 2_250_000
