"""Rest areas, their sales and route traffic joined into the weights of equations 19 and 20."""

from collections.abc import Mapping

import pandas as pd

from hrscore.core.texts import message
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.inputs.korea.gazetteer import read_address
from hrscore.inputs.korea.placing import locate
from hrscore.inputs.korea.rest_areas import rest_area_key
from hrscore.inputs.reading import Findings

_HOME = ["region", "municipality", "municipality_en"]


def weighted_rest_areas(listed: pd.DataFrame, sales: pd.DataFrame | None, findings: Findings) -> pd.DataFrame:
    """A rest area with no figure gets the median of its route, or of all where its route has none."""
    if sales is None:
        findings.warn("korea.equal_sales", len(listed))
        return listed.assign(sales_weight=1)
    keys, sales_keys = listed["name"].map(rest_area_key), sales["name"].map(rest_area_key)
    findings.note_names("matched", "korea.sales_matched", listed["name"][keys.isin(sales_keys)])
    findings.note_names("left_out", "korea.sales_unmatched", sales["name"][~sales_keys.isin(keys)])
    findings.note_names("merged", "korea.sales_repeated", sales["name"][sales_keys.duplicated()])
    # Two rest areas of one name, one on each side of the road, share its figure.
    figures = keys.map(sales.groupby(sales_keys)["sales"].sum(min_count=1)) / keys.map(keys.value_counts())
    findings.note_names("flagged", "korea.sales_estimated", listed["name"][figures.isna()])
    figures = figures.fillna(figures.groupby(listed["route"]).transform("median")).fillna(figures.median())
    # Weights are whole numbers, so small figures (sales in 억원) keep their decimals by scaling.
    scale = 1000 if figures.median() < 1000 else 1
    addresses = keys.map(sales.groupby(sales_keys)["address"].first()).fillna("")
    weights = (figures * scale).round().fillna(1).astype("int64")
    return _homes_by_address(listed, addresses, findings).assign(sales_weight=weights)


def route_weights(rest_areas: pd.DataFrame, traffic: pd.DataFrame | None, findings: Findings) -> pd.DataFrame:
    """The traffic of each route that has rest areas. One with no figure gets it in proportion to sales."""
    if traffic is None:
        traffic = bundled_dataset().tables["routes"]
        findings.warn("korea.bundled_traffic")
    else:
        unused = traffic["route"][~traffic["route"].isin(rest_areas["route"])]
        findings.note_names("left_out", "korea.routes_without_sites", unused)
    sales = rest_areas.groupby("route")["sales_weight"].sum()
    vehicles = traffic.set_index("route")["vehicles_per_year"].reindex(sales.index)
    known = vehicles > 0
    on_unknown = rest_areas["route"][rest_areas["route"].isin(sales.index[~known])]
    findings.note_names("flagged", "korea.traffic_estimated", on_unknown)
    vehicles_per_sale = vehicles[known].sum() / max(sales[known].sum(), 1) if known.any() else 1
    vehicles = vehicles.where(known, sales * vehicles_per_sale).round().astype("int64")
    return vehicles.reset_index(name="vehicles_per_year")


def note_published_share(
    tables: Mapping[str, pd.DataFrame], traffic: pd.DataFrame, findings: Findings
) -> None:
    """Equation 18 as printed, for comparison with the share that the scenario uses."""
    share = traffic["vehicles_per_year"].sum() / 365 / max(tables["provinces"]["vehicles"].sum(), 1)
    findings.note("matched", message("korea.published_share", share=float(share)), 0)


def _homes_by_address(listed: pd.DataFrame, addresses: pd.Series, findings: Findings) -> pd.DataFrame:
    """Near a boundary an address tells the municipality better than the nearest area does."""
    rest_areas, doubted = listed.copy(), []
    for row, address in addresses[addresses != ""].items():
        place = locate(listed.at[row, "lat"], listed.at[row, "lon"], read_address(address))
        if place.get("doubted"):
            doubted.append(listed.at[row, "name"])
        elif place:
            rest_areas.loc[row, _HOME] = [place[column] for column in _HOME]
    findings.note_names("flagged", "korea.sales_address_differs", doubted)
    return rest_areas
