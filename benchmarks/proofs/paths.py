"""The solver's paths, and how to send a tiny problem down each and see that it went."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import Any
from unittest.mock import patch

from benchmarks.proofs.problems import Shape
from hrscore.models.coverage.solver.params import DEFAULT_PARAMS, DistrictParams, MethodParams, SolverParams
from hrscore.scenario import SolverOptions


def short_rounds(method: MethodParams, cover_work: int = 10**6, window_work: int = 20_000) -> SolverParams:
    """Rounds and windows that suit a tiny problem."""
    cover, travel, ahead = DEFAULT_PARAMS.cover, DEFAULT_PARAMS.travel, DEFAULT_PARAMS.look_ahead
    windows = cover.window, travel.quick, travel.deep, ahead.window
    window, quick, deep, ahead_window = (each.replace(work_per_station=window_work) for each in windows)
    free_count = cover.free_count.replace(passes=(20, 50))
    return SolverParams(
        method=method,
        # A core so small that it often lacks the best site.
        lagrangian=DEFAULT_PARAMS.lagrangian.replace(least_core=1, core_per_station=1),
        travel_lagrangian=DEFAULT_PARAMS.travel_lagrangian.replace(least_core=1, core_per_station=1),
        cover=cover.replace(round_work=cover_work, window=window, free_count=free_count, guide_steps=30),
        travel=travel.replace(round_work=max(cover_work, 10**6), quick=quick, deep=deep),
        look_ahead=ahead.replace(round_work=max(cover_work, 10**6), window=ahead_window),
        steady=DEFAULT_PARAMS.steady.replace(round_work=10**5),
    )


NEVER_HIGHS = MethodParams(highs_at_once=-1, highs_after_search=-1)
_SEARCH = short_rounds(NEVER_HIGHS)
#: One very short round of search leaves HiGHS something to do.
_SEARCH_THEN_HIGHS = short_rounds(MethodParams(highs_at_once=-1, rounds_before_highs=1), cover_work=100_000)
#: The relaxation gets long enough to stall, and the districts are small enough to be several.
_DISTRICTS = _SEARCH.replace(
    travel=_SEARCH.travel.replace(round_work=6_000_000, district_gap=0),
    districts=DistrictParams(sizes=(2, 5)),
)

#: The function whose call shows that a step ran, by the step's name.
_STEPS = {
    "HiGHS on stations": ("hrscore.models.coverage.formulation.stages", "station_number_model"),
    "HiGHS on the backstop": ("hrscore.models.coverage.formulation.stages", "backstop_model"),
    "HiGHS on the backstop second": ("hrscore.models.coverage.formulation.stages", "backstop_second_model"),
    "HiGHS on cover": ("hrscore.models.coverage.formulation.stages", "max_cover_model"),
    "HiGHS on travel": ("hrscore.models.coverage.formulation.stages", "p_median_model"),
    "HiGHS on all years": ("hrscore.models.coverage.formulation.stages", "look_ahead_model"),
    "capped years together": ("hrscore.models.coverage.solver.multi_period.caps", "plan_capped_years"),
    "components": ("hrscore.models.coverage.solver.mip.components", "best_split"),
    "search for cover": ("hrscore.models.coverage.solver.search.cover.CoverSearch", "run_round"),
    "search for travel": ("hrscore.models.coverage.solver.search.travel.TravelSearch", "raise_bound"),
    "districts": (
        "hrscore.models.coverage.solver.bounds.districts.decomposition.Decomposition",
        "maximise_bound",
    ),
    "search over all years": (
        "hrscore.models.coverage.solver.multi_period.look_ahead_search",
        "bound_each_year",
    ),
}
_HIGHS_STAGES = ("HiGHS on stations", "HiGHS on cover", "HiGHS on travel")
_SEARCH_STAGES = ("search for cover", "search for travel")


@dataclass(frozen=True)
class Path:
    #: The steps that make up the path. A problem that is proven early needs only some.
    steps: tuple[str, ...]
    shape: Shape
    options: SolverOptions
    params: SolverParams = DEFAULT_PARAMS


_AMPLE, _BRIEF = SolverOptions(work=100), SolverOptions(work=5)
PATHS = {
    "whole": Path((*_HIGHS_STAGES, "HiGHS on the backstop"), Shape(), _AMPLE.replace(exact=True)),
    "components": Path(("components", *_HIGHS_STAGES[1:]), Shape(points=10, sites=6, islands=2), _AMPLE),
    "search_then_highs": Path((*_SEARCH_STAGES, *_HIGHS_STAGES), Shape(), _AMPLE, _SEARCH_THEN_HIGHS),
    "districts": Path(
        (*_SEARCH_STAGES, "districts"),
        Shape(points=12, sites=8, most_stations_on_a_site=1),
        _BRIEF,
        _DISTRICTS,
    ),
    "caps_whole": Path(("capped years together", "HiGHS on all years"), Shape(capped=True), _AMPLE),
    "caps_search": Path(("capped years together", *_SEARCH_STAGES), Shape(capped=True), _BRIEF, _SEARCH),
    "look_ahead_whole": Path(("HiGHS on all years",), Shape(look_ahead=True), _AMPLE),
    "look_ahead_search": Path(("search over all years",), Shape(look_ahead=True), _BRIEF, _SEARCH),
}


@contextmanager
def noting_steps() -> Iterator[set[str]]:
    """The set fills with the names of the steps that run."""
    ran: set[str] = set()

    def noting(step: str, function: Callable[..., Any]) -> Callable[..., Any]:
        def noted(*arguments: Any, **named: Any) -> Any:
            ran.add(step)
            return function(*arguments, **named)

        return noted

    with ExitStack() as stack:
        for step, (place, name) in _STEPS.items():
            owner = resolve_name(place)
            stack.enter_context(patch.object(owner, name, noting(step, getattr(owner, name))))
        yield ran
