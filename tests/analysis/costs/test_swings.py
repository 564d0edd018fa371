import pytest

from hrscore.analysis.costs import SiteLoads
from hrscore.analysis.costs.swings import price_swings
from tests import verified


def test_each_price_moves_only_the_figures_that_rest_on_it():
    korea = verified.little_korea()
    problem = korea.problems["general"]
    table = price_swings(
        korea.dataset, korea.scenario, problem, SiteLoads.of(problem, korea.solutions["general"].plans)
    )
    rows = table[table["year"] == 2022].set_index(["price", "end"])
    invested, subsidy = (rows[name] / rows[name].iat[0] for name in ("cumulative_usd", "subsidy_usd"))
    assert invested["sizes"].tolist() == pytest.approx([0.74, 1.48])
    assert subsidy["sizes"].tolist() == invested["margin_usd_per_kg"].tolist() == [1, 1]
    assert subsidy["margin_usd_per_kg", "low"] > 1 > subsidy["margin_usd_per_kg", "high"]
    assert invested["discount_rate"].index.tolist() == ["high"] and invested["discount_rate", "high"] < 1
