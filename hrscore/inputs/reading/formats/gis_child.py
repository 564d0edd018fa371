"""A script that reads shapefiles, dBase tables and GeoPackages with GDAL, which a damaged file can crash.

``hrscore.inputs.gdal.serve`` describes the request, which also has ``limits`` by name. The answer has
the ``layers``, the limit that is ``exceeded``, or that there are only ``rasters``. Layer 0 leaves two files
in the folder. ``0.rows`` has a JSON array of texts for each feature, and ``0.shapes`` three floats: its
``Kind``, x and y.
"""

import json
import math
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import asdict, dataclass, field
from itertools import chain, islice
from pathlib import Path
from typing import Any

import numpy as np

from hrscore.inputs.gdal import AS_BYTES, batch_size, gdal, serve
from hrscore.inputs.shapes import Kind, inner_points, kinds_of

#: QGIS keeps its own settings in these tables of a GeoPackage.
_NOT_DATA = ("layer_styles", "qgis_projects")
_SAMPLE_TEXTS = 5_000
_BATCH_BYTES, _BATCH_FEATURES = 2_000_000, 2_000
#: In well-known binary, the types after this one are curves and surfaces, which shapely does not read.
_LAST_STRAIGHT_TYPE = 7


class LimitError(Exception):
    """A file exceeds a limit. The argument is the limit's name."""


@dataclass
class Layer:
    file: str
    name: str
    #: The number of features that the file states, deleted records included.
    features: int
    crs: str | None
    #: The declared type, such as "MultiPolygon Z". None for a table with no geometry.
    geometry_type: str | None
    fields: list[str]
    #: Some texts of a .dbf file that are not ASCII, for detecting its encoding.
    sample: list[str] = field(default_factory=list)

    @property
    def in_geopackage(self) -> bool:
        return self.file.endswith(".gpkg")

    @property
    def holds_places(self) -> bool:
        return any(word in (self.geometry_type or "") for word in ("Point", "Polygon"))

    def add_to_sample(self, texts: Iterable[str]) -> None:
        if not self.in_geopackage:
            new = dict.fromkeys(text for text in texts if not text.isascii())
            self.sample += islice(new, _SAMPLE_TEXTS - len(self.sample))


def is_raster(file: str) -> bool:
    """Whether this is a GeoPackage of tiles only. GDAL fails on one just as it does on a damaged file."""
    if not file.endswith(".gpkg"):
        return False
    with closing(sqlite3.connect(file)) as database:
        kinds = {kind for (kind,) in database.execute("SELECT DISTINCT data_type FROM gpkg_contents")}
    return bool(kinds) and kinds <= {"tiles", "2d-gridded-coverage"}


def find_layers(files: list[str], most: int) -> list[Layer]:
    """List the files' layers without reading their features."""
    pyogrio = gdal()
    layers: list[Layer] = []
    for file in files:
        # Rebuild the .shx index only if it is missing: the original says which shapes are still in use.
        has_index = Path(file).with_suffix(".shx").exists()
        pyogrio.set_gdal_config_options({"SHAPE_RESTORE_SHX": file.endswith(".shp") and not has_index})
        names = [name for name, _ in pyogrio.list_layers(file) if name not in _NOT_DATA]
        if len(layers) + len(names) > most:
            raise LimitError("layers")
        for name in names:
            encoding = None if file.endswith(".gpkg") else AS_BYTES
            about = pyogrio.read_info(file, layer=name, encoding=encoding, force_feature_count=True)
            fields = list(about["fields"])
            layers.append(Layer(file, name, about["features"], about["crs"], about["geometry_type"], fields))
    pyogrio.set_gdal_config_options({"SHAPE_RESTORE_SHX": False})
    return layers


def check_limits(layers: list[Layer], limits: dict[str, int], places: bool) -> None:
    # In a file of several layers, a plain table may hold travel even if the file was given as places.
    of_places = [layer for layer in layers if layer.holds_places or (places and len(layers) == 1)]
    sizes = {
        "places": max((layer.features for layer in of_places), default=0),
        "rows": max((layer.features for layer in layers), default=0),
        "columns": max((len(layer.fields) for layer in layers), default=0),
        "cells": sum(layer.features * len(layer.fields) for layer in layers),
    }
    for name, size in sizes.items():
        if size > limits[name]:
            raise LimitError(name)


