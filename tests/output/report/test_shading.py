from itertools import pairwise
from types import SimpleNamespace

import pandas as pd

from hrscore.output.report.colours import rgba
from hrscore.output.report.shading import SHADES, UNSHADED, Shading

PROBLEM = SimpleNamespace(reach=15, unit="min")


def test_a_share_on_a_break_is_in_the_better_class_and_an_empty_place_in_none():
    table = pd.DataFrame({"share_served": [1, 0.9, 0.89, 0.75, 0.5, 0.49, 1], "vehicles": [9] * 6 + [0]})
    shading = Shading("share_served", PROBLEM)
    assert shading.classes(table).tolist() == [0, 0, 1, 1, 2, 3, UNSHADED]
    assert shading.labels("en") == ["90–100%", "75–90%", "50–75%", "under 50%"]


def test_a_place_with_nobody_served_does_not_pass_for_one_with_no_travel():
    table = pd.DataFrame({"mean_travel": [0, 5, 5.1, 15, 0], "served": [1, 1, 1, 1, 0], "vehicles": 1})
    shading = Shading("mean_travel", PROBLEM)
    assert shading.classes(table).tolist() == [0, 0, 1, 2, 3]
    assert shading.labels("en") == ["0–5 min", "5–10 min", "over 10 min", "none served"]


def test_each_shade_is_darker_than_the_one_before():
    greys = [0.3 * red + 0.59 * green + 0.11 * blue for red, green, blue, _ in map(rgba, SHADES)]
    assert all(paler - darker > 5 for paler, darker in pairwise(greys))
