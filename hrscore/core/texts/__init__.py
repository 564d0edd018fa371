"""Everything that the product says, in English and Korean.

The key ``solve.no_room`` is the entry ``no_room = { en = "...", ko = "..." }`` of ``solve.toml`` in
this folder. An entry's fields follow ``str.format``.

What an entry has between ⟦ and ⟧ is for the command line only, such as the name of a flag. ``str(message)``
keeps it. ``render``, which the app and the exports use, leaves it out, so the entry must read well both ways.
"""

import re
import tomllib
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

LANGUAGES = ("en", "ko")
_COMMAND_LINE_PART = re.compile("⟦(.*?)⟧")


@cache
def catalogue(name: str) -> dict[str, dict[str, str]]:
    """The entries of one file in this folder."""
    return tomllib.loads(Path(__file__).with_name(f"{name}.toml").read_text(encoding="utf-8"))


@dataclass(frozen=True)
class Message:
    """A text whose language is chosen when it is shown. Values are JSON scalars or other messages."""

    key: str
    values: dict[str, Any] = field(default_factory=dict)

    def render(self, language: str = "en", *, command_line: bool = False) -> str:
        name, entry = self.key.split(".", 1)
        values = {
            field: value.render(language, command_line=command_line) if isinstance(value, Message) else value
            for field, value in self.values.items()
        }
        # The marks are handled before the values go in, since a name in a user's file may hold them too.
        template = _COMMAND_LINE_PART.sub(r"\1" if command_line else "", catalogue(name)[entry][language])
        return template.format(**values)

    def __str__(self) -> str:
        return self.render(command_line=True)


def message(key: str, /, **values: Any) -> Message:
    return Message(key, values)
