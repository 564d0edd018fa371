"""Shapefiles, dBase tables and GeoPackages. Each layer is a sheet, and each feature a row, from 1."""

import json
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.reading.decoding import cell_text, encoding_of_cells
from hrscore.inputs.reading.findings import Note, examples
from hrscore.inputs.reading.formats.apart import ask_gdal
from hrscore.inputs.reading.formats.features import as_places, is_coordinate, number_text
from hrscore.inputs.reading.formats.gis_child import Layer
from hrscore.inputs.reading.formats.gis_files import Source, lay_out_bare, lay_out_zipped
from hrscore.inputs.reading.formats.zipped import TABLE_SUFFIXES, files_in
from hrscore.inputs.reading.limits import GIS_LIMITS, past_gis_limit
from hrscore.inputs.reading.sheet import Sheet, build_sheet, fold
from hrscore.inputs.shapes import Kind


def read_bare_gis(file: str, content: bytes, encoding: str | None, places: bool) -> list[Sheet]:
    return _read(file, lambda folder: lay_out_bare(file, content, folder), encoding, places)


def read_zipped_gis(file: str, archive: zipfile.ZipFile, encoding: str | None, places: bool) -> list[Sheet]:
    sheets = _read(file, lambda folder: lay_out_zipped(file, archive, encoding, folder), encoding, places)
    if tables := [path.name for path in files_in(archive, encoding) if path.suffix.lower() in TABLE_SUFFIXES]:
        note = Note("left_out", message("gis.other_members", file=file, names=examples(tables)), 0)
        return [replace(sheet, notes=(*sheet.notes, note)) for sheet in sheets]
    return sheets


def _read(
    file: str, lay_out: Callable[[Path], list[Source]], encoding: str | None, places: bool
) -> list[Sheet]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as temporary:
        folder = Path(temporary)
        sources = {source.path.name: source for source in lay_out(folder)}
        layers = _convert(file, folder, sources, places)
        filled = {number: layer for number, layer in enumerate(layers) if layer.features}
        names = _sheet_names(list(filled.values()), sources)
        return [
            _sheet(file, name, layer, folder / str(number), encoding, sources[layer.file].code_page)
            for name, (number, layer) in zip(names, filled.items(), strict=True)
        ]


def _convert(file: str, folder: Path, sources: dict[str, Source], places: bool) -> list[Layer]:
    asked = {"folder": str(folder), "files": list(sources), "limits": GIS_LIMITS, "places": places}
    answer = ask_gdal("gis_child.py", file, asked, message("gis.broken", file=file))
    if "rasters" in answer:
        raise InputError(message("gis.raster", file=file))
    if "exceeded" in answer:
        raise past_gis_limit(file, answer["exceeded"])
    layers = [Layer(**about) for about in answer["layers"]]
    for layer in layers:
        # Shapes and attributes are matched by position alone.
        if (records := sources[layer.file].records) not in (None, layer.features):
            raise InputError(message("gis.unequal_parts", file=file, shapes=layer.features, rows=records))
    return layers


def _sheet_names(layers: list[Layer], sources: dict[str, Source]) -> list[str]:
    if len(layers) == 1:
        return [""]
    names = [layer.name if layer.in_geopackage else sources[layer.file].name for layer in layers]
    return [
        f"{sources[layer.file].name}/{name}" if layer.in_geopackage and names.count(name) > 1 else name
        for layer, name in zip(layers, names, strict=True)
    ]


def _sheet(file: str, name: str, layer: Layer, stem: Path, encoding: str | None, code_page: str) -> Sheet:
    label = build_sheet(file, name, []).label
    kinds, x, y = np.fromfile(stem.with_suffix(".shapes")).reshape(-1, 3).T
    has_places = bool(np.isin(kinds, (Kind.POINT, Kind.POLYGON)).any())
    x, y, notes = as_places(label, kinds, x, y, layer.crs)
    found = None
    if layer.sample:
        sample = [text.encode("latin-1", "replace") for text in layer.sample]
        found, guessed = encoding_of_cells(file, sample, encoding, code_page)
        notes += guessed

    def decoded(cells: list[str]) -> list[str]:
        if found is None:
            return cells
        return [
            cell if cell.isascii() else cell_text(cell.encode("latin-1", "replace"), found) for cell in cells
        ]

    fields = decoded(layer.fields)
    kept = [column for column, field in enumerate(fields) if not (has_places and is_coordinate(field))]
    with_fid = layer.in_geopackage and "fid" not in map(fold, fields)

    def rows() -> Iterator[list[str]]:
        yield [fields[column] for column in kept] + ["lon", "lat"] * has_places + ["feature_id"] * with_fid
        with stem.with_suffix(".rows").open("rb") as lines:
            for line, *position in zip(lines, x, y, strict=True):
                *cells, fid = decoded(json.loads(line))
                place = [number_text(value) for value in position] if has_places else []
                yield [cells[column] for column in kept] + place + [fid] * with_fid

    return replace(build_sheet(file, name, rows(), first_row=0), notes=notes)
