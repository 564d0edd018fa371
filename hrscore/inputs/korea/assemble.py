"""The tables that demand is estimated from, made again from the official files that a dataset holds."""

from collections.abc import Collection

import pandas as pd

from hrscore.core.dataset import Dataset, Source
from hrscore.core.texts import message
from hrscore.inputs.korea import expressways
from hrscore.inputs.korea.areas import resident_areas
from hrscore.inputs.korea.candidates import listed_candidates
from hrscore.inputs.korea.garages import listed_garages
from hrscore.inputs.korea.hydrogen import counted_hydrogen
from hrscore.inputs.korea.registrations import registered_vehicles
from hrscore.inputs.korea.stations import standing_stations
from hrscore.inputs.reading import Findings
from hrscore.scenario import KOREAN_NETWORKS

_SOURCES = {
    "areas": Source("derived", message("korea.resident_areas"), ("general", "bus")),
    "provinces": Source("observed", message("korea.registered_provinces"), ("general",)),
    "municipalities": Source("observed", message("korea.registered_municipalities"), ("general",)),
    "rest_areas": Source("observed", message("korea.listed_rest_areas"), ("expressway",)),
    "routes": Source("derived", message("korea.listed_routes"), ("expressway",)),
    "garages": Source("observed", message("korea.listed_garages"), ("bus",)),
    "stations": Source("derived", message("korea.listed_stations"), KOREAN_NETWORKS),
    "candidates": Source("observed", message("korea.listed_candidates"), ("general",)),
    "hydrogen": Source("observed", message("korea.counted_hydrogen"), ("general",)),
}


def assembled(dataset: Dataset, changed: Collection[str], findings: Findings) -> Dataset:
    """Only what rests on a changed kind of file is made again, so the notes are about those files."""
    tables = dict(dataset.tables)
    if "population" in changed or "coordinates" in changed:
        _set_areas(tables, findings)
    if "vehicles" in changed:
        tables["provinces"], tables["municipalities"] = registered_vehicles(
            tables["official_vehicles"], findings
        )
    if "rest_areas" in changed or "sales" in changed or "traffic" in changed:
        _set_expressways(tables, findings)
    if "garages" in changed:
        tables["garages"] = listed_garages(tables["official_garages"], findings)
    if "candidates" in changed:
        tables["candidates"] = listed_candidates(tables["official_candidates"], findings)
    if "hydrogen" in changed:
        tables["hydrogen"] = counted_hydrogen(tables["official_hydrogen"], tables["municipalities"], findings)
    if "official_stations" in tables and ("stations" in changed or "rest_areas" in changed):
        real = "official_rest_areas" in tables
        tables["stations"] = standing_stations(
            tables["official_stations"], tables["rest_areas"], real, findings
        )
    made = {name: _source(name, tables) for name in tables if tables[name] is not dataset.tables.get(name)}
    return Dataset(tables, {**dataset.sources, **made}, dataset.outlines)


def _source(name: str, tables: dict[str, pd.DataFrame]) -> Source:
    """Sources go with every plan and export, so a stand-in or a double count is said here too."""
    if name == "garages" and "by_bays" in tables[name]:
        return Source("derived", message("korea.garages_by_bays"), ("bus",))
    if name == "stations" and "buses_too" in tables["official_stations"]:
        return Source("derived", message("korea.listed_shared_stations"), KOREAN_NETWORKS)
    return _SOURCES[name]


def _set_areas(tables: dict[str, pd.DataFrame], findings: Findings) -> None:
    if "official_population" in tables:
        tables["areas"] = resident_areas(
            tables["official_population"], tables.get("official_coordinates"), findings
        )
    else:
        findings.note("flagged", message("korea.coordinates_wait"), len(tables["official_coordinates"]))


def _set_expressways(tables: dict[str, pd.DataFrame], findings: Findings) -> None:
    listed, sales, traffic = (tables.get(f"official_{kind}") for kind in ("rest_areas", "sales", "traffic"))
    if listed is not None:
        tables["rest_areas"] = expressways.weighted_rest_areas(listed, sales, findings)
    elif sales is not None:
        findings.note("flagged", message("korea.sales_wait"), len(sales))
    if listed is not None or traffic is not None:
        tables["routes"] = expressways.route_weights(tables["rest_areas"], traffic, findings)
    if traffic is not None:
        expressways.note_published_share(tables, traffic, findings)
