"""Everything that the product says, in English and Korean.

The key ``solve.no_room`` is the entry ``no_room = { en = "...", ko = "..." }`` of ``solve.toml`` in
this folder. An entry's fields follow ``str.format``.
"""

import tomllib
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

LANGUAGES = ("en", "ko")


@cache
def catalogue(name: str) -> dict[str, dict[str, str]]:
    """The entries of one file in this folder."""
    return tomllib.loads(Path(__file__).with_name(f"{name}.toml").read_text(encoding="utf-8"))


@dataclass(frozen=True)
class Message:
    """A text whose language is chosen when it is shown. Values are JSON scalars or other messages."""

    key: str
    values: dict[str, Any] = field(default_factory=dict)

    def render(self, language: str = "en") -> str:
        name, entry = self.key.split(".", 1)
        values = {
            field: value.render(language) if isinstance(value, Message) else value
            for field, value in self.values.items()
        }
        return catalogue(name)[entry][language].format(**values)

    def __str__(self) -> str:
        return self.render()


def message(key: str, /, **values: Any) -> Message:
    return Message(key, values)
