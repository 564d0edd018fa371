"""Routing in a process of its own, for the app: its memory is given back, and no file can crash the server.

The two sides share a folder: ``asked.json`` and ``roads`` go in, and ``answer.json`` comes out.
"""

import io
import json
import logging
import sys
import tempfile
import threading
import zipfile
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from hrscore.core.dataset import Dataset
from hrscore.core.system import children
from hrscore.core.texts import Message, message
from hrscore.errors import InputError
from hrscore.geography.roads.times import add_road_times
from hrscore.inputs.importing import Imported
from hrscore.inputs.reading import Findings, Note
from hrscore.inputs.reading.formats.zipped import ZIP_FAULTS
from hrscore.inputs.reading.limits import MAX_UNPACKED_BYTES, MEGABYTE
from hrscore.inputs.storage.serial import dataset_from_json, dataset_to_json

#: Enough for a region's road file. A national one needs more memory than a small host has.
MAX_REGIONAL_BYTES = 50 * MEGABYTE
DEADLINE_S = 600
_one_at_a_time = threading.Lock()
_log = logging.getLogger(__name__)


def add_road_times_apart(dataset: Dataset, name: str, content: bytes, within_min: float) -> Imported:
    _check_regional(name, content)
    with _one_at_a_time, tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        asked = {"data": dataset_to_json(dataset), "name": name, "within_min": within_min}
        Path(folder, "asked.json").write_text(json.dumps(asked), encoding="ascii")
        Path(folder, "roads").write_bytes(content)
        child = children.run(children.python("-m", __name__, folder), b"", DEADLINE_S)
        if child.returncode:
            _log.warning("Routing failed. %s", child.stderr.decode(errors="replace"))
            raise InputError(message("roads.gave_up", file=name))
        answer = json.loads(Path(folder, "answer.json").read_bytes())
    if "faults" in answer:
        raise InputError(*map(_as_message, answer["faults"]))
    notes = (Note(note["kind"], _as_message(note["text"]), note["count"]) for note in answer["notes"])
    return Imported(dataset_from_json(answer["data"]), tuple(notes))


def _check_regional(name: str, content: bytes) -> None:
    members = []
    with suppress(*ZIP_FAULTS):  # It is no zip file, or the reader will say what is wrong with it.
        members = zipfile.ZipFile(io.BytesIO(content)).infolist()
    if len(content) > MAX_REGIONAL_BYTES or sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
        limits = {"limit": MAX_REGIONAL_BYTES // MEGABYTE, "unpacked": MAX_UNPACKED_BYTES // MEGABYTE}
        raise InputError(message("roads.for_the_command", file=name, **limits))


def _as_message(text: dict[str, Any]) -> Message:
    values = text["values"].items()
    return Message(
        text["key"], {name: _as_message(each) if isinstance(each, dict) else each for name, each in values}
    )


def _answer(folder: Path) -> dict[str, Any]:
    asked, findings = json.loads((folder / "asked.json").read_bytes()), Findings()
    try:
        dataset = dataset_from_json(asked["data"])
        dataset = add_road_times(
            dataset, folder / "roads", asked["name"], asked["within_min"], findings, lambda *step: None
        )
    except InputError as error:
        return {"faults": [asdict(fault) for fault in error.problems]}
    return {"data": dataset_to_json(dataset), "notes": [asdict(note) for note in findings.notes]}


if __name__ == "__main__":
    shared = Path(sys.argv[1])
    (shared / "answer.json").write_text(json.dumps(_answer(shared)), encoding="ascii")
