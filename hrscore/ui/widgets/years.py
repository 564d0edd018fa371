"""Which planning years stand side by side."""

from collections.abc import Sequence
from typing import Any

from hrscore.ui.state import Context
from hrscore.ui.widgets.controls import choose, chosen, several_of

#: With more planning years than this, the visitor chooses among them.
SIDE_BY_SIDE = 4
_CHOICE = "years-shown"


def pick_years(context: Context, years: Sequence[int], **look: Any) -> list[int]:
    """The years to show side by side. If there are too many, draw a choice that all pages share."""
    shown = _years_shown(years)
    if len(years) > SIDE_BY_SIDE:
        several_of(
            context,
            context.t("plan.years_shown"),
            {str(year): str(year) for year in years},
            _CHOICE,
            list(map(str, shown)),
            lambda picked: choose(_CHOICE, list(map(int, picked))),
            max_selections=SIDE_BY_SIDE,
            width=400,
            **look,
        )
    return shown


def bring_into_view(year: int, years_before: Sequence[int]) -> None:
    """Add a new year to those shown. If they are full, it replaces the nearest but the first and last."""
    shown = _years_shown(years_before)
    if len(shown) == SIDE_BY_SIDE:
        shown.remove(min(shown[1:-1], key=lambda other: abs(other - year)))
    choose(_CHOICE, sorted([*shown, year]))


def _years_shown(years: Sequence[int]) -> list[int]:
    if len(years) <= SIDE_BY_SIDE:
        return list(years)
    picked = [year for year in years if year in (chosen(_CHOICE) or ())]
    return picked or [years[0], years[len(years) // 2], years[-1]]
