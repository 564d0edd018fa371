"""All networks of one year on one map, with insets for Seoul, Busan and Jeju: the paper's Figures 2 to 4."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from markupsafe import Markup

from hrscore.analysis import metrics
from hrscore.core.arrays import Floats
from hrscore.core.dataset import Dataset
from hrscore.core.texts import message
from hrscore.geography import atlas
from hrscore.geography.atlas import Extent
from hrscore.geography.atlas.placement import Box, text_width
from hrscore.models.coverage.problem import Problem
from hrscore.output.export.svg_ground import Frame, borders, expressways, names_and_scale, roads, sea_and_land
from hrscore.output.export.svg_shapes import FONTS, Shape, element, markers, station_radii, text
from hrscore.output.report import colours, words
from hrscore.output.report.data_notes import attribution
from hrscore.plan import Solution
from hrscore.scenario import NetworkName

WIDTH, HEIGHT = 1000, 712
#: Each network's shape and relative size, in drawing order. The hollow square fits round a circle.
_SYMBOLS: Mapping[NetworkName, tuple[Shape, float]] = {
    "bus": ("square", 1.35),
    "general": ("circle", 1),
    "expressway": ("triangle", 1.2),
    "custom": ("circle", 1),
}

_TOP, _MAP_HEIGHT, _MAP_WIDTH, _GAP = 36, 636, 690, 8
_FONT_SIZE = 12.5
_NOTE_ROW = 16
_LEGEND_WIDTH, _LEGEND_ROW = 222, 40
#: Each inset's title key, extent and height in pixels.
_INSETS = (
    ("printed.seoul", Extent(126.6, 37.3, 127.3, 37.74), 250),
    ("printed.busan", Extent(128.75, 35.0, 129.33, 35.36), 200),
    ("printed.jeju", Extent(126.12, 33.09, 127.0, 33.59), 170),
)


class _Panel(NamedTuple):
    frame: Frame
    left: float
    top: float
    #: Empty for the main map.
    title: str


def network_map(
    dataset: Dataset,
    problems: Mapping[NetworkName, Problem],
    solutions: Mapping[NetworkName, Solution],
    year: int,
    language: str = "en",
) -> str:
    """A standalone SVG of the networks that have a plan for the year. Empty for data without coordinates."""
    sheet = NetworkSheet.of(dataset, language)
    return str(sheet.figure(problems, solutions, year)) if sheet else ""


@dataclass(frozen=True)
class NetworkSheet:
    """The layout of the main map and its insets, which the figures of all years share."""

    dataset: Dataset
    language: str
    panels: tuple[_Panel, ...]

    @classmethod
    def of(cls, dataset: Dataset, language: str) -> "NetworkSheet | None":
        extent = atlas.home_extent(dataset)
        if extent is None:
            return None
        panels, top = [_Panel(Frame(dataset, extent, _MAP_WIDTH, _MAP_HEIGHT, 18), 0, _TOP, "")], _TOP
        for number, (title, area, height) in enumerate(() if dataset.is_own else _INSETS, 1):
            frame = Frame(dataset, area, WIDTH - _MAP_WIDTH - _GAP, height)
            panels.append(
                _Panel(frame, _MAP_WIDTH + _GAP, top, f"{number} {message(title).render(language)}")
            )
            top += height + _GAP
        return cls(dataset, language, tuple(panels))

    def definitions(self) -> Markup:
        """Each panel's base map, defined once for a page that draws several figures with ``reuse``."""
        grounds = (self._ground(panel.frame) for panel in self.panels)
        return Markup().join(element("g", ground, id=f"panel{n}") for n, ground in enumerate(grounds))

    def figure(
        self,
        problems: Mapping[NetworkName, Problem],
        solutions: Mapping[NetworkName, Solution],
        year: int,
        reuse: bool = False,
    ) -> Markup:
        stations = {
            network: metrics.station_table(problems[network], solution.plans, year)
            for network, solution in solutions.items()
            if year in problems[network].years
        }
        legend, legend_box = self._legend(stations)
        panels = []
        for number, panel in enumerate(self.panels):
            ground = element("use", href=f"#panel{number}") if reuse else self._ground(panel.frame)
            panels.append(self._panel(panel, ground, stations, legend_box))
        title = self._say("printed.title", year=year)
        lines = self._notes(stations)
        height = HEIGHT + _NOTE_ROW * max(len(lines) - 2, 0)  # The sheet has room for two.
        notes = (
            text(note, 2, _TOP + _MAP_HEIGHT + 17 + _NOTE_ROW * row, font_size=11.5, fill=colours.MUTED)
            for row, note in enumerate(lines)
        )
        return element(
            "svg",
            element("rect", width=WIDTH, height=height, fill="#fff"),
            text(title, 2, 24, font_size=21, font_weight=700),
            *panels,
            legend,
            *notes,
            xmlns="http://www.w3.org/2000/svg",
            class_="networks",
            viewBox=f"0 0 {WIDTH} {height}",
            width=WIDTH,
            height=height,
            role="img",
            aria_label=title,
            lang=self.language,
            font_family=FONTS,
            fill=colours.INK,
        )

    def _ground(self, frame: Frame) -> Markup:
        return sea_and_land(frame) + borders(frame) + expressways(frame)

    def _panel(
        self, panel: _Panel, ground: Markup, stations: Mapping[NetworkName, pd.DataFrame], legend: Box
    ) -> Markup:
        frame = panel.frame
        seen = {name: table[frame.view.holds(table["lon"], table["lat"])] for name, table in stations.items()}
        marks = np.vstack([np.empty((0, 2)), *map(frame.place_rows, seen.values())])
        # Markers shrink as they crowd the panel.
        radius = float(np.clip(0.12 * np.sqrt(frame.width * frame.height / max(len(marks), 1)), 2.0, 4.0))
        layers = [
            _symbols(network, frame.place_rows(seen[network]), station_radii(seen[network], radius))
            for network in _SYMBOLS
            if network in seen
        ]
        tags = [_tag(panel.title, 0, 0)] if panel.title else list(self._inset_marks(frame))
        taken = [box for _, box in tags] + ([] if panel.title else [legend])
        insets = [] if panel.title else [inset.frame.view for inset in self.panels[1:]]
        names = names_and_scale(frame, self.language, _FONT_SIZE, marks, taken, insets)
        edge = element("rect", width=frame.width, height=frame.height, fill="none", stroke=colours.COAST)
        content = (ground, *layers, *(tag for tag, _ in tags), names, edge)
        return element("svg", *content, x=panel.left, y=panel.top, width=frame.width, height=frame.height)

    def _inset_marks(self, frame: Frame) -> Iterator[tuple[Markup, Box]]:
        """A numbered outline of each inset on the main map, with the box that its number takes up."""
        for number, inset in enumerate(self.panels[1:], 1):
            west, south, east, north = inset.frame.view
            (left, top), (right, bottom) = frame.place([west, east], [north, south]).tolist()
            size = {"width": right - left, "height": bottom - top}
            outline = element("rect", x=left, y=top, **size, fill="none", stroke=colours.INK)
            tag, box = _tag(str(number), right, top - 20)
            yield outline + tag, box

    def _legend(self, stations: Mapping[NetworkName, pd.DataFrame]) -> tuple[Markup, Box]:
        """The legend, and its box in the main map's pixels.

        It lies in the sea east of Korea or, for a user's own data, beside the map.
        """
        is_korea, rows, y = len(self.panels) > 1, [], 22
        for name, table in stations.items():
            count = words.stations(int(table["stations"].sum()), self.language)
            if self.dataset.is_modelled(name):
                count = self._say("printed.modelled_count", stations=count)
            rows += [
                _symbols(name, np.array([[20, y - 5]]), 5.5),
                text(words.network_name(name, self.language), 38, y, font_size=14, font_weight=700),
                text(count, 38, y + 16, font_size=_FONT_SIZE),
            ]
            y += _LEGEND_ROW
        if is_korea:
            rows += [roads([np.array([[10, y - 4], [30, y - 4]])])]
            rows += [text(self._say("printed.expressways"), 38, y, font_size=_FONT_SIZE)]
            y += 20
        if any((table["stations"] > 1).any() for table in stations.values()):
            rows += [markers(np.array([[13, y - 4], [24, y - 4]]), np.array([3, 5.5]), colours.EARLIER)]
            rows += [text(self._say("printed.larger"), 38, y, font_size=_FONT_SIZE)]
            y += 20
        height = y - 8
        left, top = (
            (_MAP_WIDTH - _LEGEND_WIDTH - 10, _MAP_HEIGHT - height - 40)
            if is_korea
            else (_MAP_WIDTH + _GAP, 0)
        )
        card = element("rect", width=_LEGEND_WIDTH, height=height, rx=4, fill="#fff")
        legend = element("g", card, *rows, transform=f"translate({left} {top + _TOP})")
        return legend, (left, top, left + _LEGEND_WIDTH, top + height)

    def _notes(self, stations: Mapping[NetworkName, pd.DataFrame]) -> list[str]:
        is_modelled = any(map(self.dataset.is_modelled, stations))
        return [
            *([self._say("printed.modelled")] if is_modelled else []),
            map_credit(self.dataset, self.language),
            *attribution(self.dataset, stations, self.language),
        ]

    def _say(self, key: str, **values: str | int) -> str:
        return message(key, **values).render(self.language)


def map_credit(dataset: Dataset, language: str) -> str:
    """The credit line for the map's land and names."""
    keys = {"korea": "printed.korea_credit", "world": "printed.world_credit"}
    return message(keys.get(atlas.ground_kind(dataset) or "", "printed.own_credit")).render(language)


def _symbols(network: NetworkName, centres: Floats, radius: Floats | float) -> Markup:
    shape, size = _SYMBOLS[network]
    return markers(centres, radius * size, colours.NETWORK_COLOURS[network], shape)


def _tag(words: str, left: float, top: float) -> tuple[Markup, Box]:
    width, height = text_width(words, _FONT_SIZE, bold=True) + 10, 20
    plate = element("rect", x=left, y=top, width=width, height=height, fill=colours.INK)
    letters = text(words, left + 5, top + 14.5, font_size=_FONT_SIZE, font_weight=700, fill="#fff")
    return plate + letters, (left, top, left + width, top + height)
