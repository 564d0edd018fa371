"""The stretches between stations on Korea's expressways, before and after the rest areas that are added."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from hrscore.core.dataset import Dataset
from hrscore.geography.expressways.layout import Expressways, expressways_of
from hrscore.geography.expressways.stops import Stop
from hrscore.models.corridors.gaps.build import build_problem
from hrscore.models.corridors.gaps.problem import GapProblem
from hrscore.models.corridors.gaps.solver import close_gaps
from hrscore.models.corridors.gaps.verify import gaps_along
from hrscore.scenario import Corridors

AS_THEY_STAND = Corridors(add_rest_areas=0)
#: In km: Korea's 2019 plan for 2030, the operator's aim, and the EU's rule. See docs/corridors.md.
PRESET_LIMITS_KM = (75, 150, 200)


class Stretch(NamedTuple):
    """Of one carriageway, in the direction of travel. None stands for an end of the section."""

    section: int
    side: int
    start: Stop | None
    end: Stop | None
    #: From the beginning of the carriageway.
    from_km: float
    km: float
    #: The stretch that it becomes if one station at its end fails. None if it ends at no station.
    km_if_end_fails: float | None
    #: Whether a station at some rest area would shorten it.
    can_shorten: bool


@dataclass(frozen=True, eq=False)
class Gaps:
    expressways: Expressways
    settings: Corridors
    #: By id.
    stops: Mapping[str, Stop]
    problem: GapProblem
    #: The rest areas that get a station, in order along the sections.
    added: tuple[Stop, ...]

    @classmethod
    def of(cls, dataset: Dataset, settings: Corridors) -> "Gaps":
        """Solved exactly, which takes milliseconds. Raises InputError unless the data is Korea's."""
        expressways = expressways_of(dataset)
        stops = {stop.id: stop for stop in expressways.stops(settings.vehicle)}
        problem = build_problem(expressways.sections, list(stops.values()), settings)
        chosen = close_gaps(problem).added
        added = [stops[stop.id] for road in problem.roads for stop in road.stops if stop.id in chosen]
        return cls(expressways, settings, stops, problem, tuple(added))

    @cached_property
    def before(self) -> list[Stretch]:
        return list(self._stretches(()))

    @cached_property
    def after(self) -> list[Stretch]:
        return list(self._stretches({stop.id for stop in self.added}))

    def over_limit(self, stretches: list[Stretch]) -> list[Stretch]:
        """The longest first."""
        return sorted(
            (each for each in stretches if each.km > self.settings.max_gap_km), key=lambda each: -each.km
        )

    @property
    def unclosable(self) -> list[Stretch]:
        """Over the limit, with no rest area on them."""
        return [each for each in self.over_limit(self.after) if not each.can_shorten]

    @cached_property
    def closed(self) -> list[Stretch]:
        """Those after the additions that are within the limit, and part of one that was over it."""
        too_long = self.over_limit(self.before)

        def is_part(part: Stretch, whole: Stretch) -> bool:
            lap = self.expressways.sections[part.section].length_km
            middle = part.from_km + part.km / 2
            return part[:2] == whole[:2] and (middle - whole.from_km) % lap < whole.km

        within = (each for each in self.after if each.km <= self.settings.max_gap_km)
        return [each for each in within if any(is_part(each, whole) for whole in too_long)]

    def _stretches(self, added: Collection[str]) -> Iterator[Stretch]:
        for section, road in enumerate(self.problem.roads):
            for side in (0, 1):
                gaps = gaps_along(road, side, added)
                for gap, following in zip(gaps, [*gaps[1:], gaps[0]], strict=True):
                    start, end = (stop and self.stops[stop.id] for stop in (gap.start, gap.end))
                    # A second station there takes over, and on a ring the only one is its own neighbour.
                    more = following.length_m if end and end.stations < 2 and following is not gap else 0
                    failed = (gap.length_m + more) / 1000 if end else None
                    if gap.length_m:
                        yield Stretch(
                            section,
                            side,
                            start,
                            end,
                            gap.from_m / 1000,
                            gap.length_m / 1000,
                            failed,
                            gap.can_shorten,
                        )


def longest(stretches: list[Stretch]) -> Stretch:
    return max(stretches, key=lambda each: each.km)


def worst_failure(stretches: list[Stretch]) -> Stretch | None:
    """The stretch that ends at the station whose failure would open the longest gap."""
    return max(
        (each for each in stretches if each.end), key=lambda each: each.km_if_end_fails or 0, default=None
    )
