"""Fit the calibrated model's constants to trips, and cross-validate them by leaving regions out."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from hrscore.core.arrays import Floats
from hrscore.core.texts import Message, message
from hrscore.errors import InputError
from hrscore.geography.calibration.cities import in_cities, region_key
from hrscore.scenario import Calibration, Scenario

#: Only trips that the paper's model puts within this are fitted. Longer ones take expressways, at another
#: pace, and no refueling trip is so long.
LONGEST_MIN = 30
#: The fewest trips that a constant is fitted to.
FEWEST_TRIPS = 10
#: The loss is linear, not quadratic, beyond this relative error, so that outliers do not pull the fit.
_ROBUST_FROM = 0.1
#: More regions than this are left out several at a time.
_MOST_FOLDS = 20
_PAPER = Scenario()


@dataclass(frozen=True, eq=False)
class Fit:
    calibration: Calibration
    #: The trips that were fitted, with each one's relative error: on the ``straight`` line, with the
    #: ``fitted`` constants, and with those fitted while its region was ``left_out`` (NaN if none could be).
    trips: pd.DataFrame
    #: The constants that had too few trips, and keep their value.
    kept: tuple[str, ...]

    def report(self) -> list[Message]:
        straight, fitted, left_out = (self.trips[name] for name in ("straight", "fitted", "left_out"))
        lines = [
            message(
                "travel.fitted",
                count=len(self.trips),
                cities=int(self.trips["city"].sum()),
                longest=LONGEST_MIN,
            ),
            message("travel.validated", error=left_out.median(), straight=straight[left_out.notna()].median())
            if left_out.notna().any()
            else message("travel.not_validated", error=fitted.median(), straight=straight.median()),
        ]
        return lines + [
            message("travel.kept", setting=message(f"names.{name}"), fewest=FEWEST_TRIPS)
            for name in self.kept
        ]


def fit_trips(trips: pd.DataFrame, start: Calibration) -> Fit:
    """Fit the constants to the trips.

    ``start`` says which regions are cities, and supplies any constant that has too few trips.
    """
    trips = trips.assign(region=trips["region"].map(region_key), city=in_cities(trips["region"], start))
    speeds = trips["region"].map(dict(_PAPER.speeds_kmh)).fillna(_PAPER.default_speed_kmh)
    straight_min = 60 * trips["km"] / speeds
    trips = trips.assign(straight=(straight_min / trips["minutes"] - 1).abs())[straight_min <= LONGEST_MIN]
    constants = _constants(trips)
    if not constants:
        raise InputError(
            message("travel.few_trips", count=len(trips), longest=LONGEST_MIN, fewest=FEWEST_TRIPS)
        )
    detours = (trips["road_km"] / trips["km"])[trips["km"] > 0].dropna()
    if len(detours) >= FEWEST_TRIPS:
        constants["detour"] = round(float(detours.median()), 2)
    try:
        calibration = start.replace(**constants)
    except InputError as error:
        raise InputError(message("travel.implausible_fit"), *error.problems) from None
    folds = pd.Series(pd.factorize(trips["region"])[0] % _MOST_FOLDS, trips.index)
    trips = trips.assign(fitted=_errors(trips, calibration), left_out=left_out_errors(trips, folds, start))
    return Fit(calibration, trips, tuple(name for name in dict(start) if name not in {*constants, "cities"}))


def left_out_errors(trips: pd.DataFrame, folds: pd.Series, start: Calibration) -> pd.Series:
    """Each trip's relative error with constants fitted to the other folds.

    ``trips`` is as in ``Fit.trips``. The error is NaN where the other folds have too few trips of the same
    kind, city or other.
    """
    errors = pd.Series(np.nan, trips.index)
    for fold, held in trips.groupby(folds):
        constants = _constants(trips[folds != fold])
        held = held[np.where(held["city"], "city_min_per_km" in constants, "other_min_per_km" in constants)]
        errors[held.index] = _errors(held, start.model_copy(update=constants))
    return errors


def _constants(trips: pd.DataFrame) -> dict[str, float]:
    """The fixed time and the paces that have enough trips, by robust least squares on log(model / trip)."""
    kinds = {"city_min_per_km": trips["city"].to_numpy(), "other_min_per_km": ~trips["city"].to_numpy()}
    kinds = {name: among for name, among in kinds.items() if among.sum() >= FEWEST_TRIPS}
    if not kinds:
        return {}
    used = np.any(list(kinds.values()), axis=0)
    terms = np.column_stack([np.ones(len(trips)), *(trips["km"] * among for among in kinds.values())])[used]
    minutes = trips["minutes"].to_numpy()[used]
    found = least_squares(
        lambda values: np.log(terms @ values / minutes),
        np.ones(terms.shape[1]),
        bounds=(1e-6, np.inf),
        loss="soft_l1",
        f_scale=_ROBUST_FROM,
    )
    return dict(zip(("fixed_min", *kinds), found.x.round(2).tolist(), strict=True))


def _errors(trips: pd.DataFrame, calibration: Calibration) -> Floats:
    pace = np.where(trips["city"], calibration.city_min_per_km, calibration.other_min_per_km)
    return ((calibration.fixed_min + pace * trips["km"]) / trips["minutes"] - 1).abs().to_numpy()
