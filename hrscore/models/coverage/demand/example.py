"""A register to show until a list is loaded: the stations of the paper's plan for its first year."""

from functools import cache

import pandas as pd

from hrscore.core.dataset import Dataset
from hrscore.geography.places import network_places
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.inputs.register.stations import completed
from hrscore.models.coverage.demand.baseline import preset_baselines
from hrscore.scenario import PAPER_NETWORKS, Scenario

EXAMPLE_YEAR = min(Scenario().fleet)


def needs_example(dataset: Dataset) -> bool:
    """Whether the data is Korea's and has no list of stations."""
    return not dataset.is_own and "official_stations" not in dataset.tables


@cache
def example_register() -> pd.DataFrame:
    """The shipped plan's sites on all three networks, at the paper's sizes."""
    parts = []
    for network, plan in preset_baselines()["paper"].items():
        sites, built = network_places(bundled_dataset(), network).site_table, plan.added[EXAMPLE_YEAR]
        rows = sites[sites["id"].isin(list(built))]
        count, size = rows["id"].map(built), PAPER_NETWORKS[network].specs[EXAMPLE_YEAR].capacity_kg_per_day
        serves = "bus" if network == "bus" else "car"
        parts.append(rows.assign(existing=count, size_kg_per_day=count * size, serves=serves))
    return completed(pd.concat(parts))
