import numpy as np
import pytest

from tests.analysis.costs.sites import catalogue, priced

#: A station breaks even at 100 kg a day.
PRICES = catalogue({1000: 30_000}, margin_usd_per_kg=2, fixed_usd_per_year=73_000, life_years=10)
LOADS = [[40, 100], [300, 300], [0, 0]]


def test_sales_break_even_and_shortfall():
    first = priced(LOADS, PRICES).sites.query("year == 2030")
    assert first["kg_per_day"].tolist() == [40, 300, 0]
    assert first["break_even_kg_per_day"].tolist() == first["break_even_load"].tolist() == [100] * 3
    assert first["shortfall_usd"].tolist() == [43_800, 0, 73_000]
    assert first["shortfall_low_usd"].tolist() == [29_200, 0, 73_000]
    assert first["shortfall_high_usd"].tolist() == [58_400, 0, 73_000]


def test_one_sites_profit_pays_no_others_loss():
    costs = priced(LOADS, PRICES, region=["North", "North", "South"])
    assert costs.years["subsidy_usd"].tolist() == [116_800, 73_000]
    assert costs.years["short_stations"].tolist() == [2, 1]
    assert costs.regions["subsidy_usd"].tolist() == [43_800, 73_000, 0, 73_000]


def test_each_station_of_a_site_has_the_fixed_cost():
    assert priced([[150, 150]], PRICES, [[1, 2]]).sites["shortfall_usd"].tolist() == [0, 36_500]


@pytest.mark.parametrize(("rate", "capital"), [(0, 3000), (0.05, 3885.137)])
def test_a_kg_bears_the_fixed_cost_and_a_years_capital(rate, capital):
    costs = priced(LOADS, PRICES.replace(discount_rate=rate))
    per_kg = costs.sites["cost_per_kg_usd"]
    assert per_kg[0] == pytest.approx((73_000 + capital) / (40 * 365))
    assert np.isnan(per_kg[2])
    assert costs.years["cost_per_kg_usd"][0] == pytest.approx(3 * (73_000 + capital) / (340 * 365))


def test_with_no_margin_nothing_breaks_even():
    sites = priced(LOADS, PRICES.replace(margin_usd_per_kg=0)).sites
    assert sites["break_even_kg_per_day"].isna().all()
    assert set(sites["shortfall_usd"]) == {73_000}


def test_the_range_of_the_investment():
    last = priced(LOADS, PRICES).years.iloc[-1]
    assert [last[f"cumulative{end}_usd"] for end in ("_low", "", "_high")] == [66_600, 90_000, 133_200]


def test_a_plan_with_no_station_costs_nothing():
    costs = priced([[0, 0]], PRICES, [[0, 0]])
    assert (len(costs.sites), len(costs.programme), len(costs.regions)) == (0, 0, 0)
    assert costs.years["cumulative_usd"].tolist() == costs.years["subsidy_usd"].tolist() == [0, 0]
