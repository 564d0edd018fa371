"""Cost factors, by site or by region, which multiply the cost of building."""

import numpy as np

from hrscore.core.arrays import Floats, Ints
from hrscore.core.cost_settings import CostSettings
from hrscore.core.dataset import Dataset
from hrscore.core.places import Places
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.korea.provinces import PROVINCES, find_regions


def cost_factors(dataset: Dataset, settings: CostSettings, sites: Places, positions: Ints) -> Floats:
    """Each site's own factor, or else its region's, or else 1."""
    own, by_region = site_factors(dataset), settings.region_factors
    return np.array(
        [own.get(sites.ids[site], by_region.get(sites.regions[site], 1.0)) for site in positions.tolist()]
    )


def site_factors(dataset: Dataset) -> dict[str, float]:
    """The data's ``cost_factor`` by site id, for the sites that have one."""
    tables = dataset.tables
    table = tables.get("sites", tables["demand"]) if dataset.is_own else tables.get("candidates")
    if table is None or "cost_factor" not in table:
        return {}
    return table.set_index("id")["cost_factor"].dropna().to_dict()


def cost_regions(dataset: Dataset) -> list[str]:
    """The regions that can be given a factor."""
    if not dataset.is_own:
        return list(PROVINCES)
    tables = (dataset.tables[name] for name in ("demand", "sites") if name in dataset.tables)
    return sorted(
        {region for table in tables if "region" in table for region in table["region"].dropna()} - {""}
    )


def with_known_regions(settings: CostSettings, dataset: Dataset) -> CostSettings:
    """The settings with each province under its standard name. Raises InputError for an unknown region."""
    known = set(cost_regions(dataset))
    meant = {
        name: [name] if name in known else known.intersection(find_regions(name))
        for name in settings.region_factors
    }
    if unknown := [name for name, regions in meant.items() if not regions]:
        raise InputError(*(message("demand.unknown_region", region=name) for name in unknown))
    factors = {region: factor for name, factor in settings.region_factors.items() for region in meant[name]}
    return settings.replace(region_factors=factors)
