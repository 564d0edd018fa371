"""The uploader with its preview. Files are only a draft until the visitor chooses to plan on them."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial

import streamlit as st

from hrscore.core.texts import Message, message
from hrscore.geography.calibration.trips import FIELDS as TRIP_FIELDS
from hrscore.inputs.columns.mapper import find_header, map_columns
from hrscore.inputs.importing import Imported
from hrscore.inputs.meaning.amounts import fleet_warnings
from hrscore.inputs.reading import Sheet
from hrscore.ui.state import Context
from hrscore.ui.uploads.cards import show_cards
from hrscore.ui.uploads.draft import Draft, make_draft
from hrscore.ui.uploads.notes import show_last_notes, show_other_notes, show_warnings
from hrscore.ui.uploads.places import show_imported_places
from hrscore.ui.uploads.scenario_file import is_scenario_file, open_scenario_file
from hrscore.ui.uploads.switching import Adapt, switch_data
from hrscore.ui.uploads.uploader import Dropped, ask_for_files
from hrscore.ui.widgets.travel_unit import travel_unit_warnings

#: A click is noted here. A button's own value is lost if another control stops the run before it is read.
_PRESSED = "data-pressed"
#: The map gives way to many warnings, so that the button stays in view.
_MAP_PX, _SMALL_MAP_PX = 340, 260


def show_upload_panel(
    context: Context,
    label: str,
    name: str,
    *,
    below: Callable[[], object] = lambda: None,
    beside: Callable[[], object] = lambda: None,
    adapt: Adapt | None = None,
) -> None:
    """Draw the uploader and the cards on the left, and the map, the warnings and the button on the right.

    While there is nothing to preview, the page draws ``below`` the uploader and ``beside`` it.
    ``name`` tells this page's uploader from the others.
    """
    left, right = st.columns([6, 5], gap="medium")
    with left:
        files = ask_for_files(context, label, name)
        scenarios = [file for file in files if is_scenario_file(file)]
        needed, cards = st.container(gap="xsmall"), st.container(gap="xsmall")
        optional = st.container(horizontal=True)
        draft = make_draft(context, [file for file in files if file not in scenarios], needed, optional)
        with cards:
            on_cards = show_cards(context, draft)
        if not files:
            show_last_notes(context)
        if not isinstance(draft.outcome, Imported):
            below()
    with right:
        if scenarios:
            _offer_scenario(context, scenarios[-1], alone=len(files) == 1)
        elif isinstance(outcome := draft.outcome, Imported):
            warnings = _warnings(context, draft, outcome)
            with st.container(gap="xsmall"):
                show_imported_places(context, outcome, _MAP_PX if len(warnings) < 3 else _SMALL_MAP_PX)
            with st.container(gap="xsmall", key="data-verdict"):
                if _offer_data(context, files, draft.key, warnings, outcome.large_losses):
                    switch_data(context, outcome, adapt)
            show_other_notes(context, [note for note in outcome.notes if note not in on_cards])
        elif outcome:
            context.show_faults(outcome, lead=context.t("data.unchanged"))
            st.caption(context.t("data.how_to_correct"))
            if any(_holds_trips(each.sheet) for each in draft.readings):
                st.info(context.t("data.belongs_on_assumptions"))
        elif files:
            is_asking = any(each.kind for each in draft.readings)
            st.info(context.t("data.answer_first" if is_asking else "data.none_used"))
        else:
            beside()
    st.session_state.pop(_PRESSED, None)


def _offer_data(
    context: Context, files: Sequence[Dropped], key: int, warnings: list[Message], losses: list[Message]
) -> bool:
    """Draw the warnings and the button. True if it was pressed, with a yes to each of the large losses.

    A yes is kept under the draft's ``key``, so it holds for no other files or choices.
    """
    show_warnings(context, [text for text in warnings if text not in losses])
    agreed = []
    for position, loss in enumerate(losses):
        show_warnings(context, [_shortened(loss)])
        label = context.t("data.agree_rows" if "count" in loss.values else "data.agree_file", **loss.values)
        agreed.append(st.checkbox(label, key=f"data-agree-{key}-{position}"))
    # A field sends its text with the click. The click counts unless that text brings a new warning.
    seen = tuple(file.key for file in files), tuple(map(str, warnings))
    hint = "data.not_yet" if all(agreed) else "data.agree_first"
    return _pressed(context.t("data.use"), context.t(hint), seen, ready=all(agreed))


def _warnings(context: Context, draft: Draft, imported: Imported) -> list[Message]:
    """All but those on a typed fleet, which stand beside its fields."""
    of_fleet = fleet_warnings(draft.given.fleet)
    flagged = [note.text for note in imported.notes if note.kind == "flagged"]
    if any(upload.saved for upload in draft.uploads):
        flagged += [text for text in imported.dataset.warnings if text not in flagged]
    return [
        *(text for text in flagged if text.values.get("fault") not in of_fleet),
        *travel_unit_warnings(context, imported.dataset, context.scenario.replace(travel_model="auto")),
    ]


def _shortened(loss: Message) -> Message:
    """Without the cause, where the file's card lists them all."""
    return message("data.many_left_out", **loss.values) if "cause" in loss.values else loss


def _holds_trips(sheet: Sheet) -> bool:
    """Whether the headers are those of the trips that the travel model is fitted to."""
    found = map_columns(find_header(sheet, TRIP_FIELDS, {}), "trips", TRIP_FIELDS, {}).columns
    return found.keys() >= {"from_lat", "to_lat", "minutes"}


def _offer_scenario(context: Context, file: Dropped, *, alone: bool) -> None:
    st.info(context.md("data.scenario_file" if alone else "data.scenario_not_alone", file=file.name))
    if _pressed(context.t("data.open_scenario"), context.t("data.not_yet"), file.key, ready=alone):
        open_scenario_file(context, file)


def _pressed(label: str, hint: str, seen: Hashable, *, ready: bool) -> bool:
    """Draw the button. True if it was pressed for what is on screen now, which ``seen`` stands for."""
    with st.container(horizontal=True, vertical_alignment="center"):
        press = partial(st.session_state.update, {_PRESSED: seen})
        st.button(label, type="primary", icon=":material/check:", on_click=press, disabled=not ready)
        st.caption(hint, width="content")
    return st.session_state.pop(_PRESSED, None) == seen and ready
