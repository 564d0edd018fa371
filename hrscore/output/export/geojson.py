"""Stations and unserved demand as GeoJSON points."""

import json
import math
from typing import Any

import pandas as pd

from hrscore.output.export.tables import result_table
from hrscore.output.report.data_notes import attribution, data_warnings
from hrscore.output.report.verified import VerifiedResult


def geojson(verified: VerifiedResult) -> bytes:
    """A feature for each network, year and place, whose ``kind`` is "station" or "unserved"."""
    points = result_table(verified, "points")
    features = [
        *_features("station", result_table(verified, "stations")),
        *_features("unserved", points[points["served"] < points["vehicles"]]),
    ]
    collection: dict[str, Any] = {"type": "FeatureCollection", "name": verified.name or "hrscore"}
    if credits := attribution(verified.dataset, verified.problems):
        collection["attribution"] = " ".join(credits)
    if warnings := data_warnings(verified.dataset):
        collection["warnings"] = warnings
    collection["features"] = features
    return json.dumps(collection, ensure_ascii=False, allow_nan=False).encode()


def _features(kind: str, table: pd.DataFrame) -> list[dict[str, Any]]:
    features = []
    for row in table.to_dict("records"):
        position = [row.pop("lon"), row.pop("lat")]
        # A travel table allows places without coordinates, and GeoJSON features without a geometry.
        point = None if any(map(math.isnan, position)) else {"type": "Point", "coordinates": position}
        features.append({"type": "Feature", "geometry": point, "properties": {"kind": kind, **row}})
    return features
