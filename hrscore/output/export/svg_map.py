"""The brief's maps of one network in one year. They share one base map, and shade as the app does."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from markupsafe import Markup

from hrscore.analysis import metrics
from hrscore.core.arrays import Floats
from hrscore.core.dataset import Dataset
from hrscore.geography import atlas
from hrscore.models.coverage.problem import Problem
from hrscore.output.export.svg_ground import Frame, borders, expressways, names_and_scale, sea_and_land
from hrscore.output.export.svg_shapes import dots, element, markers, station_radii
from hrscore.output.report import colours
from hrscore.output.report.shading import SHADES, SOLID_KM2, UNSHADED, Shading
from hrscore.plan import Plan

WIDTH, HEIGHT = 520, 490
_MARGIN = 14
#: The size of place names on maps that are printed two to a row, and three to a row.
_FONT_SIZES = {"names": 12.5, "few-names": 17}
#: The share of a map that the circles of all vehicles cover together, and the largest circle's radius.
_COVER, _LARGEST_RADIUS = 0.06, 12
#: Points of one shade within a square of this many pixels are one circle.
_CELL = 8


@dataclass(frozen=True)
class PlanMaps:
    frame: Frame

    @classmethod
    def of(cls, dataset: Dataset) -> "PlanMaps | None":
        """The maps for a dataset, or None if it has no coordinates."""
        extent = atlas.home_extent(dataset)
        return cls(Frame(dataset, extent, WIDTH, HEIGHT, _MARGIN)) if extent else None

    def definitions(self, language: str, stations: Sequence[pd.DataFrame]) -> Markup:
        """The layers that all maps reuse: land, borders and names, which avoid ``stations`` if they can."""
        frame = self.frame
        marks = np.vstack([np.empty((0, 2)), *map(frame.place_rows, stations)])
        layers = {"ground": sea_and_land(frame, [_use("lands")]), "borders": borders(frame)}
        layers |= {name: names_and_scale(frame, language, size, marks) for name, size in _FONT_SIZES.items()}
        return self.lands() + Markup().join(element("g", layer, id=name) for name, layer in layers.items())

    def lands(self) -> Markup:
        """Each land's outline, which the ground and the shading refer to."""
        lands = enumerate(self.frame.ground.lands)
        return element(
            "g", *(element("path", id=f"l{n}", d=self.frame.outline(land)) for n, land in lands), id="lands"
        )

    def shades(self, shading: Shading, plan: Plan) -> Markup:
        """Shaded municipalities under the borders or, if the network shades none, circles on its points."""
        if shading.is_washed:
            return self._wash(shading, plan) + _use("borders")
        return self._circles(shading, plan)

    def plan(self, problem: Problem, plan: Plan, stations: pd.DataFrame, most_sites: int) -> Markup:
        """A year's map: shading by share served, then earlier stations, then new ones on top.

        ``most_sites`` sets the size of the markers, so that it can be the same in all years.
        """
        shading = Shading("share_served", problem)
        if shading.is_washed:
            layers = [_use("ground")]
        else:
            lines = expressways(self.frame) if problem.network == "expressway" else Markup()
            layers = [_use("ground"), _use("borders"), lines]
        layers.append(self.shades(shading, plan))
        radius = float(np.clip(46 / np.sqrt(max(most_sites, 1)), 1.4, 3.6))
        is_new = stations["new"] > 0
        colour = colours.NETWORK_COLOURS[problem.network]
        for kind, fill in ((stations[~is_new], colours.EARLIER), (stations[is_new], colour)):
            layers.append(markers(self.frame.place_rows(kind), station_radii(kind, radius), fill))
        return Markup().join([*layers, _use("names")])

    def overloads(self, stations: pd.DataFrame) -> Markup:
        """A map of the sites that highlights overloaded ones, larger the more vehicles they turn away."""
        turned_away = stations["turned_away"].to_numpy()
        size = 2.6 + 5 * np.sqrt(turned_away / turned_away.max(initial=1))
        return self._troubled(stations, turned_away > 0, size)

    def shortfalls(self, sites: pd.DataFrame, largest_usd: float) -> Markup:
        """A map of the sites that highlights those making a loss, larger the greater the yearly loss."""
        shortfall = sites["shortfall_usd"].to_numpy()
        return self._troubled(sites, shortfall > 0, 2.2 + 3.3 * np.sqrt(shortfall / (largest_usd or 1)))

    def _troubled(self, sites: pd.DataFrame, in_trouble: np.ndarray, radius: Floats) -> Markup:
        centres = self.frame.place_rows(sites)
        coping = markers(centres[~in_trouble], radius[~in_trouble], colours.EARLIER)
        troubled = markers(centres[in_trouble], radius[in_trouble], colours.LOST)
        return _use("ground") + _use("borders") + coping + troubled + _use("few-names")

    def _wash(self, shading: Shading, plan: Plan) -> Markup:
        """Shaded municipalities, stronger with more vehicles per km², so that empty land cannot dominate."""
        towns = metrics.area_table(shading.problem, plan, "municipality")
        total, washes = towns["vehicles"].sum(), []
        for town, shade in zip(towns.itertuples(), shading.classes(towns), strict=True):
            number = self._land_numbers.get((town.region, town.municipality))
            if number is not None and shade != UNSHADED:
                opacity = min(
                    town.vehicles / total * SOLID_KM2 / self.frame.ground.lands[number].square_km, 1.0
                )
                washes.append(_use(f"l{number}", fill=SHADES[shade], opacity=float(opacity)))
        return Markup().join(washes)

    def _circles(self, shading: Shading, plan: Plan) -> Markup:
        """Shaded circles on the demand points, each with an area in proportion to its vehicles."""
        points = metrics.point_table(shading.problem, plan)
        x, y = self.frame.place_rows(points).T
        weights = points["vehicles"]
        table = pd.DataFrame({"vehicles": weights, "x": x * weights, "y": y * weights}).astype(float)
        cells = table.groupby([shading.classes(points), x // _CELL, y // _CELL]).sum().query("vehicles > 0")
        if cells.empty:
            return Markup()
        vehicles, shades = cells["vehicles"].to_numpy(), cells.index.get_level_values(0)
        centres: Floats = cells[["x", "y"]].to_numpy() / vehicles[:, None]
        unit = min(_COVER * WIDTH * HEIGHT / np.pi / vehicles.sum(), _LARGEST_RADIUS**2 / vehicles.max())
        radii = np.sqrt(unit * vehicles)
        return Markup().join(
            dots(centres[shades == shade], radii[shades == shade], colour)
            for shade, colour in enumerate(SHADES)
        )

    @cached_property
    def _land_numbers(self) -> dict[tuple[str, str], int]:
        return {(land.region, land.municipality): n for n, land in enumerate(self.frame.ground.lands)}


def _use(name: str, **style: object) -> Markup:
    return element("use", href=f"#{name}", **style)
