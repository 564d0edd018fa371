"""The base of every record that is read from a link, a file or a cache."""

from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError

from hrscore.core.texts import Message, message
from hrscore.errors import InputError


class Frozen(BaseModel):
    """Immutable, strict about unknown keys and NaN, and raising only InputError."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, validate_default=True)

    def __init__(self, /, **values: Any) -> None:
        try:
            super().__init__(**values)
        except ValidationError as error:
            raise InputError(*_faults(error)) from None

    # Pydantic would call this __init__ for nested records too, and lose the path to a bad value.
    __init__.__pydantic_base_init__ = True  # type: ignore[attr-defined]

    @classmethod
    def parse(cls, content: object) -> Self:
        """Build the record from decoded JSON."""
        try:
            return cls.model_validate(content)
        except ValidationError as error:
            raise InputError(*_faults(error)) from None

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some fields changed."""
        return type(self)(**{**dict(self), **changes})


def _faults(error: ValidationError) -> list[Message]:
    faults: list[Message] = []
    for fault in error.errors(include_url=False):
        context = fault.get("ctx", {})
        if isinstance(context.get("error"), InputError):
            faults += context["error"].problems
            continue
        place = ".".join(str(step) for step in fault["loc"]) or error.title
        key = _KEYS.get(fault["type"], "settings.unusable")
        limit = next((context[name] for name in ("ge", "gt", "le") if name in context), "")
        faults.append(message(key, place=place, value=repr(fault["input"])[:60], limit=limit))
    return faults


_KEYS = {
    "greater_than": "settings.above",
    "greater_than_equal": "settings.at_least",
    "less_than_equal": "settings.at_most",
    "extra_forbidden": "settings.unknown",
    "missing": "settings.missing",
    "int_from_float": "settings.whole",
    "too_long": "settings.too_long",
    "too_short": "settings.empty",
}
