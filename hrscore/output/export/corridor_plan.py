"""A flow-refueling plan as other programs get it: from the API, as corridors.json and as CSV."""

from collections.abc import Mapping
from typing import Final, Literal, Self

import pandas as pd

from hrscore.analysis.corridors.trips import Trips
from hrscore.core.frozen import Frozen
from hrscore.geography.expressways.layout import expressways_of
from hrscore.models.corridors.flow.problem import Stretch, YearPlan
from hrscore.models.corridors.flow.solver import CORRIDORS_VERSION
from hrscore.output.report import trip_words
from hrscore.output.report.data_notes import data_warnings
from hrscore.output.report.gap_words import sides_served
from hrscore.output.report.verified import versions
from hrscore.scenario import Scenario

CORRIDORS_KIND: Final = "hrscore-corridors"


class CorridorStation(Frozen):
    id: str
    name: str
    existing: bool
    #: Of a new station: the year in which it is added, and that year's number from 1.
    year: int | None
    step: int | None
    #: On Korea's expressways: its route and direction, and its place.
    road: str
    lat: float | None
    lon: float | None


class CorridorPlan(YearPlan):
    """The content of corridors.json. The fields of a ``YearPlan`` are those of its last year."""

    kind: Literal["hrscore-corridors"] = CORRIDORS_KIND
    format: Literal[1] = 1
    years: tuple[YearPlan, ...]
    sites: tuple[CorridorStation, ...]
    stretches: tuple[Stretch, ...]
    range_km: float
    #: Whether the trips come from the gravity model, and whether the rest areas are the bundled ones.
    modelled_trips: bool
    modelled_sites: bool
    #: In English.
    summary: tuple[str, ...]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    seconds: float
    cut_short: bool
    scenario: Scenario
    versions: Mapping[str, str]

    @classmethod
    def of(cls, trips: Trips) -> Self:
        solution, road = trips.solution, trips.road and expressways_of(trips.dataset)
        sites = [
            CorridorStation(
                id=node,
                name=name.ko,
                existing=at is None,
                year=None if at is None else solution.plans[at].year,
                step=None if at is None else at + 1,
                road=sides_served(road, stop).render("ko") if road and stop else "",
                lat=stop and stop.lat,
                lon=stop and stop.lon,
            )
            for node, name, at, stop in trips.stations
        ]
        summary = [
            " ".join(text.render() for text in (trip_words.headline(trips, at), *trip_words.proof(trips, at)))
            for at in range(len(solution.plans))
        ]
        return cls(
            **dict(solution.plans[-1]),
            years=solution.plans,
            sites=sites,
            stretches=solution.stretches,
            range_km=trips.settings.range_in_use_km,
            modelled_trips=trips.is_modelled,
            modelled_sites=bool(road and road.is_modelled),
            summary=summary,
            assumptions=[text.render() for text in trip_words.assumptions(trips)],
            warnings=[
                *(text.render() for text in trip_words.trip_warnings(trips)),
                *data_warnings(trips.dataset),
            ],
            seconds=solution.seconds,
            cut_short=solution.cut_short,
            scenario=trips.scenario.with_corridors(question="trips"),
            versions={**versions(), "solver": CORRIDORS_VERSION},
        )

    def table(self) -> pd.DataFrame:
        """A row for each station."""
        table = pd.DataFrame([dict(site) for site in self.sites], columns=list(CorridorStation.model_fields))
        labels = {"modelled_trips": self.modelled_trips, "modelled_sites": self.modelled_sites}
        return table.astype({"year": "Int64", "step": "Int64", "lat": float, "lon": float}).assign(**labels)

    def to_json(self) -> str:
        return self.model_dump_json(indent=1)
