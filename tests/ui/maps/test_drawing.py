import json
from math import nan

import numpy as np

from hrscore.ui.maps.drawing import dots, lines
from hrscore.ui.maps.encoding import positions


def test_positions_add_up_to_the_places_without_drift():
    lat, lon = np.random.default_rng(0).uniform(-80, 80, (2, 5000))
    decoded = np.reshape(positions(lat, lon), (-1, 2)).cumsum(axis=0) / 1e4
    assert np.abs(decoded - np.column_stack([lon, lat])).max() <= 5e-5


def test_places_without_coordinates_are_left_off_and_rows_keep_their_numbers():
    layer = json.loads(
        dots("sites", [nan, 1], [nan, 2], colour="#000000", radius=[nan, 3], tips=["a", "b"]).json
    )
    assert [layer[name] for name in ("at", "tips", "rows", "radius")] == [[20_000, 10_000], ["b"], [1], [3]]
    flows = json.loads(lines([1, 1], [2, 2], [nan, 3], [nan, 4], colour="#000000").json)
    assert (flows["from"], flows["to"]) == ([20_000, 10_000], [40_000, 30_000])
