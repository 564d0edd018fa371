"""Example tables to fill in. The places are invented; together they give a plan."""

import codecs
import csv
import io

import xlsxwriter

from hrscore.inputs.tables.fields import Role

_TEMPLATES: dict[Role, list[tuple[str | float, ...]]] = {
    "demand": [
        ("id", "name", "region", "lat", "lon", "speed_kmh", "demand_2030", "demand_2040"),
        ("A", "Old town", "North", 52.37, 9.73, 30, 420, 3100),
        ("B", "Harbour", "North", 52.41, 9.68, 40, 260, 1900),
        ("C", "Market town", "South", 52.16, 9.95, 50, 310, 2400),
        ("D", "Hill village", "South", 52.11, 9.88, 60, 40, 350),
    ],
    "sites": [
        ("id", "name", "lat", "lon", "existing", "max_stations", "capacity", "opened", "cost_factor"),
        ("S1", "Ring road", 52.39, 9.71, 1, "", "", 2024, ""),
        ("S2", "Freight yard", 52.35, 9.78, 0, 2, 2000, "", 1.3),
        ("S3", "Bypass", 52.14, 9.92, 0, "", "", "", ""),
    ],
    "travel": [
        ("demand_id", "site_id", "cost"),
        ("A", "S1", 6.5),
        ("A", "S2", 9),
        ("B", "S1", 5.5),
        ("B", "S2", 17),
        ("C", "S2", 31),
        ("C", "S3", 4.5),
        ("D", "S3", 7),
    ],
}
_CSV_FILES = {f"{role}.csv": role for role in _TEMPLATES}
#: A CSV file a table, and one workbook with all three.
TEMPLATE_NAMES = (*_CSV_FILES, "tables.xlsx")


def template(name: str) -> bytes:
    return _csv(_CSV_FILES[name]) if name in _CSV_FILES else _workbook()


def _csv(role: Role) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(_TEMPLATES[role])
    return codecs.BOM_UTF8 + text.getvalue().encode()


def _workbook() -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        bold, as_text = workbook.add_format({"bold": True}), workbook.add_format({"num_format": "@"})
        for role, rows in _TEMPLATES.items():
            sheet = workbook.add_worksheet(role)
            for column, header in enumerate(rows[0]):
                # Formatted as text, an id keeps its leading zeros.
                sheet.set_column(column, column, 15, as_text if str(header).endswith("id") else None)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row, None if number else bold)
    return content.getvalue()
