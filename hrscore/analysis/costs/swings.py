"""The sensitivity of one plan's costs to each price. The plan is fixed, so nothing is solved."""

from collections.abc import Iterator

import pandas as pd

from hrscore.analysis.costs.ledger import site_ledger, totals
from hrscore.analysis.costs.loads import SiteLoads
from hrscore.analysis.costs.programme import build_programme
from hrscore.core.cost_settings import MAX_PRICE_USD, CostSettings
from hrscore.core.dataset import Dataset
from hrscore.models.coverage.problem import Problem
from hrscore.scenario import Scenario

#: For the prices that have no range of their own: how far each is moved, as a part of itself.
PRICE_SWING = 0.5
#: The discount rate is moved by this absolute amount instead, since it is often 0.
RATE_SWING = 0.045


def price_swings(dataset: Dataset, scenario: Scenario, problem: Problem, loads: SiteLoads) -> pd.DataFrame:
    """The ``totals`` by year with each ``price`` at its "low" and "high" ``end``, and first with none moved.

    ``value`` is the moved setting, or for the sizes the factor on all their prices.
    """
    tables = []
    for price, end, value, settings in _moved(scenario.costs):
        programme = build_programme(dataset, scenario.replace(costs=settings), problem, loads)
        table = totals(site_ledger(problem, programme, settings), problem.years)
        tables.append(table.assign(price=price, end=end, value=value))
    every = pd.concat(tables, ignore_index=True)
    figures = ["cumulative_usd", "present_value_usd", "subsidy_usd", "cost_per_kg_usd"]
    return every[["price", "end", "value", "year", *figures]]


def _moved(now: CostSettings) -> Iterator[tuple[str, str, float, CostSettings]]:
    yield "", "", float("nan"), now
    for end, sign, factor in (("low", -1, now.low_factor), ("high", 1, now.high_factor)):
        sizes = [size.replace(cost_usd=min(size.cost_usd * factor, MAX_PRICE_USD)) for size in now.sizes]
        yield "sizes", end, factor, now.replace(sizes=sizes)
        values = {
            "surcharge": now.surcharge * (1 + sign * PRICE_SWING),
            "discount_rate": max(now.discount_rate + sign * RATE_SWING, 0),
            "margin_usd_per_kg": now.margin_usd_per_kg * (1 + sign * now.margin_spread),
            "fixed_usd_per_year": now.fixed_usd_per_year * (1 + sign * PRICE_SWING),
        }
        for price, value in values.items():
            if value != getattr(now, price):
                # Not validated, since an end may lie just past what can be typed.
                yield price, end, value, now.model_copy(update={price: value})
