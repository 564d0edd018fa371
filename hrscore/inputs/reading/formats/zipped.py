"""Opening a zip file, whether it is a workbook, a data folder or a bundle of GIS files."""

import io
import re
import shutil
import zipfile
import zlib
from contextlib import suppress
from pathlib import Path, PurePosixPath

from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.reading.limits import MAX_UNPACKED_BYTES, MEGABYTE

ZIP_SIGNATURE = b"PK\x03\x04"
#: What a damaged or locked zip file raises.
ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError)
#: Members that can be read once they are unpacked.
TABLE_SUFFIXES = {".csv", ".tsv", ".xlsx", ".xls", ".ods", ".geojson", ".zip"}

#: Matches a GIS file's name in a member's local header, so it works on a truncated zip file too.
_GIS_MEMBER = re.compile(
    rb"PK\x03\x04.{26}[^\x00]{0,300}?\.(?i:shp|shx|dbf|prj|cpg|gpkg|gdb|tif|kml)", re.DOTALL
)
_NAME_IS_UTF8 = 0x800


def open_archive(file: str, content: bytes) -> zipfile.ZipFile:
    """A zip file, refused if it would unpack to too much."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except ZIP_FAULTS:
        key = "gis.broken_zip" if _GIS_MEMBER.search(content) else "reader.broken_workbook"
        raise InputError(message(key, file=file)) from None
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        key = "gis.unpacks_too_large" if _GIS_MEMBER.search(content) else "reader.unpacks_too_large"
        raise InputError(message(key, file=file, limit=MAX_UNPACKED_BYTES // MEGABYTE))
    return archive


def files_in(archive: zipfile.ZipFile, encoding: str | None = None) -> dict[PurePosixPath, zipfile.ZipInfo]:
    """The members by their readable names, without folders and the shadow files that macOS adds."""
    named = {
        PurePosixPath(_readable_name(member, encoding).replace("\\", "/")): member
        for member in archive.infolist()
        if not member.filename.endswith("/")
    }
    return {
        path: member
        for path, member in named.items()
        if "__MACOSX" not in path.parts and not path.name.startswith("._")
    }


def unpack(archive: zipfile.ZipFile, member: zipfile.ZipInfo, target: Path) -> None:
    """Unpack a member to ``target``. Its own name is not used: that may be in any code page, or any path."""
    with archive.open(member) as packed, target.open("wb") as unpacked:
        shutil.copyfileobj(packed, unpacked)


def _readable_name(member: zipfile.ZipInfo, encoding: str | None) -> str:
    """A member's name, decoded. Windows and macOS do not mark their encoding, and Python assumes CP437."""
    if not member.flag_bits & _NAME_IS_UTF8:
        for candidate in ("utf-8", encoding or "cp949"):
            with suppress(ValueError, LookupError):
                return member.orig_filename.encode("cp437").decode(candidate)
    return member.filename
