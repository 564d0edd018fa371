"""Reading any file into sheets of text. Its content, not its name, decides the format.

A file in a format that is not supported is refused with a message that says what it seems to be.
"""

import re
from dataclasses import replace

from hrscore.core.texts import Message, message
from hrscore.errors import InputError
from hrscore.inputs.reading.decoding import as_utf8
from hrscore.inputs.reading.formats.delimited import read_delimited
from hrscore.inputs.reading.formats.geojson import read_geojson
from hrscore.inputs.reading.formats.gis import is_bare_gis_file, read_bare_gis, read_zipped_gis
from hrscore.inputs.reading.formats.matrix_json import is_matrix, read_matrix
from hrscore.inputs.reading.formats.parts import SHAPES_SIGNATURE, split_part
from hrscore.inputs.reading.formats.web_page import read_web_page
from hrscore.inputs.reading.formats.workbook import OLD_EXCEL_SIGNATURE, read_workbook
from hrscore.inputs.reading.formats.zipped import TABLE_SUFFIXES, ZIP_SIGNATURE, files_in, open_archive
from hrscore.inputs.reading.limits import check_file_size
from hrscore.inputs.reading.sheet import Sheet

_GEODATABASE = message("gis.geodatabase")
#: By how a file starts.
_VECTOR_OPENINGS = {
    rb"PAR1": "Parquet",
    rb"fgb\x03": "FlatGeobuf",
    rb"SQLite format": "SQLite",
    rb"\W{0,9}(<\?xml.*)?<kml[\s>]": "KML",
    rb"\W{0,9}<\?xml.*<gpx\s": "GPX",
    rb"\W{0,9}<\?xml.*opengis\.net/gml": "GML",
}
#: TIFF, Erdas Imagine, NetCDF in its two forms, and Esri's text grid.
_RASTER_OPENING = rb"II[*+]\x00|MM\x00[*+]|EHFA_HEADER|CDF[\x01\x02]|\x89HDF|(?i:ncols\s+\d+\s+nrows\s)"
_OTHER_SIGNATURES = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b")
#: By the suffix of a member of a zip file.
_VECTOR_SUFFIXES: dict[str, str | Message] = {
    ".kml": "KML/KMZ",
    ".gdbtable": _GEODATABASE,
    ".parquet": "Parquet",
    ".fgb": "FlatGeobuf",
    ".gml": "GML",
    ".mif": "MapInfo",
}
_RASTER_SUFFIXES = {".tif", ".tiff", ".img", ".asc", ".adf", ".nc"}


def read_sheets(
    name: str, content: bytes, encoding: str | None = None, *, places: bool = False
) -> tuple[Sheet, ...]:
    """A file's sheets that are not empty. Raises InputError if there are none.

    ``encoding`` is used for text that is not Unicode. ``places`` says that each row is a place, so that a
    file with far too many is refused before it is all read.
    """
    check_file_size(name, len(content))
    try:
        if content.startswith(ZIP_SIGNATURE):
            sheets = _read_zipped(name, content, encoding, places)
        elif content.startswith(OLD_EXCEL_SIGNATURE):
            sheets = read_workbook(name, content, is_binary=True)
        elif is_bare_gis_file(content):
            sheets = read_bare_gis(name, content, encoding, places)
        else:
            sheets = _read_text(name, content, encoding, places)
    except MemoryError:
        raise InputError(message("reader.out_of_memory", file=name)) from None
    if not any(sheets):
        raise InputError(message("reader.empty", file=name))
    return tuple(sheet for sheet in sheets if len(sheet))


def _read_zipped(name: str, content: bytes, encoding: str | None, places: bool) -> list[Sheet]:
    archive = open_archive(name, content)
    if any(member.lower().startswith(("xl/", "xl\\", "content.xml")) for member in archive.namelist()):
        return read_workbook(name, content, is_binary="xl/workbook.bin" in archive.namelist())
    suffixes = {path.suffix.lower() for path in files_in(archive)}
    if suffixes & {".shp", ".shx", ".dbf", ".gpkg"}:
        return read_zipped_gis(name, archive, encoding, places)
    if not suffixes & TABLE_SUFFIXES:
        for suffix, kind in _VECTOR_SUFFIXES.items():
            if suffix in suffixes:
                raise InputError(message("gis.other_vectors", file=name, kind=kind))
        if suffixes & _RASTER_SUFFIXES:
            raise InputError(message("gis.raster", file=name))
    raise InputError(message("reader.archive", file=name))


def _read_text(name: str, content: bytes, encoding: str | None, places: bool) -> list[Sheet]:
    _refuse_unread(name, content)
    text, notes = as_utf8(name, content, encoding)
    opening = text[:2000].lstrip()
    if len(re.findall(rb"[\x00-\x08\x0e-\x19]", opening)) > len(opening) / 2:
        raise InputError(message("reader.not_a_table", file=name))
    if re.match(rb'((```|//).*\s+)?(\{|\[\s*[{\["\]])', opening):
        sheets = [read_matrix(name, text) if is_matrix(text) else read_geojson(name, text)]
    elif re.match(rb"<(!|\?xml|(html|head|meta|body|table|div|style|script)\b)", opening, re.IGNORECASE):
        sheets = read_web_page(name, text)
    else:
        sheets = [read_delimited(name, text, places)]
    return [replace(sheet, notes=notes + sheet.notes) for sheet in sheets]


def _refuse_unread(file: str, content: bytes) -> None:
    """Raises InputError for a file that is known to be no text table, whatever its encoding."""
    opening = content[:2000]
    for pattern, kind in _VECTOR_OPENINGS.items():
        if re.match(pattern, opening, re.DOTALL):
            raise InputError(message("gis.other_vectors", file=file, kind=kind))
    if re.match(_RASTER_OPENING, opening):
        raise InputError(message("gis.raster", file=file))
    if content.startswith(_OTHER_SIGNATURES):
        raise InputError(message("reader.not_a_table", file=file))
    # A shapefile's small parts, such as .prj, have no signature, so they are recognised by name.
    _, suffix = split_part(file)
    if content.startswith(SHAPES_SIGNATURE) or suffix not in ("", ".shp", ".dbf"):
        missing = ".dbf, .shx, .prj" if suffix in ("", ".shp") else ".shp, .dbf"
        raise InputError(message("gis.lone_part", file=file, parts=missing))
    if file.lower().endswith((".gdbtable", ".gdbtablx")):
        raise InputError(message("gis.other_vectors", file=file, kind=_GEODATABASE))
    if file.lower().endswith((".shp", ".dbf", ".gpkg")) and b"\x00" in opening:
        raise InputError(message("gis.broken", file=file))
