"""A user's table of trips: where each starts and ends, and how long it takes."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from hrscore.core.travel import arc_km, unit_vectors
from hrscore.inputs.columns.mapper import Field, Table
from hrscore.inputs.columns.rows import find_table, report
from hrscore.inputs.reading import Findings

_FROM, _TO = "(from|origin|start|출발지?)", "(to|destination|dest|end|도착지?)"
_LAT, _LON = "(lat|latitude|위도)", "(lon|lng|longitude|경도)"
#: By column: the pattern of its folded header, and its lowest and highest value.
_REQUIRED: Mapping[str, tuple[str, float, float]] = {
    "from_lat": (_FROM + _LAT, -90, 90),
    "from_lon": (_FROM + _LON, -180, 180),
    "to_lat": (_TO + _LAT, -90, 90),
    "to_lon": (_TO + _LON, -180, 180),
    "minutes": ("(travel|drive)?(time|duration)?(min|minutes)|(이동|통행|소요)?시간분", 0.01, 1440),
}
FIELDS = (
    *(Field(name, name, (pattern,)) for name, (pattern, _, _) in _REQUIRED.items()),
    Field("region", "region", (f"{_FROM}?(region|province|지역|시도)",)),
    Field("road_km", "road_km", ("road(distance)?km|(도로|주행)거리km",)),
)


def read_trips(files: Sequence[tuple[str, bytes]], findings: Findings) -> pd.DataFrame:
    """Read files of trips, each given as its name and content, into one table.

    The columns are ``file``, ``region``, the straight-line ``km``, ``minutes`` and ``road_km``, which is NaN
    where it is not given.
    """
    tables = []
    for name, content in files:
        with findings.collecting():
            records = find_table(name, content, "trips", FIELDS, list(_REQUIRED), findings)
            tables.append(_trips(records).assign(file=name))
    findings.raise_faults()
    return pd.concat(tables, ignore_index=True)


def _trips(records: Table) -> pd.DataFrame:
    report(records, len(records))
    values = {
        name: records.numbers(records.at[name], low=low, high=high)
        for name, (_, low, high) in _REQUIRED.items()
    }
    start, end = (unit_vectors(values[f"{side}_lat"], values[f"{side}_lon"]) for side in ("from", "to"))
    road_km = records.at.get("road_km")
    return pd.DataFrame(
        {
            "region": records.texts("region"),
            "km": arc_km(np.linalg.norm(start - end, axis=1)),
            "minutes": values["minutes"],
            "road_km": np.nan if road_km is None else records.numbers(road_km, low=0, blank=np.nan),
        }
    )
