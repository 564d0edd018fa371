from itertools import combinations_with_replacement, pairwise, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hrscore import InputError, StationSpec
from hrscore.analysis.costs import sizing
from tests.analysis.costs.sites import KG_EACH, catalogue, priced

TWO_SIZES = {250: 2, 1000: 5}


def column(costs, name):
    return costs.sites[name].tolist()


@pytest.mark.parametrize(
    ("rate", "sizes", "spent", "present_value"),
    [(0, [1000, 1000], [5, 0], 5), (0.05, [250, 1000], [2, 3.6], 4.21)],
)
def test_discounting_builds_small_and_enlarges(rate, sizes, spent, present_value):
    """The large size costs 5 at once, or 2 now and 3.6 in ten years: 2 + 3.6 / 1.05^10 = 4.21 at 5%."""
    costs = priced([[150, 800]], catalogue(TWO_SIZES, discount_rate=rate))
    assert (column(costs, "size_kg_per_day"), column(costs, "investment_usd")) == (sizes, spent)
    assert column(costs, "present_value_usd")[-1] == pytest.approx(present_value, abs=0.001)
    assert costs.programme["work"].tolist() == ["new", "enlarged"][: 1 + bool(rate)]


def brute_force(prices, surcharge, rate, years, needs, stations):
    """Every sequence of sizes that never shrinks, for every station."""
    starts = [
        next(n for n, count in enumerate(stations) if count > station) for station in range(stations[-1])
    ]
    lives = [
        [(0,) * start + sizes for sizes in combinations_with_replacement(sorted(prices), len(years) - start)]
        for start in starts
    ]

    def cost(life):
        return sum(
            (max(prices[after] - prices[before], 0) * (1 + surcharge) if before else prices.get(after, 0))
            / (1 + rate) ** (year - years[0])
            for year, (before, after) in zip(years, pairwise((0, *life)), strict=True)
        )

    return min(
        sum(map(cost, choice))
        for choice in product(*lives)
        if all(sum(life[n] for life in choice) >= need for n, need in enumerate(needs))
    )


@settings(max_examples=200)
@given(st.data())
def test_the_sizes_are_the_cheapest_that_brute_force_finds(data):
    draw = data.draw
    # Any prices at all: a larger size may be the cheaper one.
    prices = draw(
        st.dictionaries(st.integers(1, 40).map(lambda n: 20 * n), st.integers(0, 30), min_size=1, max_size=4)
    )
    if draw(st.integers(0, 3)):
        prices = dict(zip(sorted(prices), sorted(prices.values()), strict=True))
    years = sorted(draw(st.sets(st.integers(2025, 2050), min_size=1, max_size=3)))
    stations = sorted(draw(st.lists(st.integers(0, 3), min_size=len(years), max_size=len(years)).filter(any)))
    used = draw(st.sampled_from([0.5, 1]))
    loads = [draw(st.integers(0, int(count * max(prices) * used))) for count in stations]
    surcharge, rate = draw(st.sampled_from([0, 0.2, 1])), draw(st.sampled_from([0, 0.02, 0.05, 0.3]))
    factor = draw(st.sampled_from([1.0, 1.5]))

    settings = catalogue(prices, surcharge=surcharge, discount_rate=rate)
    spec = KG_EACH.replace(operation_rate=used)
    costs = priced([loads], settings, [stations], years, spec, cost_factor=factor)
    needs = [load / used for load in loads]
    best = factor * brute_force(prices, surcharge, rate, years, needs, stations)
    assert costs.years["present_value_usd"].iat[-1] == pytest.approx(best, abs=1e-5)
    assert (costs.years["size_kg_per_day"] >= needs).all()
    assert costs.years["new_stations"].cumsum().tolist() == stations


def test_two_stations_at_one_site_may_differ_in_size():
    costs = priced([[1100, 1100]], catalogue(TWO_SIZES), [[2, 2]])
    assert (column(costs, "size_kg_per_day"), column(costs, "investment_usd")) == ([1250, 1250], [7, 0])


