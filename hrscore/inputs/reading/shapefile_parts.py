"""A shapefile is several files with one name. Given loose, they are zipped and read as one."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from hrscore.core.system.files import zipped
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.reading.formats.parts import parts_beside, split_part
from hrscore.inputs.reading.limits import check_file_size
from hrscore.inputs.reading.reader import file_content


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
