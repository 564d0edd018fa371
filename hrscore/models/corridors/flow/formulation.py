"""The arc-cover path-cover model (Capar, Kuby, Leon and Tsai, 2013) in Pyomo.

``x[i]`` is 1 if site i gets a new station, and ``y[q]`` if trip q is served. A cover set holds the sites from
which a full tank reaches the end of one arc of a round trip. ``z[a]`` is 1 if set a has a station, so that a
set which many trips share is written once. ``y`` and ``z`` need not be declared whole.
"""

import numpy as np
import pyomo.core as pyo

from hrscore.models.corridors.flow.cover import Choice, rows_of

#: All trips together become this, because HiGHS works to tolerances.
_SCALE = 10_000


def build_model(choice: Choice, count: int | None, target: float) -> pyo.ConcreteModel:
    """The most trips for ``count`` new stations or, with None, the fewest that serve ``target`` trips.

    Both are minimised, so that a bound is always a lower one.
    """
    model = pyo.ConcreteModel()
    model.x = pyo.Var(np.unique(choice.cover.sites.indices).tolist(), domain=pyo.Binary)
    model.y = pyo.Var(range(len(choice.trips)), bounds=(0, 1))
    model.unit = float(choice.trips.sum()) / _SCALE
    weights = (choice.trips / model.unit).tolist()
    served = pyo.quicksum(weight * y for weight, y in zip(weights, model.y.values(), strict=True))
    stations = pyo.quicksum(model.x.values())
    every_arc_is_covered(model, choice)
    if count is None:
        enough_trips(model, choice, served, target)
    else:
        model.few_stations = pyo.Constraint(expr=stations <= count)
    model.goal = pyo.Objective(expr=stations if count is None else -served)
    return model


def every_arc_is_covered(model: pyo.ConcreteModel, choice: Choice) -> None:
    """y[q] <= z[a] <= sum of x[i] over the set a, for each set of trip q."""
    sets, uses = rows_of(choice.cover.sites), choice.cover.needs.sum(axis=0).tolist()
    model.z = pyo.Var([at for at, sites in enumerate(sets) if uses[at] > 1 and len(sites) > 1], bounds=(0, 1))
    model.covered = pyo.ConstraintList()
    covering = [pyo.quicksum(model.x[site] for site in sites) for sites in sets]
    for at, z in model.z.items():
        model.covered.add(z <= covering[at])
        covering[at] = z
    for y, needs in zip(model.y.values(), rows_of(choice.cover.needs), strict=True):
        for at in needs:
            model.covered.add(y <= covering[at])


def enough_trips(model: pyo.ConcreteModel, choice: Choice, served: pyo.Expression, target: float) -> None:
    """Sum of trips[q] y[q] >= the target, and y[q] = 1 for a trip that the target cannot do without.

    The sum is eased by more than HiGHS's tolerance, so that no valid plan is lost to rounding.
    """
    needed = target - choice.served_anyhow
    model.enough_trips = pyo.Constraint(expr=served >= needed / model.unit - 1e-4)
    for trip in np.flatnonzero(choice.trips > choice.trips.sum() - needed).tolist():
        model.y[trip].setlb(1)
