"""The expressways on a map, with their stations and any stretches that are too long."""

from collections.abc import Sequence

from hrscore.analysis.corridors.gaps import Stretch
from hrscore.geography.expressways.layout import Expressways
from hrscore.geography.expressways.stops import Stop
from hrscore.output.report.colours import CLOSED, INK, LOST, NETWORK_COLOURS, NEW
from hrscore.output.report.gap_words import sides_served
from hrscore.ui.maps.drawing import legend, show_map
from hrscore.ui.maps.framing import Focus
from hrscore.ui.maps.layers import dots, lines
from hrscore.ui.state import Context

_MAP_PX = 380
_ROAD = NETWORK_COLOURS["expressway"]


def show_road_map(
    context: Context,
    expressways: Expressways,
    existing: Sequence[Stop],
    added: Sequence[Stop],
    too_long: Sequence[Stretch] = (),
    closed: Sequence[Stretch] = (),
    around: Focus | None = None,
) -> None:
    t, sections = context.t, expressways.sections
    roads = [section.course(0, section.length_km) for section in sections]
    layers = [lines("roads", roads, colour=_ROAD)]
    entries: list[tuple[str, ...]] = [(_ROAD, t("corridors.legend_road"), "line")]
    for name, stretches, colour in (("closed", closed, CLOSED), ("too_long_map", too_long, LOST)):
        courses = [sections[each.section].course(*_km_posts(expressways, each)) for each in stretches]
        layers.append(lines(name, courses, colour=colour, width=4))
        entries += [(colour, t(f"corridors.legend_{name}"), "line")] * bool(stretches)
    for name, stops, colour, radius in (("existing", existing, INK, 3.5), ("added", added, NEW, 5.5)):
        tips = [
            f"{stop.name.say(context.language)}\n{sides_served(expressways, stop).render(context.language)}"
            for stop in stops
        ]
        places = [stop.lat for stop in stops], [stop.lon for stop in stops]
        layers.append(dots(name, *places, colour=colour, radius=radius, tips=tips))
        entries += [(colour, t(f"corridors.legend_{name}"))] * bool(stops)
    show_map(context, layers, key="corridors-map", around=around, dataset=context.dataset, height=_MAP_PX)
    legend(entries)


def _km_posts(expressways: Expressways, stretch: Stretch) -> tuple[float, float]:
    """The lower and the higher. On a ring the higher may be in the next lap."""
    length = expressways.sections[stretch.section].length_km
    start = length - stretch.from_km - stretch.km if stretch.side else stretch.from_km
    start = max(start, 0) if start > -0.01 else start + length
    return start, start + stretch.km
