"""The best programme so far and the best bound, which every method of the solver reads and improves."""

import math
from typing import NamedTuple

import numpy as np

from hrscore.models.investment.instance import NONE, Choice, Instance
from hrscore.models.investment.problem import Programme
from hrscore.models.investment.service import Service
from hrscore.models.investment.verify import verify
from hrscore.models.runtime.budget import Meter
from hrscore.plan import PROOF_TOLERANCE

#: Units of counted work for one maximum flow, and for each of its arcs.
_FLOW_WORK, _ARC_WORK = 4e-5, 1.2e-8


class Score(NamedTuple):
    #: The units by which the floors are missed.
    short: int
    served: int
    cost: float


class State:
    """The objective is to be maximised: the units served for a budget, or for γ the cost, negated."""

    def __init__(self, instance: Instance, meter: Meter) -> None:
        self.instance, self.meter = instance, meter
        self.for_gamma = math.isinf(instance.budget)
        self.before = self.service(instance.standing).served
        #: None until a valid programme is known.
        self.best: Choice | None = None
        self.score = Score(instance.floors.total, 0, math.inf)
        self.bound = 0.0 if self.for_gamma else float(instance.demand.sum())
        self._required = np.flatnonzero(instance.problem.required)

    def service(self, choice: Choice, of_floors: bool = False) -> Service:
        service = Service(self.instance, choice, self.instance.floors if of_floors else None)
        self.meter.charge(_FLOW_WORK + _ARC_WORK * service.arcs)
        return service

    def short(self, choice: Choice) -> int:
        wanted = self.instance.floors.total
        return wanted and wanted - self.service(choice, of_floors=True).served

    def scored(self, choice: Choice) -> Score:
        return Score(self.short(choice), self.service(choice).served, self.instance.cost(choice))

    def is_valid(self, choice: Choice, score: Score) -> bool:
        has_required = (choice[self._required] != self.instance.standing[self._required]).all()
        return not score.short and score.cost <= self.instance.budget and bool(has_required)

    def offer(self, choice: Choice, score: Score | None = None) -> None:
        """Keep the choice if it is valid and better. Of two that serve alike, the cheaper is better."""
        score = score or self.scored(choice)
        if self.is_valid(choice, score) and (self.best is None or self._key(score) > self._key(self.score)):
            self.best, self.score = choice, score

    def prove(self, bound: float) -> None:
        """Note a limit on the objective. It gets some slack for rounding, and units are whole."""
        bound += 1e-9 * abs(bound)
        self.bound = min(self.bound, bound if self.for_gamma else math.floor(bound))

    def prove_simply(self) -> None:
        """A first bound: no work gains more than it can sell, as if works could be bought in fractions.

        Nor is a point served that no affordable option reaches.
        """
        instance, options = self.instance, self.instance.options
        affordable, sold = options.cost <= instance.budget, np.minimum(options.room, instance.in_reach)
        works = np.flatnonzero(affordable & (options.size != NONE) & (sold > 0))
        works = works[np.argsort(options.cost[works] / sold[works])]
        cost, gain = (np.append(0, each[works].cumsum()) for each in (options.cost, sold))
        if self.for_gamma:
            self.prove(-float(np.interp(self.short(instance.standing), gain, cost)))
            return
        reached = instance.reached_by @ np.bincount(options.row, affordable, instance.reach.shape[0]) > 0
        self.prove(min(instance.demand[reached].sum(), self.before + np.interp(instance.budget, cost, gain)))

    @property
    def objective(self) -> float:
        return self._key(self.score)[0]

    @property
    def is_proven(self) -> bool:
        return self.best is not None and self.bound - self.objective <= PROOF_TOLERANCE * abs(self.objective)

    def programme(self) -> Programme:
        assert self.best is not None
        instance, kg, bound = self.instance, self.instance.problem.kg, max(self.bound, self.objective)
        return Programme(
            works=tuple(map(instance.as_work, instance.works(self.best).tolist())),
            cost_usd=self.score.cost,
            served_before_kg_per_day=kg(self.before),
            served_kg_per_day=kg(self.score.served),
            bound=abs(bound) if self.for_gamma else kg(bound),
            optimal=self.is_proven,
        )

    def verified(self) -> Programme:
        verify(self.instance.problem, programme := self.programme())
        return programme.replace(seconds=round(self.meter.seconds, 3))

    def _key(self, score: Score) -> tuple[float, float]:
        return (-score.cost, score.served) if self.for_gamma else (score.served, -score.cost)
