"""Comparing two plans, and telling real differences from those within the solver's gaps."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from hrscore.analysis.metrics.arrays import ratio, site_columns, stations_by_site
from hrscore.analysis.metrics.totals import key_figures
from hrscore.core.texts import Message, message
from hrscore.models.coverage.problem import Problem
from hrscore.plan import Plan

#: The relative tolerance for equal figures. Sums of the same flows in another order differ by less.
_SAME = 1e-9
#: A plan is close to its baseline if each year keeps this share of the baseline's sites.
_CLOSE = 0.9


@dataclass(frozen=True)
class Difference:
    before: float
    after: float
    #: The figures differ, but both optima may be equal.
    within_gap: bool
    #: The plan with more restrictions has the better figure, which the restrictions cannot have caused.
    false_gain: bool = False

    @property
    def change(self) -> float:
        return 0.0 if np.isclose(self.before, self.after, rtol=_SAME, atol=0) else self.after - self.before


def differences(before: tuple[Problem, Plan], after: tuple[Problem, Plan]) -> dict[str, Difference]:
    """The differences in ``stations``, ``share_served`` and ``mean_travel``."""
    old, new = _proven_ranges(*before), _proven_ranges(*after)
    # Later years' bounds rest on earlier sites, so two searches of one problem can differ beyond them.
    same_problem = before[0].free.fingerprint == after[0].free.fingerprint
    tightened = _restricts(after[0], before[0]) - _restricts(before[0], after[0])
    found = {}
    for figure in old:
        overlap = max(min(old[figure]), min(new[figure])) <= min(max(old[figure]), max(new[figure]))
        values = old[figure][0], new[figure][0]
        change = Difference(*values, False).change
        gain = change if figure == "share_served" else -change
        found[figure] = Difference(*values, (overlap or same_problem) and bool(change), gain * tightened > 0)
    return found


def _restricts(one: Problem, other: Problem) -> bool:
    """Whether ``one`` is ``other`` with the same or tighter site limits and floor, and no other change."""
    if one.sites.ids != other.sites.ids or one.hand_picked is not None:
        return False
    eased = replace(
        one.free,
        min_stations=other.min_stations,
        max_stations=other.max_stations,
        region_floor=other.region_floor,
    )
    return (
        bool(
            (one.min_stations >= other.min_stations).all() and (one.max_stations <= other.max_stations).all()
        )
        and (one.region_floor or 0) >= (other.region_floor or 0)
        and eased.fingerprint == other.free.fingerprint
    )


def noise_in_vehicles(problem: Problem, plans: Sequence[Plan], year: int) -> float:
    """Roughly how many vehicles another search of the same problem might serve in other regions in a year.

    It is a rule of thumb, not a bound: the vehicles served, times the widest relative gap in the station
    count or in the vehicles served, in that year or an earlier one.
    """
    so_far = plans[: problem.years.index(year) + 1]
    return (
        max(gap or 0.0 for plan in so_far for gap in (plan.station_gap, plan.served_gap)) * so_far[-1].served
    )


class BaselineChanges(NamedTuple):
    """How a plan differs from its baseline, counted in sites and not in stations."""

    kept: int
    added: int
    dropped: int


def baseline_changes(problem: Problem, plan: Plan) -> BaselineChanges | None:
    if problem.baseline is None:
        return None
    then, now = problem.baseline[problem.years.index(plan.year)] > 0, stations_by_site(problem, plan) > 0
    return BaselineChanges(int((then & now).sum()), int((now & ~then).sum()), int((then & ~now).sum()))


def baseline_loss(problem: Problem, plans: Sequence[Plan]) -> Message | None:
    """A warning if some year keeps so few of the baseline's sites that the plan is not close to it."""
    years = [(plan.year, baseline_changes(problem, plan)) for plan in plans]
    kept = [(each.kept, each.kept + each.dropped, year) for year, each in years if each and each.dropped]
    sites, total, year = min(kept, key=lambda row: row[0] / row[1], default=(1, 1, 0))
    if sites >= _CLOSE * total:
        return None
    network, percent = message(f"words.{problem.network}"), 100 * problem.allowance
    return message("steady.not_kept", network=network, year=year, kept=sites, total=total, percent=percent)


def _proven_ranges(problem: Problem, plan: Plan) -> dict[str, tuple[float, float]]:
    """Each figure and its bound, between which the optimum lies. With no bound, both are the figure."""
    figures, bounds = key_figures(problem, plan), plan.bounds
    fewest = plan.station_count if bounds.station_count is None else bounds.station_count
    most = plan.served if bounds.served is None else bounds.served
    least = plan.travel_total if bounds.travel_total is None else bounds.travel_total
    return {
        "stations": (plan.station_count, fewest),
        "share_served": (figures.share_served, float(ratio(most, figures.vehicles, of_nothing=1.0))),
        "mean_travel": (figures.mean_travel, float(ratio(least, plan.served))),
    }


def site_changes(before: tuple[Problem, Plan], after: tuple[Problem, Plan]) -> pd.DataFrame:
    """One row for each site with a station in either plan, and its stations ``before`` and ``after``.

    The plans may use different data, so a site is the same only with the same id and position.
    """
    both = pd.concat([_standing(*before).assign(side="before"), _standing(*after).assign(side="after")])
    for side in ("before", "after"):
        both[side] = both["stations"] * (both["side"] == side)
    sums = {"name": "last", "name_en": "last", "region": "last", "before": "sum", "after": "sum"}
    return both.groupby(["site_id", "lat", "lon"], sort=False, dropna=False, as_index=False).agg(sums)


def _standing(problem: Problem, plan: Plan) -> pd.DataFrame:
    stations = stations_by_site(problem, plan)
    site = np.flatnonzero(stations)
    return pd.DataFrame({**site_columns(problem, site), "stations": stations[site]})
