"""The classes by which maps are shaded, in the app and in the brief: the worse, the darker."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from hrscore.core.arrays import Ints
from hrscore.core.formatting import percent, short_number
from hrscore.core.texts import message
from hrscore.models.coverage.problem import Problem
from hrscore.output.report.words import travel_limit

Measure = Literal["share_served", "mean_travel"]
#: The text key of each measure's title.
MEASURES: Mapping[Measure, str] = {"share_served": "maps.share_served", "mean_travel": "maps.mean_travel"}

#: Best first. Each is darker than the one before, so the order survives colour blindness and a grey print.
SHADES = ("#c3e9c9", "#fbd268", "#f5a843", "#e37f22")
#: The class of a place with no vehicles, which is left unshaded.
UNSHADED = -1
#: The opacity of a municipality's shading when zoomed in. It is low because most land holds few vehicles: in
#: full colour, the counties with a twentieth of the fleet would paint a third of Korea as unserved.
WASH = 0.3
#: On a whole map, shading is stronger where there are more vehicles per km². It is fully opaque at the
#: density that the whole fleet would have on this many km².
SOLID_KM2 = 40_000
_SHARE_BREAKS = (0.9, 0.75, 0.5)


@dataclass(frozen=True)
class Shading:
    """How a map is shaded by one measure. The classes are the same in every year of the problem."""

    measure: Measure
    problem: Problem

    @property
    def is_washed(self) -> bool:
        """Whether whole municipalities are shaded. Rest areas, garages and a user's points have no area."""
        return self.problem.network == "general"

    def classes(self, table: pd.DataFrame) -> Ints:
        """A position in ``SHADES`` for each row of a ``point_table`` or an ``area_table``."""
        values = table[self.measure].to_numpy(float)
        if self.measure == "share_served":
            found = (values[:, None] < _SHARE_BREAKS).sum(axis=1)
        else:
            found = np.where(
                table["served"] > 0, np.searchsorted(self._travel_breaks, values), len(SHADES) - 1
            )
        return np.where(table["vehicles"] > 0, found, UNSHADED)

    def title(self, language: str) -> str:
        return message(MEASURES[self.measure]).render(language)

    def labels(self, language: str) -> list[str]:
        """What each of ``SHADES`` stands for."""
        if self.measure == "share_served":
            high, middle, low = (short_number(100 * share) for share in _SHARE_BREAKS)
            labels = [
                message("maps.between", low=high, high=percent(1, 0)),
                message("maps.between", low=middle, high=f"{high}%"),
                message("maps.between", low=low, high=f"{middle}%"),
                message("maps.under", high=f"{low}%"),
            ]
        else:
            near, far = self._travel_breaks
            near_text, far_text = (travel_limit(each, self.problem.unit, language) for each in (near, far))
            labels = [
                message("maps.between", low=0, high=near_text),
                message("maps.between", low=short_number(near, 4), high=far_text),
                message("maps.over", low=far_text),
                message("maps.none_served"),
            ]
        return [label.render(language) for label in labels]

    @property
    def _travel_breaks(self) -> list[float]:
        """The limits between the classes of travel: thirds of the reach, rounded for the legend."""
        thirds = (self.problem.reach / 3, 2 * self.problem.reach / 3)
        return [float(round(third) if third >= 3 else f"{third:.2g}") for third in thirds]
