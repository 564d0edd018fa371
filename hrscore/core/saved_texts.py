"""Messages as JSON, for the notes and warnings that are saved with data.

A saved message is its key and values, so that it opens in either language. The file may come from another
version or from a stranger, so a message is only used once it has been rendered without harm.
"""

import math
import re
from typing import Any

import numpy as np

from hrscore.core.texts import LANGUAGES, Message, message

#: Far beyond any real message. A text may repeat a field, so nested ones could otherwise grow exponentially.
_MAX_DEPTH, _MAX_LENGTH = 8, 20_000
_EXCERPT_LENGTH = 200
#: Control characters, which a terminal would obey, and lone surrogates, which UTF-8 cannot hold.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


def printable(text: str) -> str:
    return _UNPRINTABLE.sub(" ", text)


def text_to_json(text: Message) -> dict[str, Any]:
    return {"key": text.key, "values": {name: _json_value(value) for name, value in text.values.items()}}


def text_from_json(content: object) -> Message | None:
    """The saved message, or None if this version cannot render it."""
    try:
        return _checked(content, _MAX_DEPTH)
    except (OSError, LookupError, ValueError, TypeError, ArithmeticError):
        return None


def warning_to_json(warning: Message) -> dict[str, Any]:
    """The warning with its English words, for a version that no longer has its key."""
    return {**text_to_json(warning), "text": printable(warning.render())}


def warning_from_json(content: object) -> Message:
    """The saved warning; failing that, its English words; failing that, a warning that there was one."""
    if warning := text_from_json(content):
        return warning
    saved = content if isinstance(content, dict) else {}
    words, key = saved.get("text"), saved.get("key")
    if isinstance(words, str) and words.strip():
        return message("saved.warning_as_saved", text=printable(words[:_MAX_LENGTH]))
    name = printable(key[:_EXCERPT_LENGTH]) if isinstance(key, str) else "?"
    return message("saved.unknown_warning", name=name)


def _json_value(value: object) -> object:
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, Message):
        return text_to_json(value)
    if value is None or isinstance(value, int) or (isinstance(value, float) and math.isfinite(value)):
        return value
    return printable(str(value))


def _checked(content: Any, depth: int) -> Message:
    if not (depth and re.fullmatch(r"\w+\.\w+", content["key"]) and isinstance(content["values"], dict)):
        raise ValueError("Not a message.")
    values = {
        name: _checked(value, depth - 1) if isinstance(value, dict) else _json_value(value)
        for name, value in content["values"].items()
    }
    text = Message(content["key"], values)
    if any(len(text.render(language, command_line=True)) > _MAX_LENGTH for language in LANGUAGES):
        raise ValueError("Too long for a message.")
    return text
