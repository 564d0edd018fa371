"""The data folder: an index, and one CSV file for each table.

A table's file is named after its content and the index is replaced last, in one step. So a reader
finds the old data or the new, whenever a save is interrupted.
"""

import codecs
import hashlib
import json
import os
import re
from collections.abc import Callable
from pathlib import Path, PurePosixPath

from hrscore.core.dataset import Dataset
from hrscore.core.system.files import write_atomically, zipped
from hrscore.core.system.paths import BUNDLED_DATA
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.inputs.reading.formats.zipped import ZIP_FAULTS, ZIP_SIGNATURE, open_archive
from hrscore.inputs.reading.limits import file_content
from hrscore.inputs.storage.serial import check_format, dataset_from_json, dataset_to_json

INDEX = "hrscore-data.json"
#: Of the folder in a zip file, which is how the app hands it out and takes it back.
FOLDER_NAME = "hrscore-data"
#: A deployment that commits a data folder here plans on it by default.
LOCAL_DATA = BUNDLED_DATA / "local"

_TABLE_FILE = re.compile(r"[a-z0-9_]+-[0-9a-f]{12}\.csv")


def load_data(folder: str | os.PathLike[str] | None = None) -> Dataset:
    """Load a data folder: by default that in $HRSCORE_DATA, else data/local, else the bundled data."""
    named = folder if folder is not None else os.environ.get("HRSCORE_DATA") or None
    if named is None and not (LOCAL_DATA / INDEX).exists():
        return bundled_dataset()
    path = LOCAL_DATA if named is None else Path(named)
    if not (path / INDEX).is_file():
        if path.resolve() == BUNDLED_DATA:
            return bundled_dataset()
        raise InputError(message("importing.not_a_data_folder", folder=str(path), index=INDEX))
    return dataset_from_files(lambda name: file_content(path / name))


def save_folder(dataset: Dataset, folder: str | os.PathLike[str]) -> None:
    """Write into a new or empty folder, or over earlier data. Other files in it are never touched."""
    path, files = Path(folder), folder_files(dataset)
    try:
        check_destination(path)
        path.mkdir(parents=True, exist_ok=True)
        outdated = _listed_files(path) - files.keys()
        for name, content in files.items():
            write_atomically(path / name, content)
        for name in outdated:
            (path / name).unlink(missing_ok=True)
    except OSError as error:
        raise InputError(message("importing.cannot_write", folder=str(path), reason=error.strerror)) from None


def check_destination(path: Path) -> None:
    """Refuse a folder that is in use for something else."""
    if not path.exists() or (path / INDEX).is_file():
        return
    # Table files with no index are what an interrupted first save leaves.
    if not path.is_dir() or any(
        not entry.name.startswith(".") and not _TABLE_FILE.fullmatch(entry.name) for entry in path.iterdir()
    ):
        raise InputError(message("importing.foreign_folder", folder=str(path)))


def folder_files(dataset: Dataset) -> dict[str, bytes]:
    """The folder's content by file name, with the index last."""
    index, files = dataset_to_json(dataset), {}
    for name, table in index["tables"].items():
        content = codecs.BOM_UTF8 + table.pop("csv").encode()
        table["file"] = f"{name}-{_digest(content)}.csv"
        files[table["file"]] = content
    return files | {INDEX: (json.dumps(index, ensure_ascii=False, indent=1) + "\n").encode()}


def dataset_from_files(read: Callable[[str], bytes]) -> Dataset:
    """The inverse of ``folder_files``, given a way to read each file."""
    index = _parse_index(read(INDEX))
    for table in index["tables"].values():
        name = table.pop("file")
        content = read(name)
        if not name.endswith(f"-{_digest(content)}.csv"):
            raise InputError(message("importing.changed", file=name))
        table["csv"] = content.decode("utf-8-sig", errors="replace")
    return dataset_from_json(index)


def _digest(content: bytes) -> str:
    """A short hash of a table's file. It ignores CRLF, since Git may change line ends at checkout."""
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:12]


def _parse_index(content: bytes) -> dict:
    try:
        index = json.loads(content)
    except (ValueError, RecursionError):
        index = None
    check_format(index)
    tables = index.get("tables") if isinstance(index, dict) else None
    if not isinstance(tables, dict) or not all(
        isinstance(table, dict) and _TABLE_FILE.fullmatch(str(table.get("file"))) for table in tables.values()
    ):
        raise InputError(message("importing.damaged", part=INDEX))
    return index


def _listed_files(path: Path) -> set[str]:
    try:
        return {table["file"] for table in _parse_index(file_content(path / INDEX))["tables"].values()}
    except InputError:
        return set()


def zip_folder(dataset: Dataset) -> bytes:
    return zipped({f"{FOLDER_NAME}/{name}": content for name, content in folder_files(dataset).items()})


def unzip_folder(file: str, content: bytes) -> Dataset | None:
    """The dataset in a zipped data folder, or None if the file is anything else."""
    if not content.startswith(ZIP_SIGNATURE):
        return None
    archive = open_archive(file, content)
    members = {PurePosixPath(member.filename).name: member for member in archive.infolist()}
    if INDEX not in members:
        return None

    def read(name: str) -> bytes:
        try:
            with archive.open(members[name]) as member:
                return member.read(members[name].file_size)
        except (KeyError, *ZIP_FAULTS):
            raise InputError(message("importing.damaged", part=name)) from None

    return dataset_from_files(read)
