"""Targets that no plan can meet, refused with the reason. Nothing is called impossible without a proof."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hrscore.core.arrays import Ints
from hrscore.core.places import Places
from hrscore.core.texts import Message, message
from hrscore.errors import InfeasibleError, InputError, NoPlanFoundError
from hrscore.models.coverage.instance import Graph, Instance
from hrscore.models.coverage.problem import Problem, share_of
from hrscore.models.coverage.solver.construct.siting import Siting
from hrscore.models.flows import FlowNetwork, MaxFlow

_MOST_NAMED = 5
#: A plan past this many stations in a year is a mistake in the capacity, and would take hours.
MAX_STATIONS = 100_000
MAX_VEHICLES = 2_000_000_000


def refuse_impossible(problem: Problem, instance: Instance, year: int) -> None:
    """Raise InfeasibleError unless the year at this position has a plan when nothing is built before it."""
    if instance.total > MAX_VEHICLES:
        raise InputError(message("solve.too_many_vehicles", year=problem.years[year], limit=MAX_VEHICLES))
    if instance.target > MAX_STATIONS * instance.max_capacity:
        raise InputError(message("solve.too_many_stations", year=problem.years[year], limit=MAX_STATIONS))
    given = problem.stations[year]
    if given is None:
        reasons = [*_beyond_backstop(problem, instance.graph), *_short_of_room(problem, instance, year)]
    else:
        # An earlier given count is built in full, as far as the sites allow.
        existing = problem.existing_counts.tolist()
        added = [
            count - existing[at] for at, count in enumerate(problem.stations[:year]) if count is not None
        ]
        earlier = existing[year] + max(added, default=0)
        standing = max(int(instance.lower.sum()), min(earlier, int(problem.limits(year)[1].sum())))
        reasons = [message("solve.fewer_than_standing", given=given, standing=standing)] * (given < standing)
    if reasons:
        raise InfeasibleError(*(_in_year(problem, year, reason) for reason in reasons))


class Cap(NamedTuple):
    """A later year's given count, as it binds an earlier year."""

    #: The later year's position, and its given count.
    position: int
    given: int
    #: The planned stations that open between the two years, and take their part of the count.
    opening: int

    @property
    def stations(self) -> int:
        return self.given - self.opening


def cap_on(problem: Problem, year: int) -> Cap | None:
    """The cap on this year, from the first later year whose count is given."""
    existing = problem.existing_counts.tolist()
    later = enumerate(problem.stations[year + 1 :], year + 1)
    return next((Cap(at, n, existing[at] - existing[year]) for at, n in later if n is not None), None)


def refuse_above_cap(problem: Problem, year: int, fewest: int) -> None:
    """Raise InfeasibleError if ``fewest``, a bound whatever is built earlier, is above the year's cap."""
    if (cap := cap_on(problem, year)) and fewest > cap.stations:
        raise InfeasibleError(_about_cap(problem, year, "solve.above_cap", fewest=fewest))


def caps_clash(problem: Problem, year: int) -> InfeasibleError:
    """The error for when the years up to this one are proven to have no plan together."""
    return InfeasibleError(_about_cap(problem, year, "solve.caps_clash"))


def none_found(problem: Problem, year: int, found: int, fewest: int) -> NoPlanFoundError:
    return NoPlanFoundError(_about_cap(problem, year, "solve.none_found", found=found, fewest=fewest))


def _about_cap(problem: Problem, year: int, key: str, **values: int) -> Message:
    cap = cap_on(problem, year)
    assert cap
    reason = message(key, given=cap.given, earlier=problem.years[year], **values)
    if cap.opening:
        reason = message("solve.and_planned", reason=reason, count=cap.opening, earlier=problem.years[year])
    return _in_year(problem, cap.position, reason)


def _in_year(problem: Problem, year: int, reason: Message) -> Message:
    network = message(f"words.{problem.network}")
    return message("solve.refusal", network=network, year=problem.years[year], reason=reason)


def _beyond_backstop(problem: Problem, graph: Graph) -> Iterator[Message]:
    alone = problem.backstop_points[np.flatnonzero(np.diff(graph.backstop.indptr) == 0)]
    if len(alone):
        yield message(
            "solve.beyond_backstop", points=_named(problem.points, alone), backstop=problem.backstop
        )


def _short_of_room(problem: Problem, instance: Instance, year: int) -> Iterator[Message]:
    graph, everywhere = instance.graph, Siting(instance, instance.upper)
    in_reach = instance.demand * (np.diff(graph.reach.indptr) > 0)
    roomy = (everywhere.room >= graph.demand_near(instance.demand)).all()
    most = int(in_reach.sum()) if roomy else everywhere.served
    wanted = share_of(problem.gamma, instance.total)
    if most < wanted:
        stranded = np.flatnonzero(instance.demand > in_reach)
        causes = [message("solve.out_of_reach", points=_named(problem.points, stranded))] * bool(
            len(stranded)
        )
        causes += [message("solve.sites_full")] * bool(most < in_reach.sum())
        for cause in causes:
            yield message(
                "solve.short", most=most, total=instance.total, share=_percent(most, instance.total),
                wanted=wanted, cause=cause,
            )  # fmt: skip
    if instance.floors.any() and not everywhere.meets_floors:
        yield from _short_regions(problem, everywhere)


def _short_regions(problem: Problem, everywhere: Siting) -> Iterator[Message]:
    instance, names = everywhere.instance, np.unique(problem.points.regions)
    alone_suffices = True
    for region, floor in enumerate(instance.floors):
        demand = instance.demand * (instance.region == region)
        most = MaxFlow(FlowNetwork(demand, everywhere.room, instance.graph.pairs)).served
        if most < floor:
            alone_suffices = False
            total = int(demand.sum())
            yield message(
                "solve.floor_short", region=str(names[region]), most=most, total=total,
                share=_percent(most, total),
            )  # fmt: skip
    if alone_suffices:
        flow = everywhere.max_flow(up_to_floors=True)
        rivals = ", ".join(names[np.unique(instance.region[flow.waiting()])])
        yield message("solve.floors_compete", regions=rivals, short=int(instance.floors.sum()) - flow.served)


def _percent(part: int, whole: int) -> float:
    """Rounded down, so that the share that is named can be asked for."""
    return math.floor(10_000 * part / whole) / 100


def _named(places: Places, positions: Ints) -> Message | str:
    names = ", ".join(places.label(position) for position in positions[:_MOST_NAMED])
    more = len(positions) - _MOST_NAMED
    return message("solve.and_more", names=names, more=more) if more > 0 else names
