"""Demand points and candidate sites. Everything else refers to them by position, in arrays."""

from dataclasses import dataclass
from functools import cached_property

from hrscore.core.arrays import Floats

#: ``max_stations`` of a site that has no limit.
UNLIMITED = 1_000_000


@dataclass(frozen=True, eq=False)
class Places:
    """Demand points or candidate sites. An unknown text is "", an unknown coordinate NaN."""

    ids: tuple[str, ...]
    lat: Floats
    lon: Floats
    names: tuple[str, ...]
    #: Where a place has an English name beside its own.
    names_en: tuple[str, ...]
    regions: tuple[str, ...]
    municipalities: tuple[str, ...]
    municipalities_en: tuple[str, ...]
    routes: tuple[str, ...]

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def index(self) -> dict[str, int]:
        return {place: position for position, place in enumerate(self.ids)}

    def label(self, position: int) -> str:
        """A place as a message names it."""
        name, place = self.names[position], self.ids[position]
        return f"{name} ({place})" if name and name != place else place
