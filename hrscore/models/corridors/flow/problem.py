"""A road network with its trips and a vehicle's range, and the stations that answer it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
from scipy.sparse import csr_array

from hrscore.core.arrays import Floats, Ints, content_hash
from hrscore.core.formatting import short_number
from hrscore.core.frozen import Frozen
from hrscore.core.texts import Message, message

#: Lengths are whole millimetres, so that their sums are exact and paths of equal length really tie.
MM_PER_KM = 1_000_000
#: A share of all trips that counts as nothing when trips are compared with a target or a bound.
TOLERANCE = 1e-9


class YearPlan(Frozen):
    #: None where the trips are not by year.
    year: int | None
    #: The nodes that have a station, with those that exist and those of earlier years.
    stations: tuple[str, ...]
    served: float
    total: float
    #: The trips that a station at every site would serve.
    possible: float
    #: Given the earlier years: the most trips that the count can serve, or the fewest stations for γ.
    bound: float
    #: Whether the bound proves that no plan is better.
    optimal: bool


class Stretch(Frozen):
    """A part of some round trips with no site on it: longer than the range, or else the whole trip."""

    from_node: str
    to_node: str
    #: The end of the trip, if the vehicle turns there on the way from the one to the other.
    turn: str | None
    km: float
    #: The trips of the last year that it is the longest such stretch of.
    trips: float


class FlowPlan(Frozen):
    plans: tuple[YearPlan, ...]
    #: Those that stop the most trips.
    stretches: tuple[Stretch, ...] = ()
    seconds: float = 0.0
    cut_short: bool = False


@dataclass(frozen=True, eq=False)
class FlowProblem:
    """Nodes are referred to by their position in ``nodes``."""

    network: ClassVar[str] = "corridors"
    solution_type: ClassVar[type[FlowPlan]] = FlowPlan

    nodes: tuple[str, ...]
    #: By node: as messages call it, whether it may have a station, and whether it has one.
    names: tuple[str, ...]
    is_site: np.ndarray
    existing: np.ndarray
    #: By one-way link. No two have the same ends, and a two-way road is two of them.
    tail: Ints
    head: Ints
    length_mm: Floats
    #: By pair of nodes. There is a way out and a way back between each.
    origin: Ints
    destination: Ints
    #: By year and pair.
    trips: Floats
    range_mm: float

    years: tuple[int | None, ...]
    #: By year: the most stations, existing ones included, or else the share of trips to serve. One is empty.
    stations: tuple[int, ...]
    gamma: tuple[float, ...]

    @cached_property
    def fingerprint(self) -> str:
        return content_hash(self)

    @property
    def size(self) -> int:
        return len(self.origin) * int(self.is_site.sum())

    @cached_property
    def graph(self) -> csr_array:
        """The links' lengths by tail and head. A stored 0 is a link of no length."""
        return csr_array((self.length_mm, (self.tail, self.head)), shape=(len(self.nodes),) * 2)

    @cached_property
    def is_two_way(self) -> bool:
        """Whether every link can be driven both ways at one length. A trip then returns the way it came."""
        out, back = np.lexsort((self.head, self.tail)), np.lexsort((self.tail, self.head))
        pairs = (self.tail, self.head), (self.head, self.tail), (self.length_mm, self.length_mm)
        return all(np.array_equal(one[out], other[back]) for one, other in pairs)


def stretch_in_words(
    problem: FlowProblem, stretch: Stretch, names: Mapping[str, object] | None = None
) -> Message:
    """``names`` are by node, in place of the problem's own."""
    names = names or dict(zip(problem.nodes, problem.names, strict=True))
    if not problem.is_site[problem.nodes.index(stretch.from_node)]:
        return message(
            "corridors.passes_no_site", start=names[stretch.from_node], end=names[stretch.turn or ""]
        )
    return message(
        "corridors.stretch" if stretch.turn is None else "corridors.stretch_with_turn",
        start=names[stretch.from_node],
        end=names[stretch.to_node],
        turn=names.get(stretch.turn or "", ""),
        km=short_number(stretch.km, 3),
        range=short_number(problem.range_mm / MM_PER_KM, 3),
    )
