import pytest

from hrscore.core.formatting import percent, short_number
from hrscore.output.report.words import proof
from hrscore.plan import Bounds, Plan


def plan(**bounds):
    figures = {"station_count": 180, "served": 0, "travel_total": 0}
    return Plan(network="general", year=2030, stations={}, flows=(), bounds=Bounds(**bounds), **figures)


@pytest.mark.parametrize(
    ("bounds", "first_year", "words"),
    [
        ({"station_count": 176}, True, "no plan can do it with fewer than 176"),
        ({"station_count": 180}, True, "proven the fewest possible"),
        ({"station_count": 180}, False, "proven the fewest, given what already stands"),
        ({"station_count": 176}, False, "given what already stands, no plan can do it with fewer than 176"),
        (
            {"station_count": 176, "scope": "any_earlier_years"},
            False,
            "whatever is built earlier, no plan can do it with fewer than 176",
        ),
        ({"served": 5}, True, "the count was given"),
        ({}, True, "scored as picked, not optimised"),
    ],
)
def test_a_proof_claims_what_its_bound_covers(bounds, first_year, words):
    assert proof(plan(**bounds), "en", first_year) == f"180 stations; {words}"


def test_only_the_whole_reads_as_100_percent():
    assert [percent(share) for share in (0.9, 0.99996, 1)] == ["90.0%", "99.9%", "100.0%"]


def test_short_numbers_keep_the_zeros_that_count():
    assert [short_number(value) for value in (0, 100, 22.5, 1200)] == ["0", "100", "22.5", "1,200"]
