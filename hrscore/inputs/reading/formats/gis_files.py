"""Laying out an upload's shapefiles, dBase tables and GeoPackages in a folder, for GDAL to open."""

import zipfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.reading.findings import excerpt
from hrscore.inputs.reading.formats.parts import (
    READ_PARTS,
    dbf_header,
    keep_ascii,
    shapes_size_bytes,
    split_part,
)
from hrscore.inputs.reading.formats.zipped import ZIP_FAULTS, files_in, unpack
from hrscore.inputs.reading.limits import MAX_LAYERS, past_gis_limit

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
    return dbf_header(content) is not None


def holds_gis_files(archive: zipfile.ZipFile) -> bool:
    return any(path.suffix.lower() in (".shp", ".shx", ".dbf", ".gpkg") for path in files_in(archive))


def lay_out_bare(file: str, content: bytes, folder: Path) -> list[Source]:
    path = folder / ("0.gpkg" if content.startswith(_SQLITE_SIGNATURE) else "0.dbf")
    path.write_bytes(content)
    return [_checked(file, path, PurePosixPath(file).stem)]


def lay_out_zipped(file: str, archive: zipfile.ZipFile, encoding: str | None, folder: Path) -> list[Source]:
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
    table = dbf_header(_start(dbf))
    if table is None or dbf.stat().st_size < table.size_bytes or (shp.exists() and not _is_whole(shp)):
        raise damaged
    if shx.exists() and not _is_whole(shx):
        shx.unlink()  # GDAL makes it again from the shapes.
    keep_ascii(prj)
    code_page = _start(cpg).decode("ascii", "ignore") if cpg.exists() else ""
    cpg.unlink(missing_ok=True)  # It may be wrong, so GDAL is not to act on it.
    return Source(path, name, table.records, code_page)


def _is_whole(shapes: Path) -> bool:
    stated = shapes_size_bytes(_start(shapes))
    return stated is not None and shapes.stat().st_size >= max(stated, _HEADER_BYTES)


def _start(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(_HEADER_BYTES)
