"""A data folder as a zip file, to download from the app and to load again."""

from pathlib import PurePosixPath

from hrscore.core.dataset import Dataset
from hrscore.core.system.files import zipped
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.reading.formats.zipped import ZIP_FAULTS, ZIP_SIGNATURE, open_archive
from hrscore.inputs.storage.folder import INDEX, dataset_from_files, folder_files

FOLDER_NAME = "hrscore-data"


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
