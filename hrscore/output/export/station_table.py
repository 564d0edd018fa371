"""The table of standing stations that ``hrscore stations``, the API and the Today page give."""

import pandas as pd

from hrscore.analysis.stations.standing import StandingNetwork
from hrscore.core.cost_settings import CostSettings
from hrscore.core.dataset import Dataset
from hrscore.output.export.csv_text import attributed_csv
from hrscore.output.report.data_notes import attribution

_COLUMNS = [
    *("site_id", "name", "lat", "lon", "dispensers", "serves"),
    *("car_kg_per_day", "bus_kg_per_day", "kg_per_day", "kg_low", "kg_high", "basis"),
    *("peak_wait_min", "shortfall_usd", "shortfall_low_usd", "shortfall_high_usd", "loss_rank"),
    *("peak_use", "saved_min", "turned_away_kg_per_day"),
    *("fallback_site_id", "fallback_share", "fallback_wait_min", "added_travel", "stranded_share"),
    *("sales_year", "observed_kg_per_day", "back_test_kg_per_day"),
    *("size_kg_per_day", "hours", "price_krw", "opened", "stations", "assumed"),
    *("address", "region", "municipality", "year", "example"),
]
_DECIMALS = 3


def exported_stations(network: StandingNetwork, costs: CostSettings) -> pd.DataFrame:
    table, tested = network.table(costs), network.back_test.stations
    table = table.assign(
        back_test_kg_per_day=tested.set_index("station")["modelled"] if len(tested) else float("nan"),
        opened=table["opened"].astype("Int64").where(table["opened"] > 0),
        year=network.year,
        example=network.is_example,
    )
    figures = table.select_dtypes("float").columns.drop(["lat", "lon"])
    return table.round(dict.fromkeys(figures, _DECIMALS))[_COLUMNS].reset_index(drop=True)


def stations_csv(network: StandingNetwork, costs: CostSettings, dataset: Dataset) -> bytes:
    return attributed_csv(exported_stations(network, costs), attribution(dataset, dataset.networks))
