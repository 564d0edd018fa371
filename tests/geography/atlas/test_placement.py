import numpy as np

from hrscore.geography.atlas import Label, place_labels


def placed(points, kind="city", name="Town", **options):
    labels = [Label("마을", name, 0, 0, kind, rank, width_km=10) for rank in range(len(points))]
    return place_labels(labels, np.array(points, float), (200, 100), "en", lambda _: 10, **options)


def test_the_lower_rank_keeps_a_contested_spot():
    assert [each.label.rank for each in placed([(50, 50), (51, 50), (150, 50)])] == [0, 2]


def test_a_label_moves_in_from_the_edge_and_an_islands_keeps_off_it():
    assert placed([(199, 50)])[0].x < 190
    assert placed([(50, 50)], "island")[0].y > 56


def test_what_is_taken_stays_clear():
    assert placed([(50, 50)], taken=[(0, 0, 100, 100)]) == []


def test_a_long_name_is_cut():
    assert placed([(100, 50)], name="x" * 500)[0].text == "x" * 23 + "…"
