"""A user's table of trips: where each starts and ends, and how long it takes."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from hrscore.core.travel import arc_km, unit_vectors
from hrscore.inputs.reading import Findings, Records
from hrscore.inputs.reading.reader import find_table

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
_REGION = f"{_FROM}?(region|province|지역|시도)"
_ROAD_KM = "road(distance)?km|(도로|주행)거리km"


def read_trips(files: Sequence[tuple[str, bytes]], findings: Findings) -> pd.DataFrame:
    """Read files of trips, each given as its name and content, into one table.

    The columns are ``file``, ``region``, the straight-line ``km``, ``minutes`` and ``road_km``, which is NaN
    where it is not given.
    """
    tables, headers = [], {column: pattern for column, (pattern, _, _) in _REQUIRED.items()}
    for name, content in files:
        with findings.collecting():
            records = find_table(name, content, headers, "travel.not_trips", findings)
            tables.append(_trips(records).assign(file=name))
    findings.raise_faults()
    return pd.concat(tables, ignore_index=True)


def _trips(records: Records) -> pd.DataFrame:
    columns = {name: records.columns(pattern)[0] for name, (pattern, _, _) in _REQUIRED.items()}
    records = records.without_remarks().without_totals(columns["from_lat"])
    values = {
        name: records.numbers(columns[name], low=low, high=high) for name, (_, low, high) in _REQUIRED.items()
    }
    start, end = (unit_vectors(values[f"{side}_lat"], values[f"{side}_lon"]) for side in ("from", "to"))
    region, road_km = records.column(_REGION), records.column(_ROAD_KM)
    return pd.DataFrame(
        {
            "region": "" if region is None else records.text(region),
            "km": arc_km(np.linalg.norm(start - end, axis=1)),
            "minutes": values["minutes"],
            "road_km": np.nan if road_km is None else records.numbers(road_km, low=0, blank=np.nan),
        }
    )
