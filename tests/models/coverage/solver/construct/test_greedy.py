from hrscore.models.coverage.solver.construct.greedy import algorithm_one
from tests.problems import first_year, problem


def test_algorithm_one_builds_where_most_vehicles_wait_and_may_choose_a_site_again():
    instance = first_year(problem([0, 100, 200], [250, 120, 30], 100))
    assert algorithm_one(instance, 1).stations.tolist() == [1, 0, 0]
    assert algorithm_one(instance, 3).stations.tolist() == [2, 1, 0]


def test_algorithm_one_fills_nearest_first_and_carries_the_rest_of_a_split_point():
    # The middle site takes its own 60 and 40 of the nearer neighbour, which leaves 10 and 50.
    instance = first_year(problem([-10, 0, 14], [50, 60, 50], 100, max_stations=[1, 1, 1]))
    assert algorithm_one(instance, 2).stations.tolist() == [0, 1, 1]


def test_algorithm_one_stops_when_nobody_waits():
    assert algorithm_one(first_year(problem([0, 1], [5, 5], 100)), 9).count == 1
