"""What a table must say about itself when it leaves the product."""

from collections.abc import Iterable

import pandas as pd

from hrscore.core.dataset import Dataset
from hrscore.scenario import NetworkName


def labelled(dataset: Dataset, tables: Iterable[tuple[NetworkName, pd.DataFrame]]) -> pd.DataFrame:
    """The networks' tables as one, whose rows name their network first and say if the places are modelled.

    ``modelled`` comes last, unless the tables have a place for it.
    """
    parts = (
        table.assign(network=network, modelled=dataset.is_modelled(network)) for network, table in tables
    )
    whole = pd.concat(parts, ignore_index=True)
    return whole[["network", *whole.columns.drop("network")]]
