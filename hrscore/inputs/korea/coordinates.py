"""The weather service's table of the coordinates of each area's office."""

import pandas as pd

from hrscore.inputs.columns.mapper import Field, Table
from hrscore.inputs.korea.common import digits
from hrscore.inputs.korea.population_layout import CODE
from hrscore.inputs.reading import Records, Sheet, find_records

FIELDS = (
    CODE,
    Field("lat", "위도", (r"위도(초100)?",), ("latitude",)),
    Field("lon", "경도", (r"경도(초100)?",), ("lng|longitude",)),
)


def find_coordinates(sheet: Sheet) -> Records | None:
    return find_records(sheet, *(each.pattern for each in FIELDS))


def read_coordinates(records: Table) -> pd.DataFrame:
    """Id, lat and lon of the sub-municipal areas' offices."""
    codes = records.text(records.needed("code"))
    lat, lon = (records.numbers(records.needed(name), blank=0) for name in ("lat", "lon"))
    rows = pd.DataFrame({"id": pd.Series(map(digits, codes), dtype="str"), "lat": lat, "lon": lon})
    blank = (rows["lat"] == 0) | (rows["lon"] == 0)
    sums = ~blank & rows["id"].str.endswith("00000")
    repeated = ~blank & ~sums & rows["id"].duplicated()
    records.findings.note_names("left_out", "korea.zero_coordinates", rows["id"][blank])
    records.findings.note_names("left_out", "korea.higher_levels", rows["id"][sums])
    records.findings.note_names("left_out", "korea.repeated_rows", rows["id"][repeated])
    rows = rows[~blank & ~sums & ~repeated]
    records.findings.note_names("matched", "korea.coordinates_read", rows["id"])
    return rows
