import pytest

from hrscore import CostSettings, NetworkSettings
from hrscore.models.coverage.demand.choices import given_total
from hrscore.output.report.money import Money


def money(language, **settings):
    return Money.of(CostSettings(**settings), language)


@pytest.mark.parametrize(
    ("language", "currency", "texts"),
    [
        ("en", "auto", ["USD 4.95 billion", "USD 2.25 million", "USD 489", "USD 1.5"]),
        ("ko", "usd", ["49.5억 달러", "225만 달러", "489달러", "1.5달러"]),
        ("ko", "auto", ["6.93조 원", "31.5억 원", "685,160원", "2,100원"]),
        ("en", "krw", ["KRW 6.93 trillion", "KRW 3.15 billion", "KRW 685,160", "KRW 2,100"]),
    ],
)
def test_money_counts_as_each_language_does_and_korean_defaults_to_won(language, currency, texts):
    assert [money(language, currency=currency).text(usd) for usd in (4.95e9, 2.25e6, 489.4, 1.5)] == texts


def test_an_estimate_has_no_false_precision():
    won = money("ko", krw_per_usd=1000)
    assert [won.about(123_456_789), won.about(999_999_999), won.about(float("nan"))] == [
        "1,230억 원",
        "1조 원",
        "–",
    ]
    assert won.between(77_700_000, 1.234e9) == "780억~1.2조 원"
    assert [Money("en").between(low, 4.4e6) for low in (8.3e5, 4.41e6)] == [
        "USD 830,000 – 4.4 million",
        "USD 4.4 million",
    ]


@pytest.mark.parametrize("rate", [1400, 1333, 1421.97])
@pytest.mark.parametrize("price", [30, 40, 31.5, 47])
def test_ten_times_a_price_in_won_buys_ten_stations(rate, price):
    unit = money("ko", krw_per_usd=rate).large_unit
    settings = NetworkSettings(
        station_cost_usd=unit.price_usd(price), budget_usd={2030: unit.budget_usd(10 * price)}
    )
    assert given_total(settings, 2030, 0) == 10
    assert (unit.shown(settings.station_cost_usd), unit.shown(settings.budget_usd[2030])) == (
        price,
        10 * price,
    )
