"""Widgets that show a value of the scenario and change it. The scenario is the only state."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import streamlit as st

from hrscore.errors import InputError
from hrscore.scenario import Scenario
from hrscore.texts import message
from hrscore.ui.context import Context

MILLION = 1e6


@dataclass(frozen=True)
class Setting:
    """One number of the scenario, as the visitor sees it."""

    key: str
    label: str
    help: str
    value: float
    default: float
    #: The scenario with this number changed.
    change: Callable[[Any], Scenario]


def in_percent(share: float) -> float:
    return round(100 * share, 8)


def as_share(percent: float) -> float:
    return round(percent / 100, 10)


def bound(context: Context, key: str, value: object, act: Callable[[Any], None]) -> dict[str, Any]:
    """The arguments that make a widget show ``value``, and hand a new one to ``act``."""
    # Only on a difference: setting it on every run would snatch a slider that is being dragged.
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: attempt(context, lambda: act(st.session_state[key]))}


def editing(context: Context, key: str, value: object, change: Callable[[Any], Scenario]) -> dict[str, Any]:
    """As ``bound``, for a widget that changes the scenario."""
    return bound(context, key, value, lambda new: setattr(context.visit, "scenario", change(new)))


def attempt(context: Context, action: Callable[[], None]) -> None:
    """Run a callback. A value that cannot be used is explained, and the widget springs back."""
    try:
        action()
    except InputError as error:
        context.visit.toasts += error.problems


def slider(context: Context, setting: Setting, low: float, high: float, step: float, unit: str = "") -> None:
    """The range widens to hold a value that a link or a file has set."""
    kind = int if isinstance(step, int) and float(setting.value).is_integer() else float
    low, high = kind(min(low, setting.value)), kind(max(high, setting.value))
    key = f"{setting.key}:{low}:{high}"
    with st.container(key=f"setting-{setting.key}", gap=None):
        st.slider(
            setting.label,
            low,
            high,
            step=kind(step),
            format=("%,d" if kind is int else "%g") + unit.replace("%", "%%"),
            help=setting.help,
            **editing(context, key, kind(setting.value), setting.change),
        )
        _reset(context, setting)


def number(context: Context, setting: Setting, low: float, high: float, step: float) -> None:
    """A whole number where the step is one."""
    kind = type(step)
    with st.container(key=f"setting-{setting.key}", gap=None):
        st.number_input(
            setting.label,
            kind(min(low, setting.value)),
            kind(max(high, setting.value)),
            step=step,
            format="%d" if kind is int else "%g",
            help=setting.help,
            required=True,
            **editing(context, setting.key, kind(setting.value), setting.change),
        )
        _reset(context, setting)


def count(context: Context, setting: Setting) -> None:
    """A large whole number, typed as text because a number input cannot show separators."""

    def change(text: str) -> Scenario:
        digits = re.sub(r"[,\s]", "", text)
        if not re.fullmatch(r"[0-9]{1,15}", digits):
            raise InputError(message("frame.not_a_whole_number", text=text))
        return setting.change(int(digits))

    with st.container(key=f"setting-{setting.key}", gap=None):
        shown = editing(context, setting.key, f"{setting.value:,.0f}", change)
        st.text_input(setting.label, help=setting.help, autocomplete="off", **shown)
        _reset(context, setting)


def choice(
    context: Context,
    widget: Callable[..., Any],
    label: str,
    options: Mapping[Any, str],
    key: str,
    **arguments: Any,
) -> Any:
    """A choice that belongs to the view, and is remembered from page to page and across languages."""
    memory = st.session_state.setdefault("choices", {})
    values, names = list(options), list(options.values())
    position = values.index(memory[key]) if memory.get(key, ...) in options else 0
    # The widget holds a position, because it would take the option None for no choice at all.
    own_key = f"{key}:{hash(tuple(options.items()))}"
    binding = bound(context, own_key, position, lambda new: choose(key, values[new]))
    widget(label, range(len(values)), format_func=names.__getitem__, required=True, **binding, **arguments)
    return values[position]


def choose(key: str, value: object) -> None:
    """Set a ``choice`` from a callback."""
    st.session_state["choices"][key] = value


def _reset(context: Context, setting: Setting) -> None:
    st.button(
        context.t("sidebar.reset"),
        key=f"reset-{setting.key}",
        type="tertiary",
        disabled=setting.value == setting.default,
        on_click=lambda: attempt(context, lambda: context.set_scenario(setting.change(setting.default))),
    )
