"""Two plans side by side, and which of their differences the search could have made up."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from hrscore.metrics.arrays import place_columns, ratio, stations_by_site
from hrscore.metrics.totals import key_figures
from hrscore.plan import Plan
from hrscore.problem import Problem

#: Relative. Sums of the same flows in another order differ by less.
_SAME = 1e-9


@dataclass(frozen=True)
class Difference:
    before: float
    after: float
    #: The figures differ, but both optima may be equal.
    within_gap: bool

    @property
    def change(self) -> float:
        return 0.0 if np.isclose(self.before, self.after, rtol=_SAME, atol=0) else self.after - self.before


def differences(before: tuple[Problem, Plan], after: tuple[Problem, Plan]) -> dict[str, Difference]:
    """The differences in ``stations``, ``share_served`` and ``mean_travel``."""
    old, new = _proven_ranges(*before), _proven_ranges(*after)
    # Later years' bounds rest on earlier sites, so two searches of one problem can differ beyond them.
    same_problem = before[0].fingerprint == after[0].fingerprint
    found = {}
    for figure in old:
        overlap = max(min(old[figure]), min(new[figure])) <= min(max(old[figure]), max(new[figure]))
        values = old[figure][0], new[figure][0]
        found[figure] = Difference(
            *values, (overlap or same_problem) and bool(Difference(*values, False).change)
        )
    return found


def _proven_ranges(problem: Problem, plan: Plan) -> dict[str, tuple[float, float]]:
    """Each figure and its bound, between which the optimum lies. A skipped model leaves no doubt."""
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

    The plans may lie on different data, so a site is the same only with the same id and position.
    """
    both = pd.concat([_standing(*before).assign(side="before"), _standing(*after).assign(side="after")])
    for side in ("before", "after"):
        both[side] = both["stations"] * (both["side"] == side)
    sums = {"name": "last", "name_en": "last", "region": "last", "before": "sum", "after": "sum"}
    return both.groupby(["site_id", "lat", "lon"], sort=False, dropna=False, as_index=False).agg(sums)


def _standing(problem: Problem, plan: Plan) -> pd.DataFrame:
    stations = stations_by_site(problem, plan)
    site = np.flatnonzero(stations)
    ids = np.array(problem.sites.ids, object)[site]
    return pd.DataFrame({"site_id": ids, **place_columns(problem.sites, site), "stations": stations[site]})
