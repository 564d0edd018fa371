"""The calibrated travel model: its constants, the islands, and a fit to the visitor's own trips."""

from functools import partial

import streamlit as st

from hrscore.core.formatting import short_number
from hrscore.core.texts import Message
from hrscore.errors import InputError
from hrscore.geography.calibration.cities import region_key
from hrscore.geography.islands import island_name, islands
from hrscore.inputs.korea.provinces import PROVINCES, region_name
from hrscore.inputs.reading import Findings
from hrscore.output.report.words import sentence
from hrscore.scenario import Calibration, Scenario
from hrscore.ui.state import Context
from hrscore.ui.uploads.notes import show_other_notes, show_warnings
from hrscore.ui.uploads.summary import card, show_columns, show_rows, show_unread
from hrscore.ui.uploads.uploader import Dropped, ask_for_file
from hrscore.ui.widgets.controls import Setting, attempt, number, several_of, switch

#: By field: label, help, lowest, highest and step.
_CONSTANTS = {
    "fixed_min": ("names.fixed_min", "assumptions.fixed_help", 0, 120, 0.5),
    "city_min_per_km": ("names.city_min_per_km", "assumptions.pace_help", 0.1, 60, 0.05),
    "other_min_per_km": ("names.other_min_per_km", "assumptions.pace_help", 0.1, 60, 0.05),
    "detour": ("names.detour", "assumptions.detour_help", 1, 10, 0.05),
}
_FIT = "assumptions-fit"


def show_driving(context: Context) -> None:
    st.caption(context.t("assumptions.driving_note"))
    calibration = context.scenario.calibration
    for column, (field, (label, help_key, *limits)) in zip(st.columns(4), _CONSTANTS.items(), strict=True):
        texts = sentence(context.t(label)), context.t(help_key)
        values = getattr(calibration, field), getattr(Calibration(), field)
        with column:
            number(context, Setting(field, *texts, *values, partial(_with_constant, context, field)), *limits)
    _cities(context)
    left, right = st.columns(2, gap="large")
    with left:
        _islands(context)
    with right:
        _refit(context)


def _with_constant(context: Context, field: str, value: object) -> Scenario:
    return context.scenario.replace(calibration=context.scenario.calibration.replace(**{field: value}))


def _cities(context: Context) -> None:
    own = context.dataset.tables.get("demand")
    regions = PROVINCES if own is None else filter(None, own.get("region", ()))
    cities = context.scenario.calibration.cities
    # Each region is listed once, in the scenario's spelling if it has one.
    names = {region_key(region): region for region in (*dict.fromkeys(regions), *cities)}.values()
    options = {region: region_name(region, context.language) for region in names}
    label = sentence(context.t("names.cities"))
    several_of(context, label, options, "cities", cities, partial(_with_constant, context, "cities"))


def _islands(context: Context) -> None:
    t, scenario = context.t, context.scenario
    st.markdown(t("assumptions.islands_note", count=len(islands())))
    switch(
        context,
        "exempt-islands",
        t("names.exempt_islands"),
        scenario.exempt_islands,
        lambda on: context.scenario.replace(exempt_islands=on),
        t("assumptions.exempt_help"),
    )
    several_of(
        context,
        t("names.bridged_islands"),
        {
            name: island_name(name, context.language)
            for name in sorted({*islands(), *scenario.bridged_islands})
        },
        "bridged-islands",
        scenario.bridged_islands,
        lambda names: context.scenario.replace(bridged_islands=names),
    )


def _refit(context: Context) -> None:
    st.markdown(context.t("assumptions.refit_note"))
    if not (file := ask_for_file(context, context.t("assumptions.trips"), "trips")):
        return
    asked = file.key, context.scenario.calibration
    if st.session_state.get(_FIT, (None,))[0] != asked:
        st.session_state[_FIT] = asked, _fit(file, context.scenario.calibration)
    fitted, lines, findings = st.session_state[_FIT][1]
    _show_understood(context, findings)
    if fitted is None:
        context.show_faults(lines)
        return
    constants = {field: short_number(getattr(fitted, field)) for field in _CONSTANTS}
    context.show_faults(lines, "info", context.md("assumptions.fit_gives", **constants))
    st.button(
        context.t("assumptions.use_fit"),
        disabled=fitted == context.scenario.calibration,
        on_click=attempt,
        args=(context, lambda new: context.scenario.replace(calibration=new), fitted),
    )


def _show_understood(context: Context, findings: Findings) -> None:
    on_card = []
    for understood in findings.understood:
        with card(understood.file, understood.sheet, "trips") as heading:
            heading.markdown(context.t("assumptions.trips"), width="content")
            on_card += show_rows(context, understood, findings.notes)
            show_columns(context, [(header, name) for header, name in understood.columns if name])
            show_unread(context, [header for header, name in understood.columns if not name])
    show_warnings(context, findings.warnings())
    show_other_notes(context, [note for note in findings.notes if note not in on_card])


def _fit(file: Dropped, start: Calibration) -> tuple[Calibration | None, list[Message], Findings]:
    """Fit the travel model to a file of trips.

    Gives the calibration and a report, or None and the faults, and in either case what reading found.
    """
    # Imported here, so that SciPy's optimisers take no memory unless someone runs a fit.
    from hrscore.geography.calibration.fit import fit_trips
    from hrscore.geography.calibration.trips import read_trips

    findings = Findings()
    try:
        fit = fit_trips(read_trips([(file.name, file.content())], findings), start)
    except InputError as error:
        return None, list(error.problems), findings if not findings.faults else Findings()
    return fit.calibration, list(fit.report()), findings
