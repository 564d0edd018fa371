"""Recognising a road file by its content, and checking that the package that reads it is installed."""

import codecs
import re
import zipfile
from collections.abc import Sequence
from importlib import import_module
from typing import IO, Literal

from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.reading.formats.parts import SHAPES_SIGNATURE
from hrscore.inputs.reading.formats.zipped import ZIP_FAULTS

Kind = Literal["pbf", "osm", "zip", "shp"]

#: How much of a file's start tells its format. XML may open with a long comment.
START_BYTES = 8_192
UTF16_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
#: Enough of a .dbf file to hold the names of its fields, of which it may have 255.
_DBF_HEADER_BYTES = 32 * 256


def container_kind(start: bytes) -> Kind | None:
    """A file's format, from its first bytes. A zip file or a shapefile need not hold roads."""
    if start[6:15] == b"OSMHeader":
        return "pbf"
    if _is_osm_xml(start):
        return "osm"
    if start.startswith(SHAPES_SIGNATURE):
        return "shp"
    return "zip" if start.startswith(b"PK") else None


def _is_osm_xml(start: bytes) -> bool:
    """Whether the text is markup whose first element is <osm>."""
    text = start.decode("utf-16" if start.startswith(UTF16_MARKS) else "utf-8-sig", errors="replace").lstrip()
    if not text.startswith("<"):
        return False
    first = re.search(r"<([^?!\s/>]+)", re.sub(r"(?s)<!--.*?(-->|$)", "", text))
    return first is not None and first[1] == "osm"


def are_road_files(parts: Sequence[IO[bytes]]) -> bool:
    """Whether one file, or the loose parts of one shapefile, hold a road network."""
    if len(parts) == 1:
        return is_road_file(parts[0])
    for part in parts:
        part.seek(0)
    return any(map(is_link_table, parts))


def is_road_file(file: IO[bytes]) -> bool:
    """Whether a file is an OpenStreetMap extract or a zipped 표준노드링크, rather than a table."""
    file.seek(0)
    start = file.read(START_BYTES)
    kind = container_kind(start)
    try:
        return kind in ("pbf", "osm") or (kind == "zip" and bool(link_tables(zipfile.ZipFile(file))))
    except ZIP_FAULTS:
        # A download that was cut short still starts with the name of its first member.
        return bool(re.search(rb"(?i)MOCT_|NODELINK|MULTILINK|TURNINFO", start[:500]))


def link_tables(archive: zipfile.ZipFile) -> list[str]:
    """The members that are link tables of the 표준노드링크, whatever they are called."""
    found = []
    for name in archive.namelist():
        if name.lower().endswith(".dbf"):
            with archive.open(name) as member:
                if is_link_table(member):
                    found.append(name)
    return found


def is_link_table(dbf: IO[bytes]) -> bool:
    header = dbf.read(_DBF_HEADER_BYTES).upper()
    return b"F_NODE\0" in header and b"T_NODE\0" in header


def require_extra() -> None:
    try:
        import_module("osmium")
    except ImportError:
        raise InputError(message("roads.no_extra", package="osmium")) from None
