"""The columns with which a study's table names its sites."""

import pandas as pd

from hrscore.metrics.arrays import place_columns
from hrscore.problem import Ints, Problem


def site_columns(problem: Problem, sites: Ints) -> pd.DataFrame:
    ids = [problem.sites.ids[site] for site in sites]
    return pd.DataFrame({"site_id": ids, **place_columns(problem.sites, sites)})
