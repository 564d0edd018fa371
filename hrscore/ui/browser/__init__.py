"""Small scripts that run in the visitor's browser and draw nothing. The maps have their own."""

from collections.abc import Callable
from functools import cache
from pathlib import Path

import streamlit as st


def page_script(name: str) -> Callable[..., object]:
    """The Streamlit component that runs ``<name>.js``."""
    return st.components.v2.component(f"hrscore_{name}", js=_source(name))


@cache
def _source(name: str) -> str:
    return Path(__file__).with_name(f"{name}.js").read_text(encoding="utf-8")
