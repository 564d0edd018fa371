import numpy as np

from hrscore.geography.atlas import Land, korea
from hrscore.geography.atlas.shapes import outer_edges


def length(lines):
    return sum(np.hypot(*np.diff(line, axis=0).T).sum() for line in lines)


def square(west):
    return Land("", "", [[np.array([[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]], float) + np.array([west, 0])]])


def test_outer_edges_leave_out_the_side_that_two_lands_share():
    assert [length(outer_edges(lands)) for lands in ([], [square(0)], [square(0), square(1)])] == [0, 4, 6]


def test_koreas_coast_is_all_of_its_rings_but_the_borders():
    for level in korea.LEVELS:
        ground = korea.ground(korea.EXTENT, 1000, level)
        rings = [ring for land in ground.lands for polygon in land.polygons for ring in polygon]
        coast = length(rings) - 2 * length([*ground.major_borders, *ground.minor_borders])
        assert abs(length(outer_edges(ground.lands)) / coast - 1) < 0.01