def test_enlarging_the_old_station_may_beat_a_large_new_one():
    costs = priced([[400, 1100]], catalogue({100: 1, 500: 5, 1000: 6.5}, discount_rate=0.05), [[1, 2]])
    assert (column(costs, "size_kg_per_day"), column(costs, "investment_usd")) == ([500, 1100], [5, 2.8])


def test_a_station_does_not_shrink_when_its_load_does():
    assert column(priced([[800, 10]], catalogue(TWO_SIZES, discount_rate=0.05)), "size_kg_per_day") == [
        1000,
        1000,
    ]


def test_a_crowded_site_is_sized_in_groups_and_says_so():
    costs = priced([[30_000, 499_000]], catalogue(TWO_SIZES, discount_rate=0.05), [[100, 500]])
    assert (costs.sites["size_kg_per_day"] >= costs.sites["kg_per_day"]).all()
    assert column(costs, "new_stations") == [100, 400]
    assert "not proven the cheapest" in str(costs.notes[0])
    assert not priced(
        [[1, 1]], catalogue(TWO_SIZES), [[sizing.Catalogue.of(catalogue(TWO_SIZES)).largest_group] * 2]
    ).notes


def test_the_operation_rate_takes_its_share_of_a_size():
    spec = KG_EACH.replace(operation_rate=0.8)
    assert column(priced([[200, 200], [201, 201]], catalogue(TWO_SIZES), spec=spec), "size_kg_per_day")[
        :2
    ] == [250, 1000]


def test_the_papers_station_carries_the_vehicles_that_the_plan_rounds_it_up_to():
    paper = StationSpec(
        capacity_kg_per_day=1620, refueling_kg=5, refueling_period_days=12.3, operation_rate=0.9
    )
    costs = priced([[3587, 3587]], catalogue({1620: 1, 2160: 2}), spec=paper)
    assert column(costs, "size_kg_per_day") == [1620, 1620]


def test_an_existing_station_is_free_until_it_must_grow():
    costs = priced([[150, 800]], catalogue(TWO_SIZES), existing=1)
    assert (column(costs, "size_kg_per_day"), column(costs, "investment_usd")) == ([250, 1000], [0, 3.6])
    assert (column(costs, "new_stations"), column(costs, "enlarged_stations")) == ([0, 0], [0, 1])


def test_a_planned_station_arrives_free_at_the_size_that_it_needs():
    costs = priced([[0, 800]], catalogue(TWO_SIZES), [[0, 1]], existing=1, opened=2035)
    assert costs.sites[["year", "size_kg_per_day", "investment_usd"]].values.tolist() == [[2040, 1000, 0]]
    assert costs.years["stations"].tolist() == [0, 1]


def test_an_existing_station_of_known_capacity_keeps_it_even_above_the_catalogue():
    costs = priced([[150, 2100]], catalogue(TWO_SIZES), [[1, 2]], existing=1, capacity=2000)
    assert (column(costs, "size_kg_per_day"), column(costs, "investment_usd")) == ([2000, 2250], [0, 2])


def test_a_sites_factor_replaces_its_regions():
    settings = catalogue(TWO_SIZES, region_factors={"North": 2})
    columns = {"region": ["North", "North", "South"], "cost_factor": [1.5, None, None]}
    assert column(priced([[10, 10]] * 3, settings, **columns), "investment_usd")[:3] == [3, 4, 2]


def test_a_load_above_the_catalogue_names_its_site():
    with pytest.raises(
        InputError, match=r"site Depot \(t1\). In 2040 a station there needs 1,001 kg.* 1,000"
    ):
        priced([[10, 1000], [10, 1001]], catalogue(TWO_SIZES), name=["Fine", "Depot"])


def test_a_negative_price_or_a_repeated_size_is_refused():
    with pytest.raises(InputError, match=r"sizes\.1\.cost_usd"):
        type(catalogue(TWO_SIZES))(
            sizes=[{"kg_per_day": 1, "cost_usd": 1}, {"kg_per_day": 2, "cost_usd": -1}]
        )
    sizes = catalogue(TWO_SIZES).sizes
    with pytest.raises(InputError, match="1,000 kg a day is listed twice"):
        catalogue(TWO_SIZES).replace(sizes=[sizes[1], *sizes])
