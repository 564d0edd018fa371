"""How sensitive is it? Curves, tornado charts and heat maps of the stations needed and their cost."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import suppress
from functools import partial

import pandas as pd
import streamlit as st

from hrscore.analysis.studies.outcome import Outcome
from hrscore.analysis.studies.parameters import (
    CURVE_POINTS,
    LIMITS,
    PARAMETERS,
    SHARE_SWING,
    SWING,
    adjustable_values,
    curve_values,
    first_range,
    present_values,
    spaced,
)
from hrscore.analysis.studies.shared import CASE_EFFORT
from hrscore.analysis.studies.shipped import shipped_outcomes
from hrscore.analysis.studies.sweep import Subject, Sweep, tornado_bars
from hrscore.core.formatting import short_number
from hrscore.errors import InputError
from hrscore.models.coverage.demand.baseline import applies
from hrscore.ui.state import Context, Memo, Shown
from hrscore.ui.state.costs import priced_as
from hrscore.ui.views.sensitivity import charts as charts
from hrscore.ui.views.sensitivity.curves import show_curves
from hrscore.ui.views.sensitivity.prices import show_price_swings
from hrscore.ui.widgets.controls import choice, kept_number, pick_year, row_of_controls
from hrscore.ui.widgets.study import follow_study
from hrscore.ui.widgets.study_parts import offer_csv, show_unsolved

#: What one visitor may ask of the shared worker. Larger studies belong on the command line.
MAX_CURVE_POINTS, MAX_GRID_SIDE = 15, 5
_KINDS = {
    "curve": "sensitivity.curve",
    "tornado": "sensitivity.tornado",
    "heat": "sensitivity.heat",
    "prices": "names.costs",
}
_ORDERS = {False: "sensitivity.after_earlier", True: "sensitivity.on_its_own"}
#: The values of each parameter of a grid.
Axes = Mapping[str, tuple[float, ...]]
_shipped: Memo[tuple[Sweep, dict[int, Outcome]] | None] = Memo(8, slow=True)
_on_screen: Memo[tuple[int | None, Outcome]] = Memo(8)


def render(context: Context) -> None:
    shown = context.current
    assert shown
    with st.container(horizontal=True, vertical_alignment="bottom"):
        kinds = {kind: context.t(key) for kind, key in _KINDS.items()}
        kind = choice(context, st.segmented_control, context.t("sensitivity.kind"), kinds, "sensitivity-kind")
        year = pick_year(context, shown.problem.years)
        alone = kind != "prices" and year != shown.problem.years[0] and _on_its_own(context)
    if kind == "prices":
        show_price_swings(context, shown, year)
        return
    subject = Subject(shown.dataset, shown.scenario, context.network, year if alone else None)
    page = _Page(context, shown, subject, year)
    {"curve": page.curve, "tornado": page.tornado, "heat": page.heat}[kind]()


def _on_its_own(context: Context) -> bool:
    orders = {alone: context.t(key) for alone, key in _ORDERS.items()}
    label, help_text = context.t("sensitivity.order"), context.t("sensitivity.order_help")
    return choice(context, st.segmented_control, label, orders, "sensitivity-order", help=help_text)


class _Page:
    def __init__(self, context: Context, shown: Shown, subject: Subject, year: int) -> None:
        self.context, self.shown, self.subject, self.year = context, shown, subject, year
        self.present = adjustable_values(shown.problem)
        self.look = charts.Look(context, shown.problem, year, self.present)

    def curve(self) -> None:
        with row_of_controls("curve"):
            name, low, high = self._axis("sensitivity.vary", "curve", list(self.present))
            count = self._count("sensitivity.points", "curve", CURVE_POINTS, MAX_CURVE_POINTS)
        values = tuple(sorted(set(curve_values(low, high, count, self.present[name]))))
        self._study(
            "curve", {name: values}, self._hint("sensitivity.curve_hint", len(values)), self._draw_curve
        )

    def tornado(self) -> None:
        count = 1 + 2 * len(present_values(self.shown.problem))
        hint = self._hint("sensitivity.tornado_hint", count, swing=SWING, points=100 * SHARE_SWING)
        self._study("tornado", None, hint, self._draw_tornado)

    def heat(self) -> None:
        with row_of_controls("across"):
            across = self._axis("sensitivity.across", "across", list(self.present))
            count = self._count("sensitivity.steps", "heat", 4, MAX_GRID_SIDE)
        with row_of_controls("down"):
            down = self._axis(
                "sensitivity.down", "down", [name for name in self.present if name != across[0]]
            )
        axes = {name: spaced(low, high, count) for name, low, high in (across, down)}
        hint = self._hint("sensitivity.heat_hint", count**2)
        self._study("heat", axes, hint, self._draw_heat)

    def _study(
        self, kind: str, axes: Axes | None, hint: str, draw: Callable[[Sweep, pd.DataFrame], None]
    ) -> None:
        context, shown = self.context, self.shown
        if self.subject.has_given_stations:
            st.info(context.t("studies.count_set_aside"))
        if not (found := sweep_table(context, shown, self.subject, kind, axes, hint)):
            return
        sweep, table = found
        if (table["status"] == "solved").any():
            draw(sweep, table)
            later = self.year != sweep.years[0] or (shown.problem.look_ahead and len(sweep.years) > 1)
            notes = [context.t("sensitivity.later_year" if later else "sensitivity.first_year")]
            if table.loc[table["status"] == "solved", "sized_investment_usd"].isna().any():
                notes.append(context.t("sensitivity.not_priced"))
            baseline = shown.scenario.networks[context.network].stay_close_to
            if baseline and self.subject.year is None and applies(baseline, shown.dataset, shown.problem):
                notes.append(context.t("steady.in_studies", percent=short_number(100 * baseline.allowance)))
            st.caption(" ".join(notes))
        show_unsolved(context, table[table["year"] == self.year], partial(self._case_name, sweep))
        offer_csv(context, shown, table, kind)

    def _draw_curve(self, sweep: Sweep, table: pd.DataFrame) -> None:
        show_curves(self.look, sweep.settings, table[table["year"] == self.year])

    def _draw_tornado(self, sweep: Sweep, table: pd.DataFrame) -> None:
        base = table[(table["point"] == 0) & (table["year"] == self.year)].iloc[0]
        if base["status"] == "solved":
            charts.show_tornado(self.look, tornado_bars(sweep, table, self.year), base["stations"])

    def _draw_heat(self, sweep: Sweep, table: pd.DataFrame) -> None:
        charts.show_heat_map(self.look, sweep.settings, table[table["year"] == self.year])

    def _case_name(self, sweep: Sweep, row: pd.Series) -> str:
        setting = sweep.settings[row["point"]]
        moved = [name for name, value in setting.items() if value != self.present[name]] or list(setting)
        return ", ".join(f"{self.look.name(name)} {self.look.value(name, setting[name])}" for name in moved)

    def _axis(self, label: str, key: str, names: Sequence[str]) -> tuple[str, float, float]:
        """A parameter and the two ends of its range."""
        context, look = self.context, self.look
        options = {name: look.name(name) for name in names}
        name = choice(context, st.selectbox, context.t(label), options, f"sensitivity-{key}", width=320)
        kind, scale = PARAMETERS[name].kind, look.scale(name)
        present = 1.0 if kind == "share" else self.present[name]
        least, most = (float(limit * scale) for limit in LIMITS[kind])
        step, ends = 1.0 if kind == "travel" else 5.0, []
        texts = "sensitivity.from", "sensitivity.to"
        for text, end in zip(texts, first_range(name, present), strict=True):
            label, field = context.t(text, unit=look.unit(name)), f"sensitivity-{key}-{text}-{name}-{present}"
            ends.append(kept_number(label, field, least, most, round(end * scale, 6), step) / scale)
        return name, ends[0], ends[1]

    def _count(self, label: str, key: str, default: int, most: int) -> int:
        return kept_number(self.context.t(label), f"sensitivity-{key}-count", 2, most, default)

    def _hint(self, key: str, count: int, **values: float) -> str:
        return self.context.t(key, count=count, seconds=CASE_EFFORT.time_limit_s, **values)


def sweep_table(
    context: Context, shown: Shown, subject: Subject, kind: str, axes: Axes | None, hint: str
) -> tuple[Sweep, pd.DataFrame] | None:
    """The sweep and its results so far: a grid over ``axes``, or the tornado if that is None.

    It draws the buttons to run the sweep, unless its results ship with the app. None until there is a result.
    """
    settings = shown.scenario.networks[context.network]
    # The key includes the settings, because a preset's own problem omits the baseline that the sweep's other
    # points use. It leaves out prices: a new price reprices a study without solving it again.
    about = (
        shown.problem.fingerprint,
        settings.model_dump_json(exclude={"station_cost_usd"}),
        shown.dataset.key,
        subject.year,
    )
    prepare = partial(Sweep.tornado, subject) if axes is None else partial(Sweep.grid, subject, axes)

    def read() -> tuple[Sweep, dict[int, Outcome]] | None:
        with suppress(InputError):  # Start will say what is wrong with the range.
            sweep = prepare()
            outcomes = shipped_outcomes(sweep, but_for=sweep.point_of(shown.problem))
            return (sweep, outcomes) if outcomes else None
        return None

    asked = about, axes and tuple(axes.items())
    shipped = _shipped.get(asked, read)
    if not (found := shipped or follow_study(context, kind, asked, prepare, hint)):
        return None
    sweep, outcomes = found
    as_solved = set(outcomes) if shipped else set()
    if shipped:
        st.caption(context.t("steady.shipped"))
    index, outcome = _present_point(shown, sweep, about)
    if index is not None:
        outcomes, as_solved = {**outcomes, index: outcome}, as_solved | {index}
    return sweep, sweep.table(outcomes, context.language, as_solved, priced_as(shown, context.scenario))


def _present_point(shown: Shown, sweep: Sweep, about: Hashable) -> tuple[int | None, Outcome]:
    bounds = tuple(plan.bounds for plan in shown.solution.plans)
    return _on_screen.get(
        (about, repr(sweep.settings), shown.key, bounds),
        lambda: (sweep.point_of(shown.problem), Outcome.of(shown.problem, shown.solution)),
    )
