"""Checking and writing a command's output files, and printing its warnings."""

import os
import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from hrscore.core.system.files import check_writable, write_atomically
from hrscore.core.texts import Message, message
from hrscore.errors import InputError

if TYPE_CHECKING:
    from hrscore.core.dataset import Dataset
    from hrscore.inputs.reading import Note

_INPUT_FLAGS = (
    "demand",
    "sites",
    "travel",
    "roads",
    "scenario",
    "plan",
    "sizes",
    "adopt",
    "links",
    "trip_table",
)


def check_outputs(arguments: Namespace, *paths: Path | None) -> TextIO:
    """Check that the output files can be written, before any time is spent on solving.

    Returns the stream for the summary: standard output, or standard error if a file goes to the former.
    """
    inputs = [getattr(arguments, flag, None) for flag in _INPUT_FLAGS] + getattr(arguments, "trips", [])
    outputs = [path for path in paths if path]
    for path in outputs:
        _check_writable(path, *inputs)
    if len({path.resolve() for path in outputs}) < len(outputs):
        raise InputError(message("cli.same_file"))
    return sys.stderr if any(map(_is_standard_output, outputs)) else sys.stdout


def _check_writable(path: Path, *inputs: Path | None) -> None:
    try:
        if path.is_dir():
            raise InputError(message("cli.out_is_folder", path=str(path)))
        if path.is_file() and any(source and source.exists() and path.samefile(source) for source in inputs):
            raise InputError(message("cli.out_is_input", path=str(path)))
        if path.exists() and not os.access(path, os.W_OK):
            raise InputError(message("cli.out_is_read_only", path=str(path)))
        if path.is_file():
            path.open("ab").close()  # On Windows this fails while Excel has the file open.
        if path.is_file() or not path.exists():
            check_writable(path.resolve().parent)
    except OSError as error:
        raise _cannot_write(path, error) from None


def write_output(path: Path, content: bytes) -> None:
    try:
        write_atomically(path, content)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise _cannot_write(path, error) from None


def warn(text: Message) -> None:
    print(f"Warning: {text}", file=sys.stderr)


def print_warnings(notes: Iterable["Note"]) -> None:
    for note in notes:
        if note.kind == "flagged":
            warn(note.text)
        elif note.kind != "matched":
            print(f"Note: {note.text}", file=sys.stderr)


def warn_of_data(dataset: "Dataset", notes: Sequence["Note"] = ()) -> None:
    """Print the notes of files that were just read, and any other warnings that the data carries."""
    print_warnings(notes)
    printed = {str(note.text) for note in notes if note.kind == "flagged"}
    for warning in dataset.warnings:
        if str(warning) not in printed:
            warn(warning)


def _is_standard_output(path: Path) -> bool:
    try:
        return os.path.samestat(path.stat(), os.fstat(sys.stdout.fileno()))
    except OSError:
        return False


def _cannot_write(path: Path, error: OSError) -> InputError:
    return InputError(message("cli.cannot_write", path=str(path), reason=error.strerror))
