"""Roads with their stops, and the stops that get a station. Distances are whole metres."""

from typing import NamedTuple


class RoadStop(NamedTuple):
    id: str
    at_m: int
    #: 0 is the carriageway that runs with the metres, and 1 the one that runs against them.
    sides: frozenset[int]
    has_station: bool


class Road(NamedTuple):
    length_m: int
    is_ring: bool
    #: In the order of their metres.
    stops: tuple[RoadStop, ...]


class GapProblem(NamedTuple):
    roads: tuple[Road, ...]
    #: The longest stretch to leave with the fewest stations. None asks for the best use of ``add`` of them.
    limit_m: int | None
    add: int = 0


class GapPlan(NamedTuple):
    #: The stops that get a station.
    added: frozenset[str]
    #: The length of every stretch after that, the longest first.
    gaps_m: tuple[int, ...]
