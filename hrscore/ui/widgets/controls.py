"""Widgets that show a value held elsewhere, usually in the scenario, and change it."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit.runtime.scriptrunner import get_script_run_ctx

from hrscore.core.formatting import short_number
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.scenario import Scenario
from hrscore.ui.state import Context

#: Called with a widget's new value. If it returns a scenario, that replaces the visitor's.
Change = Callable[[Any], Scenario | None]


@dataclass(frozen=True)
class Setting:
    """One number of the scenario, as the visitor sees it."""

    key: str
    label: str
    help: str
    value: float
    default: float
    change: Change


def in_percent(share: float) -> float:
    return round(100 * share, 8)


def as_share(percent: float) -> float:
    return round(percent / 100, 10)


def attempt(context: Context, change: Change, value: object) -> None:
    """Apply a change from a callback. If it is refused, a toast says why and the widget reverts."""
    try:
        context.visit.scenario = change(value) or context.scenario
    except InputError as error:
        context.visit.toasts += error.problems


def slider(context: Context, setting: Setting, low: float, high: float, step: float, unit: str = "") -> None:
    """Draw a slider with a reset button. Its range widens to fit a value set by a link or a file."""
    kind = int if isinstance(step, int) and float(setting.value).is_integer() else float
    value = kind(setting.value)
    low, high = kind(min(low, value)), kind(max(high, value))
    form = ("%,d" if kind is int else "%g") + unit.replace("%", "%%")
    binding = _bound(context, f"{setting.key}:{low}:{high}", value, setting.change)
    with st.container(key=f"setting-{setting.key}", gap=None):
        st.slider(setting.label, low, high, value, kind(step), form, help=setting.help, **binding)
        _reset(context, setting)


def number(context: Context, setting: Setting, low: float, high: float, step: float) -> None:
    value = float(setting.value)
    low, high = float(min(low, value)), float(max(high, value))
    binding = _bound(context, setting.key, value, setting.change)
    with st.container(key=f"setting-{setting.key}", gap=None):
        st.number_input(setting.label, low, high, value, step, "%g", help=setting.help, **binding)
        _reset(context, setting)


def amount(context: Context, setting: Setting, signed: bool = False) -> None:
    with st.container(key=f"setting-{setting.key}", gap=None):
        typed(
            context,
            setting.key,
            setting.label,
            setting.value,
            setting.change,
            signed=signed,
            help=setting.help,
        )
        _reset(context, setting)


def typed(
    context: Context,
    key: str,
    label: str,
    value: float | None,
    change: Change,
    words: str = "",
    signed: bool = False,
    **arguments: Any,
) -> None:
    """Draw a text field for a number, which can show thousands separators.

    With a placeholder it may be left blank. ``words`` is a pattern for text to ignore around the number. With
    ``signed`` a negative number reaches ``change``, which can say better what is wrong with it.
    """

    def read(text: str) -> Scenario | None:
        text = re.sub(words, "", text)
        if not text.strip() and "placeholder" in arguments:
            return change(None)
        digits = text.strip().removeprefix("-" if signed else "")
        if not re.fullmatch(r"([0-9]{1,15}|[0-9]{1,3}(,[0-9]{3}){1,4})(\.[0-9]+)?", digits):
            raise InputError(message("frame.not_a_number", text=text))
        return change(float(text.replace(",", "")))

    text = "" if value is None else short_number(value, 6)
    st.text_input(label, text, autocomplete="off", **_bound(context, key, text, read), **arguments)


def switch(
    context: Context, key: str, label: str, on: bool, change: Change, help_text: str | None, **look: Any
) -> None:
    st.toggle(label, on, help=help_text, **_bound(context, key, on, change), **look)


def one_of(
    context: Context,
    widget: Callable[..., Any],
    label: str,
    options: Mapping[Any, str],
    key: str,
    value: object,
    change: Change,
    **arguments: Any,
) -> None:
    """A select box or a segmented control. Nothing is selected where the value is no option."""
    values, names = list(options), list(options.values())
    # The widget holds a position, because it would take the option None for no choice at all.
    position = values.index(value) if value in options else None
    key = f"{key}:{hash(tuple(options.items()))}"
    binding = _bound(context, key, position, lambda new: None if new is None else change(values[new]))
    start = {"index": position} if widget == st.selectbox else {"default": position, "required": True}
    widget(label, range(len(values)), format_func=names.__getitem__, **start, **binding, **arguments)


def several_of(
    context: Context,
    label: str,
    options: Mapping[str, str],
    key: str,
    values: Sequence[str],
    change: Change,
    **look: Any,
) -> None:
    chosen = sorted(value for value in set(values) if value in options)
    binding = _bound(
        context, f"{key}:{hash(tuple(options.items()))}", chosen, lambda new: change(sorted(new))
    )
    st.multiselect(
        label,
        list(options),
        chosen,
        options.__getitem__,
        placeholder=context.t("names.no_sites"),
        **binding,
        **look,
    )


def choice(
    context: Context,
    widget: Callable[..., Any],
    label: str,
    options: Mapping[Any, str],
    key: str,
    **arguments: Any,
) -> Any:
    """Draw a choice that is not part of the scenario, and return it. It lasts across pages and languages."""
    value = chosen(key) if chosen(key) in options else next(iter(options))
    one_of(context, widget, label, options, key, value, lambda new: choose(key, new), **arguments)
    return value


def pick_year(
    context: Context, years: Iterable[int], key: str = "year", buttons: int = 5, **look: Any
) -> int:
    """Draw a choice of year and return it: buttons for up to ``buttons`` years, or else a list."""
    options, label = {year: str(year) for year in years}, context.t("columns.year")
    if len(options) <= buttons:
        return choice(context, st.segmented_control, label, options, key, **look)
    return choice(context, st.selectbox, label, options, key, **{"width": 120} | look)


def kept_number(
    label: str, key: str, low: Any, high: Any, first: Any, step: Any = None, width: int = 160
) -> Any:
    """Draw a field for a number that is not part of the scenario, and return it. It lasts across pages."""
    form = "%g" if isinstance(first, float) else None
    return st.number_input(label, low, high, first, step, form, key, persist_state="session", width=width)


def row_of_controls(name: str) -> DeltaGenerator:
    """A row that stands above a page's results, but on a phone follows them."""
    return st.container(key=f"controls-{name}", horizontal=True, vertical_alignment="bottom")