def batches(layer: Layer) -> Iterator[tuple[list[list[str]], np.ndarray]]:
    """Read a layer in batches: the attributes by column, with the feature id last, and kind, x and y."""
    # Without ADJUST_TYPE, a field wide enough for 19 digits is read as floats.
    options = {} if layer.in_geopackage else {"encoding": AS_BYTES, "ADJUST_TYPE": "YES"}
    # Through Arrow, because pyogrio's own arrays turn a column of integers with a null into floats.
    with gdal().raw.open_arrow(
        layer.file,
        layer=layer.name,
        return_fids=True,
        batch_size=batch_size(layer.file, layer.features, _BATCH_BYTES, _BATCH_FEATURES),
        use_pyarrow=True,
        datetime_as_string=True,
        **options,
    ) as (_, reader):
        for batch in reader:
            ids, *columns = batch.columns
            if layer.geometry_type:
                parts = _in_small_parts(columns.pop(), ids)
                located = np.concatenate([_locate(layer, *part) for part in parts])
            else:
                located = np.full((len(ids), 3), (Kind.NOTHING, np.nan, np.nan))
            yield [_texts(column) for column in (*columns, ids)], located


def _in_small_parts(shapes: Any, ids: Any) -> Iterator[tuple[list[bytes | None], list[int]]]:
    """Split a batch until its parts are small. It is sized for average shapes, but may hold large ones."""
    if len(ids) > 1 and shapes.nbytes > 2 * _BATCH_BYTES:
        half = len(ids) // 2
        yield from _in_small_parts(shapes[:half], ids[:half])
        yield from _in_small_parts(shapes[half:], ids[half:])
    else:
        yield shapes.to_pylist(), ids.to_pylist()


def _texts(column: Any) -> list[str]:
    import pyarrow as pa

    if pa.types.is_temporal(column.type):
        column = column.cast(pa.string())  # Python's dates have no year 0, which stands for "unknown".
    values = column.to_pylist()
    if pa.types.is_float32(column.type):  # As a double, 0.1 would have eight more digits.
        values = [value and float(str(np.float32(value))) for value in values]
    return [_text(value) for value in values]


def _text(value: object) -> str:
    if isinstance(value, float):
        if value.is_integer() and abs(value) < 1e18:
            return str(int(value))
        return "" if math.isnan(value) else repr(value)
    if isinstance(value, bytes | list):
        return "…"
    return "" if value is None else str(value)


def _locate(layer: Layer, drawn: list[bytes | None], ids: list[int]) -> np.ndarray:
    import shapely

    wkb = np.array(drawn, dtype=object)
    if curved := [position for position, shape in enumerate(drawn) if shape and _is_curved(shape)]:
        # Read this way, curves come as short straight pieces.
        fids = [ids[position] for position in curved]
        wkb[curved] = gdal().raw.read(layer.file, layer=layer.name, columns=[], fids=fids, force_2d=True)[2]
    shapes = shapely.from_wkb(wkb, on_invalid="fix")
    kinds = np.where(shapely.is_missing(shapes) & wkb.astype(bool), Kind.UNUSABLE, kinds_of(shapes))
    return np.column_stack([kinds, *inner_points(shapes)])


def _is_curved(wkb: bytes) -> bool:
    """Whether a WKB shape is a curve or surface. The type's thousands and high bits only flag Z and M."""
    code = int.from_bytes(wkb[1:5], "little" if wkb[0] else "big")
    return (code & 0xFFFF) % 1000 > _LAST_STRAIGHT_TYPE


def write_layers(layers: list[Layer], limits: dict[str, int]) -> None:
    characters = 0
    for number, layer in enumerate(layers):
        count = 0
        layer.add_to_sample(layer.fields)
        with Path(f"{number}.rows").open("wb") as rows, Path(f"{number}.shapes").open("wb") as shapes:
            for columns, located in batches(layer):
                # A GeoPackage can misstate its count, and a view in it can make any amount of text.
                count += len(located)
                characters += sum(sum(map(len, column)) for column in columns)
                if count > limits["rows"]:
                    raise LimitError("rows")
                if characters > limits["bytes"]:
                    raise LimitError("bytes")
                rows.writelines(json.dumps(row).encode() + b"\n" for row in zip(*columns, strict=True))
                shapes.write(located.tobytes())
                layer.add_to_sample(chain.from_iterable(columns))


def answer(files: list[str], limits: dict[str, int], places: bool) -> dict[str, Any]:
    vectors = [file for file in files if not is_raster(file)]
    if not vectors:
        return {"rasters": True}
    try:
        layers = find_layers(vectors, limits["layers"])
        check_limits(layers, limits, places)
        write_layers(layers, limits)
    except LimitError as error:
        return {"exceeded": str(error)}
    return {"layers": [asdict(layer) for layer in layers]}


if __name__ == "__main__":
    serve(answer)
