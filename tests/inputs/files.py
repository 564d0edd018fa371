"""Small invented files, and ways to load them."""

import io

import pandas as pd
import pytest
import xlsxwriter

from hrscore.errors import InputError
from hrscore.inputs.importing import import_files, read_upload

DEMAND = """id,name,region,lat,lon,demand_2030,demand_2040
007,똠,NA,37.5,127.25,120,1200
7,Lake,NA,37.625,127.125,0,35000
c,"Mill, upper",South,37.75,127.0625,15,150
"""
SITES = """id,lat,lon,existing,max_stations
s1,37.55,127.2,1,
s2,37.7,127.1,0,3
"""
TRAVEL = """demand_id,site_id,cost
007,s1,4.5
7,s1,12
7,s2,9.25
c,s2,3
"""


def imported(*contents, **options):
    """Import texts or bytes as the files a.csv, b.csv and so on."""
    uploads = [
        read_upload(f"{letter}.csv", content.encode() if isinstance(content, str) else content)
        for letter, content in zip("abcdef", contents, strict=False)
    ]
    return import_files(uploads, **options)


def table_of(*contents, name="demand", **options):
    return imported(*contents, **options).dataset.tables[name]


def notes_of(kind, *contents):
    return "\n".join(str(note.text) for note in imported(*contents).notes if note.kind == kind)


def refusal(*contents, **options):
    """The problems, a line each. All of them can be said in Korean too."""
    with pytest.raises(InputError) as caught:
        imported(*contents, **options)
    assert all(problem.render("ko") != problem.render("en") for problem in caught.value.problems)
    return str(caught.value)


def assert_same_demand(content):
    pd.testing.assert_frame_equal(table_of(content), table_of(DEMAND))


def workbook(merge=None, **sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "strings_to_formulas": False}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            if merge:
                sheet.merge_range(merge, "")
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return content.getvalue()
