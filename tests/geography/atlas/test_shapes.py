import numpy as np
import pytest

from hrscore.geography.atlas import Extent, Land, korea
from hrscore.geography.atlas.features import as_shape
from hrscore.geography.atlas.shapes import clipped_line, clipped_polygon, outer_edges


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


def area(polygons):
    return sum(as_shape(polygon).area for polygon in polygons)


def test_a_polygon_is_cut_into_its_pieces_and_keeps_its_holes():
    arch = np.array([[0, 0], [1, 0], [1, 2], [2, 2], [2, 0], [3, 0], [3, 3], [0, 3], [0, 0]], float)
    hole = square(0).polygons[0][0] / 2 + 0.25
    legs = clipped_polygon([arch, hole], Extent(-1, -1, 4, 1))
    assert (sorted(map(len, legs)), area(legs)) == ([1, 2], 1.75)
    assert clipped_polygon([arch], Extent(3, 0, 4, 4)) == []


def test_a_shore_that_crosses_itself_or_encloses_nothing_is_still_cut():
    bow_tie = np.array([[0, 0], [2, 2], [2, 0], [0, 2], [0, 0]], float)
    assert area(clipped_polygon([bow_tie], Extent(-1, -1, 1, 3))) == 1
    assert clipped_polygon([bow_tie[:2]], Extent(-1, -1, 1, 3)) == []
    assert Land("", "", [[bow_tie[:2]]]).square_km == 0


def test_a_line_that_leaves_and_comes_back_has_two_stretches():
    stretches = clipped_line(np.array([[0, 1], [4, 1], [4, 2], [0, 2]], float), Extent(1, 0, 3, 3))
    assert (len(stretches), length(stretches)) == (2, 4)


def test_a_square_degree_at_the_equator_is_111_km_a_side():
    assert square(0).square_km == pytest.approx(111.195**2)
