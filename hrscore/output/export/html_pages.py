"""Filling the HTML templates of this folder."""

from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from hrscore.core.texts import message
from hrscore.output.report import colours


def render_page(template: str, language: str, /, **values: Any) -> bytes:
    """Values are escaped. A template also gets ``language``, ``colours``, and ``t`` for the texts."""
    folder = FileSystemLoader(Path(__file__).parent)
    pages = Environment(
        loader=folder, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    common = {
        "language": language,
        "colours": colours,
        "t": lambda key, **fields: message(key, **fields).render(language),
    }
    return pages.get_template(template).render(**common, **values).encode()
