"""The tables in data/, which scripts/build_data.py makes."""

from collections import defaultdict
from functools import cache

import pandas as pd

from hrscore.core.dataset import Dataset, Source
from hrscore.core.system.paths import BUNDLED_DATA
from hrscore.core.texts import message

_SOURCES = {
    "areas": Source("derived", message("korea.census_areas"), ("general", "bus")),
    "provinces": Source("observed", message("korea.province_vehicles"), ("general",)),
    "municipalities": Source("derived", message("korea.census_households"), ("general",)),
    "rest_areas": Source("modelled", message("korea.modelled_rest_areas"), ("expressway",)),
    "routes": Source("observed", message("korea.route_totals"), ("expressway",)),
    "garages": Source("modelled", message("korea.modelled_garages"), ("bus",)),
}
_COUNTS = ("population", "vehicles", "vehicle_weight", "sales_weight", "vehicles_per_year", "fleet_weight")


@cache
def bundled_dataset() -> Dataset:
    return Dataset({name: _read(name) for name in _SOURCES}, _SOURCES)


def _read(name: str) -> pd.DataFrame:
    types = defaultdict(lambda: "str", dict.fromkeys(_COUNTS, "int64"), lat="float64", lon="float64")
    return pd.read_csv(BUNDLED_DATA / f"{name}.csv", dtype=types, keep_default_na=False)
