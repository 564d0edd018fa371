"""The independent check of a programme. It prices every work and computes the service again.

It shares no code with the solver: travel comes from the verifiers' own formulas, and flows from SciPy.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import compress

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_flow

from hrscore.core.arrays import Ints
from hrscore.core.travel import TRAVEL_TOLERANCE, RoadTable
from hrscore.errors import VerificationError
from hrscore.models.investment.problem import (
    BUSES,
    CARS,
    ROUNDING,
    SERVES,
    InvestmentProblem,
    Programme,
    Work,
)
from hrscore.models.ruler import Ruler
from hrscore.plan import PROOF_TOLERANCE

_LARGEST = 2**31 - 1


def verify(problem: InvestmentProblem, *programmes: Programme) -> None:
    """Raise VerificationError unless each is a valid programme with the right figures."""
    if isinstance(problem.travel, RoadTable) and problem.reach > problem.travel.complete_to * (
        1 + TRAVEL_TOLERANCE
    ):
        raise VerificationError("the reach lies beyond the range of the road table")
    network = _Network(problem)
    before = problem.kg(network.served(()))
    for programme in programmes:
        faults = list(_work_faults(problem, programme.works)) or [
            *_cost_faults(problem, programme),
            *_service_faults(problem, programme, network, before),
            *_bound_faults(problem, programme),
        ]
        if faults:
            raise VerificationError(f"the programme for {problem.year}: " + "; ".join(faults[:5]))


def _work_faults(problem: InvestmentProblem, works: Sequence[Work]) -> Iterator[str]:
    counts = Counter(work.site_id for work in works)
    yield from (f"site {site} has {count} works" for site, count in counts.items() if count > 1)
    required = compress(problem.sites.ids, problem.required)
    yield from (f"the required site {site} has no work" for site in required if site not in counts)
    for work in works:
        site = problem.sites.index.get(work.site_id)
        if site is None or not problem.allowed[site]:
            yield f"site {work.site_id} may have no work"
        elif (
            work.from_kg_per_day != problem.standing_kg[site] or work.size_kg_per_day <= work.from_kg_per_day
        ):
            yield f"site {work.site_id} does not grow from the size that stands"
        elif work.from_kg_per_day and problem.surcharge is None:
            yield f"site {work.site_id} may not be enlarged"
        elif (price := _price(problem, site, work)) is None:
            yield f"the catalogue has no such station as at site {work.site_id}"
        elif not math.isclose(work.cost_usd, price, rel_tol=1e-9, abs_tol=1e-9):
            yield f"the work at site {work.site_id} costs {price}, not {work.cost_usd}"


def _price(problem: InvestmentProblem, site: int, work: Work) -> float | None:
    """None unless a size of the catalogue gives the site this station."""
    sizes, prices, served_now = (
        problem.sizes_kg.tolist(),
        problem.prices_usd.tolist(),
        problem.standing_serves[site],
    )
    for size, price, serves in zip(sizes, prices, problem.sizes_serve.tolist(), strict=True):
        if size == work.size_kg_per_day and SERVES[work.serves] == (
            BUSES if served_now == BUSES else served_now | serves
        ):
            if work.from_kg_per_day:
                ends = [(0.0, 0.0), *zip(sizes, prices, strict=True)]
                low_kg, low_usd = max(end for end in ends if end[0] <= work.from_kg_per_day)
                high_kg, high_usd = min(end for end in ends if end[0] > work.from_kg_per_day)
                paid = low_usd + (high_usd - low_usd) * (work.from_kg_per_day - low_kg) / (high_kg - low_kg)
                price = max(price - paid, 0) * (1 + (problem.surcharge or 0))
            return price * problem.cost_factor[site]
    return None


def _cost_faults(problem: InvestmentProblem, programme: Programme) -> Iterator[str]:
    cost = math.fsum(work.cost_usd for work in programme.works)
    if cost != programme.cost_usd:
        yield "the cost is not the sum of the works'"
    if problem.budget_usd is not None and cost > problem.budget_usd * (1 + ROUNDING):
        yield "it costs more than the budget"


def _service_faults(
    problem: InvestmentProblem, programme: Programme, network: "_Network", before: float
) -> Iterator[str]:
    if programme.served_before_kg_per_day != before:
        yield f"the stations that stand serve {before} kg a day, not {programme.served_before_kg_per_day}"
    if programme.served_kg_per_day != (served := problem.kg(network.served(programme.works))):
        yield f"it serves {served} kg a day, not {programme.served_kg_per_day}"
    if not network.meets_floors(programme.works):
        yield "it misses a least share"


def _bound_faults(problem: InvestmentProblem, programme: Programme) -> Iterator[str]:
    """No bound can lie beyond a programme that exists."""
    if problem.budget_usd is None:
        gap, value = programme.cost_usd - programme.bound, programme.cost_usd
    else:
        gap, value = programme.bound - programme.served_kg_per_day, programme.served_kg_per_day
    if gap < 0:
        yield "the bound lies beyond the programme's own figure"
    if programme.optimal and gap > 1.001 * PROOF_TOLERANCE * value:
        yield "it is called optimal, but its bound leaves a gap"


class _Network:
    """Node 0 is the source and 1 the sink. The points follow, then the sites, then any that floors need."""

    def __init__(self, problem: InvestmentProblem) -> None:
        self.problem, self.ruler = problem, Ruler(problem.points, problem.sites, problem.travel)
        self.points = np.flatnonzero(problem.demand)
        self._in_reach: dict[int, Ints] = {}

    def served(self, works: Sequence[Work]) -> int:
        return self._flow(works, np.zeros(len(self.points), np.int64), [])

    def meets_floors(self, works: Sequence[Work]) -> bool:
        """Whether a flow exists that gives each region's cars and buses, and each kind, their share."""
        problem, points = self.problem, self.points
        if not (problem.car_floor or problem.bus_floor or problem.region_floor.any()):
            return True
        first = 2 + len(problem.points) + len(problem.sites)
        suppliers, arcs, node = np.zeros(len(points), np.int64), [], first + 2
        regions, demand = np.array(problem.points.regions)[points], problem.demand[points]
        for kind_node, kind, share in (
            (first, CARS, problem.car_floor),
            (first + 1, BUSES, problem.bus_floor),
        ):
            of_kind = problem.kind[points] == kind
            rest = _least(share, demand[of_kind])
            for region in set(regions[of_kind].tolist()):
                group = of_kind & (regions == region)
                least = _least(problem.region_floor[points][group].max(), demand[group])
                arcs += [(0, node, least), (kind_node, node, _LARGEST)]
                suppliers[group], node, rest = node, node + 1, rest - least
            arcs.append((0, kind_node, max(rest, 0)))
        return self._flow(works, suppliers, arcs) == sum(units for tail, _, units in arcs if tail == 0)

    def _flow(self, works: Sequence[Work], suppliers: Ints, more_arcs: list[tuple[int, int, int]]) -> int:
        problem = self.problem
        standing = np.flatnonzero(problem.standing_kg).tolist()
        stations = {site: (problem.standing_kg[site], problem.standing_serves[site]) for site in standing}
        stations |= {
            problem.sites.index[work.site_id]: (work.size_kg_per_day, SERVES[work.serves]) for work in works
        }
        arcs = [np.column_stack([suppliers, 2 + self.points, problem.demand[self.points]])]
        for site, (kg, serves) in stations.items():
            node, points = 2 + len(problem.points) + site, self._within_reach(site)
            points = points[problem.kind[points] & serves > 0]
            arcs.append(np.column_stack([2 + points, np.full(len(points), node), problem.demand[points]]))
            room = round(min(kg * problem.operation_rate / problem.unit_kg, _LARGEST)) - problem.kept[site]
            more_arcs = [*more_arcs, (node, 1, room)]
        tails, heads, units = np.vstack([*arcs, np.reshape(more_arcs, (-1, 3))]).T.astype(np.int32)
        nodes = int(max(tails.max(initial=1), heads.max(initial=1))) + 1
        return int(maximum_flow(csr_array((units, (tails, heads)), shape=(nodes, nodes)), 0, 1).flow_value)

    def _within_reach(self, site: int) -> Ints:
        if site not in self._in_reach:
            travel = self.ruler.between(self.points, np.full(len(self.points), site))
            self._in_reach[site] = self.points[travel <= self.problem.reach * (1 + TRAVEL_TOLERANCE)]
        return self._in_reach[site]


def _least(share: float, demand: Ints) -> int:
    return math.ceil(Decimal(format(share, ".12g")) * int(demand.sum()))
