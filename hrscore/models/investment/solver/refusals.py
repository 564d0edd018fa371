"""Proofs that no programme exists, each with a message that says what would be possible."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hrscore.core.formatting import percent, short_number
from hrscore.core.texts import Message, message
from hrscore.errors import InfeasibleError
from hrscore.models.investment.instance import Floors, Instance
from hrscore.models.investment.service import Service
from hrscore.models.investment.solver.greedy import with_required

_KINDS = ("invest.kind_cars", "invest.kind_buses")
_MOST_LISTED = 6


def with_amounts(key: str, **usd: float) -> Message:
    """A message with amounts in dollars. Each is a number too, for showing it in another currency."""
    texts = {name: message("words.in_usd", amount=short_number(amount)) for name, amount in usd.items()}
    return message(key, **texts, **{f"{name}_usd": amount for name, amount in usd.items()})


def check_required(instance: Instance) -> None:
    least = instance.cost(with_required(instance, instance.standing))
    if least > instance.budget:
        raise InfeasibleError(with_amounts("invest.required_cost", least=least))


def check_floors(instance: Instance) -> None:
    """Raises InfeasibleError if the floors are missed even with the largest work at every site."""
    floors, options = instance.floors, instance.options
    if not floors.total:
        return
    # One station a site, with the most room of its options and every kind that any of them serves.
    room, serves = np.zeros((2, len(instance.standing)), np.int64)
    np.maximum.at(room, options.site, options.room)
    np.maximum.at(serves, options.site, options.serves)
    relaxed = replace(instance, options=options._replace(room=room[options.site]))
    everything = instance.with_options(
        instance.standing, np.flatnonzero(options.serves == serves[options.site])
    )

    def most(wanted: Floors) -> int:
        return Service(relaxed, everything, wanted).served

    if most(floors) == floors.total:
        return
    faults: list[Message] = []
    for name, alone, demand in _each_floor(instance):
        if len(faults) < _MOST_LISTED and (served := most(alone)) < alone.total:
            share = 1000 * served // demand / 1000
            rest = percent(1000 * (demand - served) // demand / 1000)
            faults.append(message("invest.out_of_reach", vehicles=name, share=percent(share), rest=rest))
    raise InfeasibleError(*faults or [message("invest.floors_clash")])


def _each_floor(instance: Instance) -> Iterator[tuple[Message, Floors, int]]:
    """Whom each floor is for, that floor with no other, and their demand."""
    floors, problem = instance.floors, instance.problem
    by_group = np.bincount(floors.group, instance.demand).astype(np.int64)
    for kind in np.flatnonzero(floors.beyond_groups).tolist():
        alone = floors._replace(by_group=0 * floors.by_group, by_kind=floors.by_kind * (np.arange(2) == kind))
        yield message(_KINDS[kind]), alone, int(by_group[floors.kind == kind].sum())
    for group in np.flatnonzero(floors.by_group).tolist():
        kind, least = floors.kind[group], floors.by_group[group]
        alone = floors._replace(
            by_group=least * (np.arange(len(by_group)) == group), by_kind=least * (np.arange(2) == kind)
        )
        region = problem.points.regions[np.flatnonzero(problem.demand)[floors.group == group][0]]
        yield (
            message("invest.kind_in", kind=message(_KINDS[kind]), region=region),
            alone,
            int(by_group[group]),
        )
