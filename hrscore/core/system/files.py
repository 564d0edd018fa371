"""Writing files: one at a time, or several as a zip archive."""

import io
import os
import uuid
import zipfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path


def write_atomically(path: Path, content: bytes) -> None:
    """Replace a file in one step, so that a reader finds the old content or the new, never a part."""
    if path.exists() and not path.is_file() and not path.is_dir():
        path.write_bytes(content)  # A pipe or a device, such as /dev/stdout, must not be replaced.
        return
    path = path.resolve()
    draft = _draft_in(path.parent)
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def check_writable(folder: Path) -> None:
    """Raises OSError unless a file can be made in the folder.

    It tries one name. On Windows, ``tempfile`` takes a refusal for a name in use, and tries two billion.
    """
    draft = _draft_in(folder)
    draft.open("xb").close()
    # A virus scanner may still hold it, and that says nothing against the folder.
    with suppress(OSError):
        draft.unlink()


def _draft_in(folder: Path) -> Path:
    return folder / f".hrscore-{uuid.uuid4().hex}.part"


def zipped(files: Mapping[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()
