"""Files that are not read, each refused with the way to one that is."""

import re
import zipfile

from hrscore.core.texts import Message, message
from hrscore.errors import InputError
from hrscore.inputs.reading.formats.parts import SHAPES_SIGNATURE, split_part
from hrscore.inputs.reading.formats.zipped import TABLE_SUFFIXES, files_in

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


def refuse_unread(file: str, content: bytes) -> None:
    """Raises InputError for a file that is known to be no text table, whatever its encoding."""
    opening = content[:2000]
    for pattern, kind in _VECTOR_OPENINGS.items():
        if re.match(pattern, opening, re.DOTALL):
            raise InputError(message("gis.other_vectors", file=file, kind=kind))
    if re.match(_RASTER_OPENING, opening):
        raise InputError(message("gis.raster", file=file))
    if content.startswith(_OTHER_SIGNATURES):
        raise InputError(message("reader.not_a_table", file=file))
    # The small parts have no signature, so here the name must tell.
    _, suffix = split_part(file)
    if content.startswith(SHAPES_SIGNATURE) or suffix not in ("", ".shp", ".dbf"):
        missing = ".dbf, .shx, .prj" if suffix in ("", ".shp") else ".shp, .dbf"
        raise InputError(message("gis.lone_part", file=file, parts=missing))
    if file.lower().endswith((".gdbtable", ".gdbtablx")):
        raise InputError(message("gis.other_vectors", file=file, kind=_GEODATABASE))
    if file.lower().endswith((".shp", ".dbf", ".gpkg")) and b"\x00" in opening:
        raise InputError(message("gis.broken", file=file))


def archive_refusal(file: str, archive: zipfile.ZipFile) -> InputError:
    """For a zip file that is no workbook, and holds no GIS file that is read."""
    suffixes = {path.suffix.lower() for path in files_in(archive)}
    if not suffixes & TABLE_SUFFIXES:
        for suffix, kind in _VECTOR_SUFFIXES.items():
            if suffix in suffixes:
                return InputError(message("gis.other_vectors", file=file, kind=kind))
        if suffixes & _RASTER_SUFFIXES:
            return InputError(message("gis.raster", file=file))
    return InputError(message("reader.archive", file=file))
