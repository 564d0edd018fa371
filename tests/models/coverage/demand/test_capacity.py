import pytest

from hrscore.models.coverage.demand.capacity import capacity_in, kg_per_vehicle_day, vehicles_per_station
from hrscore.scenario import PAPER_NETWORKS, NetworkSettings, StationSpec


@pytest.mark.parametrize(
    ("network", "vehicles"),
    [("general", [492, 3587, 4782]), ("expressway", [492, 1107, 1107]), ("bus", [34, 88, 126])],
)
def test_the_papers_capacities(network, vehicles):
    assert [capacity_in(PAPER_NETWORKS[network], year) for year in (2022, 2030, 2040)] == vehicles


def test_a_given_capacity_holds_until_the_next_entry():
    settings = NetworkSettings(capacity={2025: 100, 2035: None})
    assert [capacity_in(settings, year) for year in (2022, 2030, 2036, 2050)] == [100, 100, 3587, 4782]


def test_the_smallest_station_serves_one_vehicle():
    spec = StationSpec(capacity_kg_per_day=1, refueling_kg=50, refueling_period_days=1, operation_rate=0.1)
    assert vehicles_per_station(spec) == 1


def test_hydrogen_a_day():
    assert kg_per_vehicle_day(PAPER_NETWORKS["bus"], 2031) == pytest.approx(21 / 0.78)
