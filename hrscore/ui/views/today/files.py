"""The Today page's uploader. Its files come into use as soon as they are dropped."""

import streamlit as st

from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.importing import import_files, read_upload
from hrscore.models.coverage.demand.policy import from_today, losses_from_today, with_counted_cars
from hrscore.ui.state import Context
from hrscore.ui.widgets.imports import Dropped, show_last_notes, show_uploader, size_faults, switch_data

#: Session keys. The first holds the files that were in the uploader at the last refusal, and those suspected
#: of causing it. The second holds all files that are now skipped.
_SUSPECTS, _REFUSED = "today-suspects", "today-refused"


def ask_for_stations(context: Context) -> None:
    left, right = st.columns(2, gap="large")
    with left:
        _take_files(context, "today.drop_stations")
        show_last_notes(context)
    with right:
        st.markdown(context.t("today.where"))
        st.markdown(context.t("today.optional"))


def offer_more_files(context: Context) -> None:
    with st.expander(context.t("today.more_files")):
        st.markdown(context.t("today.optional"))
        _take_files(context, "today.drop_more")
    show_last_notes(context)


def _take_files(context: Context, label: str) -> None:
    dropped = show_uploader(context, context.t(label), "today")
    files = _still_wanted(dropped)
    if not files:
        return
    suspects = files
    try:
        if faults := size_faults(files):
            raise InputError(*faults)
        with st.spinner(context.t("data.reading")):
            uploads = [read_upload(file.name, file.content()) for file in files]
            suspects = [file for file, each in zip(files, uploads, strict=True) if not each.official] or files
            # Only official files are taken here. Others replace all the data, which needs the Data page's
            # preview.
            if others := [each.name for each in uploads if not (each.official or each.faults)]:
                raise InputError(*(message("today.not_official", file=name) for name in others))
            imported = import_files(uploads, base=context.dataset)
    except InputError as error:
        context.show_faults(error.problems, lead=context.t("data.unchanged"))
        st.session_state[_SUSPECTS] = {file.key for file in dropped}, {file.key for file in suspects}
        return
    if skipped := [file.name for file in dropped if file not in files]:
        context.notify(message("today.skipped", files=", ".join(skipped)))
    dataset, scenario = imported.dataset, context.scenario
    done, losses = "today.taken" if "stations" in dataset.tables else "today.still_no_stations", []
    if "stations" in dataset.tables.keys() - context.dataset.tables.keys():
        scenario, done, losses = from_today(scenario, dataset), "today.started", losses_from_today(scenario)
    elif "stations" in dataset.tables and any(each.official == "hydrogen" for each in uploads):
        scenario = with_counted_cars(scenario, dataset)
    switch_data(context, dataset, scenario, imported.notes, done, losses)


def _still_wanted(dropped: list[Dropped]) -> list[Dropped]:
    """The files to import. Refused ones stay in the uploader, but are skipped once a new file is added."""
    seen, suspects = st.session_state.get(_SUSPECTS, (set(), set()))
    refused = st.session_state.setdefault(_REFUSED, set())
    if any(file.key not in seen for file in dropped):
        refused |= suspects
    return [file for file in dropped if file.key not in refused] or dropped
