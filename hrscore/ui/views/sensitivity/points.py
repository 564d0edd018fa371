"""Where a sweep's points come from: the plan on screen, the shipped plans, or a study that is started."""

from collections.abc import Hashable, Mapping
from contextlib import suppress
from functools import partial

import pandas as pd
import streamlit as st

from hrscore.errors import InputError
from hrscore.studies.outcome import Outcome
from hrscore.studies.shipped import shipped_outcomes
from hrscore.studies.sweep import Subject, Sweep
from hrscore.ui.state import Context, Memo, Shown
from hrscore.ui.state.costs import priced_as
from hrscore.ui.widgets.study import follow_study

#: The values of each parameter of a grid.
Axes = Mapping[str, tuple[float, ...]]

_shipped: Memo[tuple[Sweep, dict[int, Outcome]] | None] = Memo(8, slow=True)
_on_screen: Memo[tuple[int | None, Outcome]] = Memo(8)


def sweep_table(
    context: Context, shown: Shown, subject: Subject, kind: str, axes: Axes | None, hint: str
) -> tuple[Sweep, pd.DataFrame] | None:
    """A grid, or with no axes the tornado. It draws the buttons, unless every point is known already."""
    settings = shown.scenario.networks[context.network]
    # At a preset's own settings the problem does not name the baseline that its neighbours have.
    # Prices are no part of it: a study is priced again, and not solved again.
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
