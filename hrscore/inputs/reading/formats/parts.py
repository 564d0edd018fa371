"""A shapefile is several files: their names, what their first bytes say, and how they are zipped as one."""

import struct
import unicodedata
from collections.abc import Iterable, Mapping
from pathlib import Path

from hrscore.core.system.files import zipped
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.reading.limits import check_file_size, file_content

#: Opens both the shapes (.shp) and their index (.shx).
SHAPES_SIGNATURE = (9994).to_bytes(4, "big")
#: Shapes, their index, attributes, coordinate system and code page.
READ_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
#: Indexes, styles and descriptions, which GIS programs leave beside them.
_OTHER_PARTS = (
    *(".qix", ".sbn", ".sbx", ".fbn", ".fbx", ".ain", ".aih", ".atx", ".ixs", ".mxs", ".fix"),
    *(".qpj", ".qmd", ".qml", ".cst", ".shp.xml", ".dbf.xml"),
)
#: A .dbf file starts with a header, and then describes each field, in blocks of this size.
_DBF_BLOCK_BYTES = 32
_DBF_VERSIONS = b"\x03\x04\x05\x30\x31\x32\x83\x8b\xf5"
_DBF_FIELD_TYPES = b"CNFDLMIBTY"


def split_part(name: str) -> tuple[str, str]:
    """A name's normalised stem, which a shapefile's parts share, and its suffix, or "" if it is no part."""
    folded = unicodedata.normalize("NFC", name).lower()
    suffix = next((suffix for suffix in READ_PARTS + _OTHER_PARTS if folded.endswith(suffix)), "")
    return folded.removesuffix(suffix), suffix


def parts_beside(path: Path) -> dict[str, Path]:
    """The parts of the shapefile that ``path`` belongs to, by suffix. Only READ_PARTS. Raises OSError."""
    own_stem, _ = split_part(path.name)
    found = {}
    # Where two shapefiles differ only in letter case, the parts that are spelt like this one come last.
    for other in sorted(path.parent.iterdir(), key=lambda other: other.stem == path.stem):
        stem, suffix = split_part(other.name)
        if stem == own_stem and suffix in READ_PARTS:
            found[suffix] = other
    return found


def keep_ascii(prj: Path) -> None:
    """Take any Hangul out of the copy of a .prj file: pyogrio fails on one that is not UTF-8."""
    if prj.exists():
        prj.write_bytes(prj.read_bytes().decode("ascii", "ignore").encode())


def dbf_extent(start: bytes) -> tuple[int, int] | None:
    """The records and bytes that a dBase table states. None if its header or first field shows it is none."""
    if len(start) < 2 * _DBF_BLOCK_BYTES or start[0] not in _DBF_VERSIONS:
        return None
    month, day, records, header_bytes, record_bytes = struct.unpack_from("<BBIHH", start, 2)
    first_type = start[_DBF_BLOCK_BYTES + 11]
    if month > 12 or day > 31 or header_bytes < 2 * _DBF_BLOCK_BYTES or first_type not in _DBF_FIELD_TYPES:
        return None
    return records, header_bytes + records * record_bytes


def content_with_parts(path: Path) -> bytes:
    """A file's bytes, or for a .shp file the zip of it and the parts beside it."""
    if path.suffix.lower() == ".gdb" and path.is_dir():
        raise InputError(message("gis.other_vectors", file=path.name, kind=message("gis.geodatabase")))
    if path.suffix.lower() != ".shp" or not path.is_file():
        return file_content(path)
    try:
        parts = parts_beside(path).values()
        size_bytes = sum(part.stat().st_size for part in parts)
    except OSError as error:
        raise InputError(message("reader.cannot_open", file=str(path), reason=error.strerror)) from None
    check_file_size(path.name, size_bytes)
    return zip_parts({part.name: file_content(part) for part in parts})


def group_parts(names: Iterable[str]) -> dict[str, list[str]]:
    """Group file names by their main file: a .shp with its other parts, and any other file by itself."""
    parts = {name: split_part(name) for name in names}
    leaders = {stem: name for name, (stem, suffix) in parts.items() if suffix == ".shp"}
    groups: dict[str, list[str]] = {}
    for name, (stem, suffix) in parts.items():
        leader = name if suffix in ("", ".shp") else leaders.get(stem, name)
        group = groups.setdefault(leader, [leader])
        if name != leader:
            group.append(name)
    return groups


def zip_parts(parts: Mapping[str, bytes]) -> bytes:
    """Zip one group's files, given by name or path, so that ``read_sheets`` can read them as one."""
    return zipped({Path(name).name: content for name, content in parts.items()})
