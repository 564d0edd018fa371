"""The data's warnings reach every export, as plain text and with no flag."""

import csv
import io
import json
from dataclasses import replace

import pytest
from markupsafe import escape
from openpyxl import load_workbook

from hrscore.core.texts import LANGUAGES
from hrscore.output.export.brief import brief
from hrscore.output.export.csv_files import csv_files
from hrscore.output.export.geojson import geojson
from hrscore.output.export.workbook import workbook
from hrscore.output.report.words import warning_count
from tests.warned import NO_YEAR, NUMBERED, WARNINGS, with_warnings


@pytest.fixture(scope="module")
def warned(unlocated):
    return replace(unlocated, dataset=with_warnings(unlocated.dataset))


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_workbooks_notes_begin_with_them(warned, language):
    notes = load_workbook(io.BytesIO(workbook(warned, language))).worksheets[-1]
    cells = [(cell.value, cell.data_type) for cell in notes["B"][1:3]]
    assert cells == [(warning.render(language), "s") for warning in WARNINGS]


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_brief_counts_them_above_the_figures_and_lists_them(warned, language):
    page = brief(warned, language).decode()
    assert page.index(warning_count(2, language)) < page.index("<h2>")
    assert [page.count(escape(warning.render(language))) for warning in WARNINGS] == [1, 1]
    assert "<b>x</b>" not in page
    assert "--map" not in page


def test_the_zip_and_the_geojson_list_them(warned):
    rows = list(csv.reader(io.StringIO(csv_files(warned)["warnings.csv"].decode("utf-8-sig"))))
    assert rows == [["warning"], [f"'{NUMBERED.render()}"], [NO_YEAR.render()]]
    assert json.loads(geojson(warned))["warnings"] == [NUMBERED.render(), NO_YEAR.render()]


def test_data_with_no_warning_adds_nothing(korea):
    assert "warnings.csv" not in csv_files(korea)
    assert "warnings" not in json.loads(geojson(korea))
    assert b"data warning" not in brief(korea)
