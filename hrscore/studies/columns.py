"""The columns that the studies' tables share."""

import pandas as pd

from hrscore.dataset import Dataset
from hrscore.metrics.arrays import place_columns
from hrscore.problem import Ints, Problem
from hrscore.scenario import NetworkName
from hrscore.studies.pricing import SIZED_COLUMNS


def site_columns(problem: Problem, sites: Ints) -> pd.DataFrame:
    ids = [problem.sites.ids[site] for site in sites]
    return pd.DataFrame({"site_id": ids, **place_columns(problem.sites, sites)})


def labelled(table: pd.DataFrame, dataset: Dataset, network: NetworkName) -> pd.DataFrame:
    """A table fit to leave the product: it names its network first, and says if the places are modelled."""
    whole = table.assign(network=network, modelled=dataset.is_modelled(network))
    # A sweep's costs by size come after that, so that a program may still find the others by position.
    last = [column for column in SIZED_COLUMNS if column in table and "reason" in table]
    return whole[["network", *table.columns.drop(last), "modelled", *last]]
