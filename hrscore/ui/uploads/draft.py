"""Builds a draft dataset from the uploaded files, without taking it into use."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hrscore.core.texts import Message, message
from hrscore.errors import InputError
from hrscore.geography.roads.apart import add_road_times_apart
from hrscore.geography.roads.files import are_road_files
from hrscore.geography.roads.times import WITHIN_MIN
from hrscore.inputs.importing import Imported, Upload, has_station_list, import_files, read_upload
from hrscore.inputs.korea.official import KINDS
from hrscore.inputs.tables.fields import Given
from hrscore.ui.state import Context
from hrscore.ui.uploads import questions
from hrscore.ui.uploads.corrections import NOT_USED, Reading, readings_of
from hrscore.ui.uploads.uploader import Dropped, empty_uploaders, size_faults

_UPLOADS, _TABLES, _ANSWERED, _ROUTED = "data-uploads", "data-outcome", "data-answered", "data-routed"
_CORRECTIONS = "data-corrections"
_NEEDS_CRS, _NEEDS_FLEET = "tables.needs_crs", "tables.needs_fleet"
#: The imported data, or else its faults. There are none while a question is open, or with nothing to import.
Outcome = Imported | tuple[Message, ...]


@dataclass(frozen=True)
class Draft:
    outcome: Outcome
    uploads: Sequence[Upload] = ()
    readings: Sequence[Reading] = ()
    roads: Sequence[Dropped] = ()
    given: Given = field(default_factory=Given)
    #: Changes with the files, and with any correction or answer.
    key: int = 0


def make_draft(
    context: Context, files: Sequence[Dropped], needed: DeltaGenerator, optional: DeltaGenerator
) -> Draft:
    """Import the files as the visitor has corrected them.

    The questions that the files raise are drawn in ``needed``, and those that have a default in ``optional``.
    """
    if faults := size_faults(files):
        return Draft(faults)
    roads = [file for file in files if are_road_files(file.parts)]
    tables = [file for file in files if file not in roads]
    with optional:
        encoding = questions.ask_encoding(context) if tables else None
        within_min = questions.ask_range(context) if roads else WITHIN_MIN
    with needed, st.spinner(context.t("data.reading")):
        uploads = _read(tables, encoding)
        readings = readings_of(uploads, st.session_state.get(_CORRECTIONS, {}))
    st.session_state[_CORRECTIONS] = {each.key: each.correction for each in readings}
    kinds = {each.kind for each in readings}
    relisted = has_station_list(context.dataset) and (not tables or bool(kinds & KINDS.keys()))
    with optional:
        year = questions.ask_year(context, bool(tables)) if "stations" in kinds or relisted else None
        given = Given(travel_unit=questions.ask_travel_unit(context) if "travel" in kinds else None)
    choices = {(each.upload.name, each.sheet.name): each.choice for each in readings if each.choice}
    outcome: Outcome = Imported(context.dataset, ()) if roads else ()
    if year or kinds - {NOT_USED} or not all(upload.sheets for upload in uploads):
        importing = partial(import_files, uploads, base=context.dataset, as_of_year=year, choices=choices)
        with needed:
            outcome, given = _import(context, importing, given)
    else:
        _forget(_TABLES, _ANSWERED)
    if roads and isinstance(outcome, Imported):
        with needed, st.spinner(context.t("data.routing"), show_time=True):
            asked = [file.key for file in roads], within_min, outcome.dataset
            outcome = _once(_ROUTED, asked, partial(_route, outcome, roads, within_min))
    else:
        _forget(_ROUTED)
    key = hash(repr(([file.key for file in files], encoding, within_min, year, choices, given)))
    return Draft(outcome, uploads, readings, roads, given, key)


def forget_draft() -> None:
    """Empty the uploader, and let go of all that was read from it."""
    empty_uploaders()
    _forget(_UPLOADS, _CORRECTIONS, _TABLES, _ANSWERED, _ROUTED)


def _import(context: Context, importing: partial[Imported], given: Given) -> tuple[Outcome, Given]:
    """Import the files. If they lack a coordinate system or a fleet, ask for it and import again.

    Gives the outcome and the answers. What is being asked for is left out of the faults.
    """
    asked = importing.args, importing.keywords
    with st.container(), st.spinner(context.t("data.reading")):
        outcome = _once(_TABLES, (asked, given), partial(importing, given=given))
    said = [note.text for note in outcome.notes] if isinstance(outcome, Imported) else outcome
    lacking = {text.key: text.values for text in said}
    answers = replace(
        given,
        crs=questions.ask_crs(context, **lacking[_NEEDS_CRS]) if _NEEDS_CRS in lacking else None,
        fleet=questions.ask_fleet(context, lacking[_NEEDS_FLEET]["cause"]) if _NEEDS_FLEET in lacking else {},
    )
    if answers == given:
        _forget(_ANSWERED)
    else:
        with st.spinner(context.t("data.reading")):
            outcome = _once(_ANSWERED, (asked, answers), partial(importing, given=answers))
    if isinstance(outcome, Imported):
        return outcome, answers
    open_questions = {_NEEDS_FLEET} if answers.crs else {_NEEDS_CRS, _NEEDS_FLEET}
    return tuple(fault for fault in outcome if fault.key not in open_questions), answers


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
    return replace(places, dataset=routed.dataset, notes=places.notes + routed.notes)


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


def _forget(*keys: str) -> None:
    for key in keys:
        st.session_state.pop(key, None)
