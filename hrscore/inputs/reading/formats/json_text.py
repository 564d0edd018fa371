"""Parsing JSON within the limits on its size."""

import json
from typing import Any

from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.reading.limits import MAX_JSON_CONTAINERS, MAX_MARKUP_BYTES, check_file_size


def parse_json(file: str, text: bytes, remedy: str, **hooks: Any) -> Any:
    """The parsed JSON, or None if it nests too deeply.

    ``remedy`` is the key of the text that says what to do about a file that is too large.
    """
    check_file_size(file, len(text), MAX_MARKUP_BYTES, remedy)
    # Empty objects take three bytes in the file and twenty times that in memory.
    if text.count(b"{") + text.count(b"[") > MAX_JSON_CONTAINERS:
        fault = message("reader.too_many_containers", file=file, limit=MAX_JSON_CONTAINERS)
        raise InputError(message(remedy, fault=fault))
    try:
        return json.loads(text.decode(), **hooks)
    except json.JSONDecodeError as error:
        raise InputError(
            message("reader.broken_json", file=file, line=error.lineno, column=error.colno)
        ) from None
    except RecursionError:
        return None
