"""The columns that the studies' tables share."""

import pandas as pd

from hrscore.metrics.arrays import place_columns
from hrscore.problem import Ints, Problem


def site_columns(problem: Problem, sites: Ints) -> pd.DataFrame:
    ids = [problem.sites.ids[site] for site in sites]
    return pd.DataFrame({"site_id": ids, **place_columns(problem.sites, sites)})
