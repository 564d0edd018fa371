"""A script that copies some fields and the lines of road shapefiles into .npz files, a batch at a time.

``hrscore.inputs.gdal.serve`` describes the request. The answer has the ``layers``, each with its ``crs``,
``bounds``, number of ``features`` and the files of its ``batches``, or else the reason why one is ``broken``.

A batch has each field under its name in capitals, with "" for a blank text. ``wkb`` holds all its shapes as
well-known binary, and ``wkb_ends`` where each of them ends.
"""

import gc
from typing import Any

import numpy as np

from hrscore.inputs.gdal import AS_BYTES, batch_size, gdal, serve

#: A batch's limits, which keep a national file under the cap on this process's memory.
_BATCH_FEATURES, _BATCH_BYTES = 50_000, 8_000_000


def copy_layer(file: str, fields: list[str]) -> dict[str, Any]:
    about = gdal().read_info(file, encoding=AS_BYTES)
    wanted = [field for field in about["fields"] if field.upper() in fields]
    size = batch_size(file, about["features"], _BATCH_BYTES, _BATCH_FEATURES)
    batches = []
    for start in range(0, about["features"], size):
        gc.collect()  # pyogrio leaves each batch's arrays in a reference cycle.
        part = {"skip_features": start, "max_features": size}
        read, _, wkb, values = gdal().raw.read(file, encoding=AS_BYTES, columns=wanted, force_2d=True, **part)
        columns = {field.upper(): _plain(each) for field, each in zip(read["fields"], values, strict=True)}
        shapes = [] if wkb is None else [shape or b"" for shape in wkb]
        columns["wkb"] = np.frombuffer(b"".join(shapes), np.uint8)
        columns["wkb_ends"] = np.cumsum([len(shape) for shape in shapes], dtype=np.int64)
        batches.append(f"{file}.{start}.npz")
        np.savez(batches[-1], allow_pickle=False, **columns)
    bounds = about["total_bounds"]
    return {"crs": about["crs"], "bounds": bounds, "features": about["features"], "batches": batches}


def _plain(values: np.ndarray) -> np.ndarray:
    """Turn an array of Python strings into a NumPy string array, which can be saved without pickling."""
    return np.array([text or "" for text in values], str) if values.dtype == object else values


def answer(files: list[str], fields: list[str]) -> dict[str, Any]:
    try:
        return {"layers": [copy_layer(file, fields) for file in files]}
    except (gdal().errors.DataSourceError, gdal().errors.DataLayerError) as error:
        return {"broken": str(error)}


if __name__ == "__main__":
    serve(answer)
