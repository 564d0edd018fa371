"""Builds a draft dataset from the uploaded files, without taking it into use."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hrscore.core.texts import Message, message
from hrscore.errors import InputError
from hrscore.geography.roads.apart import add_road_times_apart
from hrscore.geography.roads.files import are_road_files
from hrscore.geography.roads.times import MAX_WITHIN_MIN, WITHIN_MIN
from hrscore.inputs.importing import (
    Imported,
    Upload,
    guessed_roles,
    has_station_list,
    import_files,
    read_upload,
)
from hrscore.inputs.tables.fields import ROLES, Choice, Given
from hrscore.ui.state import Context
from hrscore.ui.views.data.mapper import show_mapper
from hrscore.ui.views.data.questions import ask_crs, ask_fleet, ask_travel_unit
from hrscore.ui.widgets.imports import Dropped, size_faults, upload_key

_ENCODINGS = ("cp949", "cp1252", "cp1250", "cp1251", "cp1254", "cp932", "gbk", "big5")
_UPLOADS, _TABLES, _ANSWERED, _ROUTED = "data-uploads", "data-outcome", "data-answered", "data-routed"
_NEEDS_CRS, _NEEDS_FLEET = "tables.needs_crs", "tables.needs_fleet"
#: The imported data, or else its faults.
Outcome = Imported | tuple[Message, ...]


def show_draft(context: Context, files: Sequence[Dropped], questions: DeltaGenerator) -> Outcome:
    """Draw the column mapper and the import options, and return the draft or its faults.

    With nothing to import, the result is an empty tuple. ``questions`` is the container for what the visitor
    must answer before the files can be used.
    """
    if faults := size_faults(files):
        return faults
    mapper, options = st.container(), st.container(horizontal=True)
    roads = [file for file in files if are_road_files(file.parts)]
    files = [file for file in files if file not in roads]
    with options:
        encoding = _ask_encoding(context) if files else None
        within_min = _ask_range(context) if roads else WITHIN_MIN
    with st.spinner(context.t("data.reading")):
        uploads = _read(files, encoding)
        guesses = guessed_roles(uploads)
        with mapper:
            choices = show_mapper(context, uploads, guesses)
        roles = {
            choices.get((sheet.file, sheet.name), Choice(guess)).role for sheet, guess in guesses.items()
        }
        dated = bool(roles - {None, *ROLES}) if files else has_station_list(context.dataset)
        with options:
            as_of_year = _ask_year(context, bool(files)) if dated else None
            given = Given(travel_unit=ask_travel_unit(context) if "travel" in roles else None)
        outcome: Outcome = ()
        if files or as_of_year:
            asked = partial(
                import_files, uploads, base=context.dataset, as_of_year=as_of_year, choices=choices
            )
            with questions:
                outcome = _import(context, asked, given)
        else:
            st.session_state.pop(_TABLES, None)
            st.session_state.pop(_ANSWERED, None)
    places = outcome if files or as_of_year else Imported(context.dataset, ())
    if roads and isinstance(places, Imported):
        with st.spinner(context.t("data.routing"), show_time=True):
            routed = [file.key for file in roads], within_min, places.dataset
            return _once(_ROUTED, routed, lambda: _route(places, roads, within_min))
    st.session_state.pop(_ROUTED, None)
    return outcome


def _import(context: Context, importing: partial[Imported], given: Given) -> Outcome:
    """Import the files. If they lack a coordinate system or a fleet, ask for it and import again.

    What is being asked for is left out of the faults.
    """
    asked = importing.args, importing.keywords
    first = _once(_TABLES, (asked, given), partial(importing, given=given))
    said = [note.text for note in first.notes] if isinstance(first, Imported) else first
    lacking = {text.key: text.values for text in said}
    answers = replace(
        given,
        crs=ask_crs(context, **lacking[_NEEDS_CRS]) if _NEEDS_CRS in lacking else None,
        fleet=ask_fleet(context, lacking[_NEEDS_FLEET]["cause"]) if _NEEDS_FLEET in lacking else {},
    )
    if answers == given:
        st.session_state.pop(_ANSWERED, None)
        outcome = first
    else:
        outcome = _once(_ANSWERED, (asked, answers), partial(importing, given=answers))
    if isinstance(outcome, Imported):
        return outcome
    answered = {_NEEDS_CRS} if answers.crs else set()
    return tuple(fault for fault in outcome if fault.key not in {_NEEDS_CRS, _NEEDS_FLEET} - answered)


def _ask_encoding(context: Context) -> str | None:
    return st.selectbox(
        context.t("data.encoding"),
        _ENCODINGS,
        index=None,
        placeholder=context.t("data.detect"),
        help=context.t("data.encoding_help"),
        key=upload_key("encoding"),
    )


def _ask_range(context: Context) -> float:
    label, why = context.t("data.within"), context.t("data.within_help")
    return st.number_input(label, 1.0, MAX_WITHIN_MIN, WITHIN_MIN, 5.0, "%g", upload_key("within"), why)


def _ask_year(context: Context, has_files: bool) -> int | None:
    return st.number_input(
        context.t("data.as_of"),
        min_value=1990,
        max_value=2100,
        value=None,
        placeholder=context.t("data.all_years" if has_files else "data.another_year"),
        help=context.t("data.as_of_help"),
        key=upload_key("as-of"),
    )


def _read(files: Sequence[Dropped], encoding: str | None) -> list[Upload]:
    """Read the uploaded files. Each is read once, and cached in this session only."""
    known = st.session_state.get(_UPLOADS, {})
    st.session_state[_UPLOADS] = {
        (file.key, encoding): known.get((file.key, encoding))
        or read_upload(file.name, file.content(), encoding)
        for file in files
    }
    return list(st.session_state[_UPLOADS].values())


def _route(places: Imported, roads: Sequence[Dropped], within_min: float) -> Imported:
    if len(roads) > 1:
        raise InputError(message("roads.two_files", files=", ".join(file.name for file in roads)))
    routed = add_road_times_apart(places.dataset, roads[0].name, roads[0].content(), within_min)
    return Imported(routed.dataset, places.notes + routed.notes)


def _once(key: str, asked: object, work: Callable[[], Imported]) -> Outcome:
    """Run ``work``, and cache its result or its faults in the session until ``asked`` changes."""
    before, outcome = st.session_state.get(key, (None, ()))
    if asked != before:
        try:
            outcome = work()
        except InputError as error:
            outcome = error.problems
        st.session_state[key] = asked, outcome
    return outcome
