"""The costs by size of a sweep's points."""

from weakref import WeakKeyDictionary

from hrscore.analysis.costs import SiteLoads, build_programme, site_ledger, totals
from hrscore.core.dataset import Dataset
from hrscore.errors import InputError
from hrscore.models.coverage.problem import Problem
from hrscore.scenario import Scenario

#: Each cost column of a sweep's table, and the column of ``totals`` that it comes from.
SIZED_COLUMNS = {
    "sized_investment_usd": "cumulative_usd",
    "sized_investment_low_usd": "cumulative_low_usd",
    "sized_investment_high_usd": "cumulative_high_usd",
    "subsidy_usd": "subsidy_usd",
    "subsidy_low_usd": "subsidy_low_usd",
    "subsidy_high_usd": "subsidy_high_usd",
}
Figures = list[dict[str, float]]


class Pricing:
    """Prices plans on one problem's sites and years. It caches, as a page asks again at each redraw."""

    def __init__(self, dataset: Dataset, problem: Problem) -> None:
        self._dataset, self._problem = dataset, problem
        self._last: WeakKeyDictionary[SiteLoads, tuple[Scenario, Figures]] = WeakKeyDictionary()

    def by_year(self, loads: SiteLoads, scenario: Scenario) -> Figures:
        """``SIZED_COLUMNS`` for each year. They are left out if a load exceeds the largest size."""
        last = self._last.get(loads)
        if last is None or last[0] != scenario:
            last = self._last[loads] = scenario, self._figures(loads, scenario)
        return last[1]

    def _figures(self, loads: SiteLoads, scenario: Scenario) -> Figures:
        try:
            programme = build_programme(self._dataset, scenario, self._problem, loads)
        except InputError:
            return [{} for _ in self._problem.years]
        years = totals(site_ledger(self._problem, programme, scenario.costs), self._problem.years)
        return [
            {name: year[column] for name, column in SIZED_COLUMNS.items()}
            for year in years.to_dict("records")
        ]
