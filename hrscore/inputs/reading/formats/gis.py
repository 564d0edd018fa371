"""Shapefiles, dBase tables and GeoPackages. Each layer is a sheet, and each feature a row, from 1."""

import json
import zipfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

import numpy as np

from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.reading.decoding import cell_text, encoding_of_cells
from hrscore.inputs.reading.findings import Note, examples, excerpt
from hrscore.inputs.reading.formats.apart import ask_gdal
from hrscore.inputs.reading.formats.features import as_places, is_coordinate, number_text
from hrscore.inputs.reading.formats.gis_child import Layer
from hrscore.inputs.reading.formats.parts import (
    READ_PARTS,
    SHAPES_SIGNATURE,
    dbf_extent,
    keep_ascii,
    split_part,
)
from hrscore.inputs.reading.formats.zipped import TABLE_SUFFIXES, ZIP_FAULTS, files_in, unpack
from hrscore.inputs.reading.limits import GIS_LIMITS, MAX_LAYERS, past_gis_limit
from hrscore.inputs.reading.sheet import Sheet, build_sheet, fold
from hrscore.inputs.shapes import Kind

_SQLITE_SIGNATURE = b"SQLite format 3\x00"
#: While a program has a GeoPackage open, its latest changes are in the -wal file.
_GEOPACKAGE_PARTS = (".gpkg", ".gpkg-wal")
_HEADER_BYTES = 100


@dataclass(frozen=True)
class Source:
    """One file for GDAL to open, with any other parts beside it."""

    path: Path
    #: The name that the user knows it by.
    name: str
    #: The number of records in its .dbf file. None for a GeoPackage.
    records: int | None = None
    #: What its .cpg file says.
    code_page: str = ""


def is_bare_gis_file(content: bytes) -> bool:
    if content.startswith(_SQLITE_SIGNATURE):
        # Some writers forget the mark in the header, and a file that was cut short may lack the table.
        return content[68:70] == b"GP" or b"gpkg_contents" in content
    return dbf_extent(content) is not None


def read_bare_gis(file: str, content: bytes, encoding: str | None, places: bool) -> list[Sheet]:
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder, "0.gpkg" if content.startswith(_SQLITE_SIGNATURE) else "0.dbf")
        path.write_bytes(content)
        return _read(file, Path(folder), [_checked(file, path, PurePosixPath(file).stem)], encoding, places)


def read_zipped_gis(file: str, archive: zipfile.ZipFile, encoding: str | None, places: bool) -> list[Sheet]:
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        sheets = _read(file, Path(folder), _lay_out(file, archive, encoding, Path(folder)), encoding, places)
    if tables := [path.name for path in files_in(archive, encoding) if path.suffix.lower() in TABLE_SUFFIXES]:
        note = Note("left_out", message("gis.other_members", file=file, names=examples(tables)), 0)
        return [replace(sheet, notes=(*sheet.notes, note)) for sheet in sheets]
    return sheets


def _lay_out(file: str, archive: zipfile.ZipFile, encoding: str | None, folder: Path) -> list[Source]:
    files = files_in(archive, encoding)
    groups = _groups(file, list(files))
    if len(groups) > MAX_LAYERS:
        raise past_gis_limit(file, "layers")
    stems = Counter(leader.stem for leader in groups)
    sources = []
    for number, (leader, parts) in enumerate(groups.items()):
        try:
            for part in parts:
                unpack(archive, files[part], folder / f"{number}{part.suffix.lower()}")
        except ZIP_FAULTS:
            raise InputError(message("gis.broken_zip", file=file)) from None
        name = leader.stem if stems[leader.stem] == 1 else str(leader)
        sources.append(_checked(file, folder / f"{number}{leader.suffix.lower()}", name))
    return sources


def _groups(file: str, paths: list[PurePosixPath]) -> dict[PurePosixPath, list[PurePosixPath]]:
    """Group the members that are read by the file that GDAL opens. Refuses a shapefile that lacks parts."""
    by_stem: dict[tuple[str, bool], dict[str, PurePosixPath]] = {}
    for path in paths:
        suffix = path.suffix.lower()
        if suffix in READ_PARTS + _GEOPACKAGE_PARTS:
            stem, _ = split_part(str(path.with_suffix(".shp")))
            by_stem.setdefault((stem, suffix in _GEOPACKAGE_PARTS), {})[suffix] = path
    groups = {}
    for parts in by_stem.values():
        # A .dbf file with neither shapes nor their index is a table in its own right.
        shapes = parts.get(".shp") or parts.get(".shx")
        if shapes and (missing := [suffix for suffix in (".shp", ".dbf") if suffix not in parts]):
            names = excerpt(", ".join(shapes.stem + suffix for suffix in missing), 120)
            raise InputError(message("gis.missing_parts", file=file, parts=names))
        if leader := parts.get(".shp") or parts.get(".dbf") or parts.get(".gpkg"):
            groups[leader] = list(parts.values())
    return groups


def _checked(file: str, path: Path, name: str) -> Source:
    """Check that a file's parts are whole, and prepare them for GDAL.

    GDAL would read a truncated shapefile as far as it goes, and drop the rest with no error.
    """
    damaged = InputError(message("gis.broken", file=file))
    if path.suffix == ".gpkg":
        if not _start(path).startswith(_SQLITE_SIGNATURE):
            raise damaged
        return Source(path, name)
    shp, shx, dbf, prj, cpg = map(path.with_suffix, READ_PARTS)
    records, size_bytes = dbf_extent(_start(dbf)) or (None, 0)
    if records is None or dbf.stat().st_size < size_bytes or (shp.exists() and not _is_whole(shp)):
        raise damaged
    if shx.exists() and not _is_whole(shx):
        shx.unlink()  # GDAL makes it again from the shapes.
    keep_ascii(prj)
    code_page = _start(cpg).decode("ascii", "ignore") if cpg.exists() else ""
    cpg.unlink(missing_ok=True)  # It may be wrong, so GDAL is not to act on it.
    return Source(path, name, records, code_page)


def _is_whole(shapes: Path) -> bool:
    """Whether a .shp or .shx file has the size that it states for itself."""
    start = _start(shapes)
    stated_bytes = 2 * int.from_bytes(start[24:28], "big")
    return start.startswith(SHAPES_SIGNATURE) and shapes.stat().st_size >= max(stated_bytes, _HEADER_BYTES)


def _start(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(_HEADER_BYTES)


def _read(file: str, folder: Path, laid_out: list[Source], encoding: str | None, places: bool) -> list[Sheet]:
    sources = {source.path.name: source for source in laid_out}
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
    filled = {number: layer for number, layer in enumerate(layers) if layer.features}
    names = _sheet_names(list(filled.values()), sources)
    return [
        _sheet(file, name, layer, folder / str(number), encoding, sources[layer.file].code_page)
        for name, (number, layer) in zip(names, filled.items(), strict=True)
    ]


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
        return [
            cell_text(cell.encode("latin-1", "replace"), found) if found and not cell.isascii() else cell
            for cell in cells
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