def download(label: str, content: Callable[[], bytes], file_name: str, **arguments: Any) -> None:
    """Draw a download button. The content is made when it is pressed, and the page does not rerun."""
    st.download_button(label, content, file_name, icon=":material/download:", on_click="ignore", **arguments)


def chosen(key: str) -> Any:
    return st.session_state.get(f"choice:{key}")


def choose(key: str, value: object) -> None:
    """Set a ``choice`` from a callback."""
    st.session_state[f"choice:{key}"] = value


def _bound(context: Context, key: str, value: object, change: Change) -> dict[str, Any]:
    """The ``key`` and ``on_change`` arguments that keep a widget in step with ``value``.

    The caller must pass ``value`` as the widget's default too, because the widget may load after this run.
    """
    # Set it only when it differs, or a slider would jump while it is being dragged.
    if st.session_state.get(key, value) != value:
        st.session_state[key] = value

    def on_change() -> None:
        # Ignore changes that the visitor did not make. A progress poll sent just as a reset or a preset
        # changes the widget reports the old value, and the next message reports the new one.
        nonlocal value
        run = get_script_run_ctx()
        if not (run and run.fragment_ids_this_run) and st.session_state[key] != value:
            value = st.session_state[key]
            attempt(context, change, value)

    return {"key": key, "on_change": on_change}


def _reset(context: Context, setting: Setting) -> None:
    st.button(
        context.t("sidebar.reset"),
        key=f"reset-{setting.key}",
        type="tertiary",
        disabled=setting.value == setting.default,
        on_click=attempt,
        args=(context, setting.change, setting.default),
    )
