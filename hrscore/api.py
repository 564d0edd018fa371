"""A scenario goes in, a result comes out."""

import warnings
import weakref
from collections.abc import Iterable, Mapping
from pathlib import Path

import pandas as pd

from hrscore.analysis.corridors.gaps import AS_THEY_STAND, Gaps
from hrscore.analysis.corridors.trips import solve_trips
from hrscore.analysis.investment.answer import answer
from hrscore.core.cost_settings import CostSettings
from hrscore.core.dataset import Dataset
from hrscore.core.texts import message
from hrscore.errors import InputError, VerificationError
from hrscore.geography.cost_factors import with_known_regions
from hrscore.geography.roads.times import WITHIN_MIN, add_road_times
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.inputs.meaning.amounts import price_warnings
from hrscore.inputs.reading import Findings, Note
from hrscore.inputs.reading.limits import file_content
from hrscore.inputs.storage import folder as data_folder
from hrscore.inputs.tables.fields import ROLES, Given
from hrscore.inputs.tables.load import FilePath, read_tables
from hrscore.inputs.tables.network import read_network
from hrscore.models.coverage.demand.baseline import pinned
from hrscore.models.coverage.demand.build import fit_scenario
from hrscore.models.coverage.demand.policy import POLICY_FLEET
from hrscore.models.coverage.demand.units import reach_notes
from hrscore.models.coverage.model import COVERAGE
from hrscore.models.protocol import OnProgress
from hrscore.output.export.corridor_plan import CorridorPlan
from hrscore.output.export.gap_table import gap_table
from hrscore.output.export.programme_file import RankedProgramme
from hrscore.output.report.describe import ignored_settings
from hrscore.output.report.gap_words import gap_warnings
from hrscore.output.report.programme_notes import warnings_of
from hrscore.output.report.trip_words import trip_warnings
from hrscore.output.report.verified import VerifiedResult, result_of
from hrscore.plan import Result
from hrscore.runs.batch import solve_all
from hrscore.runs.store import Store
from hrscore.scenario import PAPER_NETWORKS, Calibration, Scenario

__all__ = [
    "add_roads",
    "build_order",
    "calibrate",
    "corridors",
    "cost_table",
    "gaps",
    "invest",
    "load_data",
    "load_network",
    "load_tables",
    "optimise",
    "station_table",
    "stay_close_to",
]

#: The datasets whose warnings have been given, so that planning on one does not repeat them.
_warned_of: weakref.WeakSet[Dataset] = weakref.WeakSet()


def load_data(folder: FilePath | None = None) -> Dataset:
    """Load a data folder: by default that in $HRSCORE_DATA, else data/local, else the bundled data.

    Each warning that was saved with it is given as a UserWarning.
    """
    dataset = data_folder.load_data(folder)
    _warn(_new_warnings(dataset))
    return dataset


def load_tables(
    demand: FilePath,
    sites: FilePath | None = None,
    travel: FilePath | None = None,
    *,
    fleet: Mapping[int, int] | None = None,
    crs: str | None = None,
    travel_unit: str | None = None,
    columns: Mapping[str, str | None] | None = None,
    encoding: str | None = None,
) -> Dataset:
    """Read a user's own tables. Raises InputError with every fault found, and warns of what is in doubt.

    ``fleet`` is the vehicles by year to share out by a column of population or weights. ``crs`` is the
    system of projected coordinates, and ``travel_unit`` the unit of the travel table. ``columns`` names
    the header of a field such as demand.lat, or leaves the field out with None.
    """
    given = Given(fleet or {}, crs, travel_unit)
    paths = dict(zip(ROLES, (demand, sites, travel), strict=True))
    dataset, notes = read_tables(paths, given, columns or {}, encoding)
    _warn([*notes, *_new_warnings(dataset)])
    return dataset


def load_network(
    links: FilePath,
    trips: FilePath | None = None,
    sites: FilePath | None = None,
    *,
    columns: Mapping[str, str | None] | None = None,
    encoding: str | None = None,
) -> Dataset:
    """Read a user's own road network, for ``corridors``. Raises InputError with every fault and its row.

    With no ``sites`` every node is one. With no ``trips`` they are modelled from the sites' weights.
    ``columns`` names the header of a field such as links.km.
    """
    paths, findings = {"links": links, "trips": trips, "sites": sites}, Findings()
    dataset = read_network(bundled_dataset(), paths, findings, columns, encoding)
    _warn([*findings.notes, *_new_warnings(dataset)])
    return dataset


def optimise(
    scenario: Scenario | None = None,
    data: Dataset | None = None,
    *,
    cache: bool = True,
    progress: OnProgress | None = None,
) -> Result:
    """Plan every year of the scenario's networks, in this process. Every plan is verified.

    The defaults are the paper's scenario and ``load_data()``. With ``cache=False`` the cache and the
    presets are neither read nor written. ``progress`` is called from time to time with the network,
    year, stage and fraction done. Raises InputError: InfeasibleError for a target that is proven
    impossible, and NoPlanFoundError if the time ends with neither a plan nor that proof.
    """
    data = data or data_folder.load_data()
    _warn(_new_warnings(data))
    scenario = fit_strictly(scenario or Scenario(), data)
    problems = COVERAGE.build(data, scenario)
    _warn(note for problem in problems.values() for note in reach_notes(problem))
    _warn(Note("flagged", text) for problem in problems.values() for text in ignored_settings(problem))
    solutions = solve_all(problems, scenario.solver, Store() if cache else None, progress=progress)
    return result_of(data, scenario, solutions)


def stay_close_to(scenario: Scenario, baseline: Result) -> Scenario:
    """The scenario with these plans pinned as its baseline, in each network that both have."""
    common = [network for network in scenario.networks if baseline.solution(network).plans]
    if not common and "custom" in {plan.network for plan in baseline.plans}:
        common = ["custom"]  # The default scenario names that network only once it has met the data.
    if not common:
        raise InputError(message("steady.no_plans", networks=", ".join(scenario.networks)))
    for network in common:
        scenario = scenario.with_network(network, stay_close_to=pinned(baseline.solution(network).plans))
    return scenario


def build_order(result: Result, data: Dataset | None = None) -> pd.DataFrame:
    """The ranked new stations of each network and year that has ``add``, as in the exports.

    ``data`` is that of the result, by default ``load_data()``.
    """
    from hrscore.output.export.tables import result_table

    verified = _verified(result, data or data_folder.load_data())
    if not verified.has_build_order:
        raise InputError(message("today.no_order"))
    return result_table(verified, "build_order")


def cost_table(
    result: Result, data: Dataset | None = None, costs: CostSettings | None = None
) -> pd.DataFrame:
    """A row for each network, year and site: its size, investment and shortfall, as ``hrscore costs`` writes.

    ``data`` is that of the result, by default ``load_data()``. ``costs`` replaces the scenario's prices.
    Raises InputError, which names the sites, if no size carries some load.
    """
    from hrscore.output.export.cost_tables import all_costs_of, site_costs

    data = data or data_folder.load_data()
    scenario = result.scenario.replace(costs=with_known_regions(costs or result.scenario.costs, data))
    _warn(Note("flagged", text) for text in price_warnings(scenario.costs))
    verified = _verified(result.replace(scenario=scenario), data)
    return site_costs(data, all_costs_of(verified))


def station_table(
    data: Dataset | None = None, scenario: Scenario | None = None, *, year: int | None = None
) -> pd.DataFrame:
    """A row for each physical station: its sales, peak wait and shortfall, as ``hrscore stations`` writes.

    The defaults are ``load_data()``, the current-policy fleet and today. Korean data with no list of stations
    gives the paper's 2022 plan as an example, with a warning. Raises InputError if no station is open.
    """
    from hrscore.analysis.stations.standing import standing_network
    from hrscore.output.export.station_table import exported_stations

    data, scenario = data or data_folder.load_data(), scenario or Scenario(fleet=POLICY_FLEET)
    _warn(_new_warnings(data))
    network = standing_network(data, scenario, year)
    _warn([Note("flagged", message("stations.example"))] * network.is_example)
    return exported_stations(network, scenario.costs)


def invest(
    scenario: Scenario | None = None,
    data: Dataset | None = None,
    *,
    cache: bool = True,
    progress: OnProgress | None = None,
) -> RankedProgramme:
    """What ``scenario.investment`` should buy, as ``hrscore invest`` writes it. The programme is verified.

    The arguments and errors are those of ``optimise``. Korean data with no list of stations builds on the
    paper's 2022 plan as an example, with a warning.
    """
    data = data or data_folder.load_data()
    scenario = scenario or Scenario()
    scenario = scenario.replace(costs=with_known_regions(scenario.costs, data))
    _warn([*_new_warnings(data), *(Note("flagged", text) for text in price_warnings(scenario.costs))])
    found = answer(data, scenario, Store() if cache else None, progress)
    _warn(Note("flagged", text) for text in warnings_of(found.appraisal))
    return RankedProgramme.of(found)


def gaps(scenario: Scenario | None = None, data: Dataset | None = None) -> pd.DataFrame:
    """A row for each stretch between stations on Korea's expressways, as ``hrscore gaps`` writes it.

    They are as they stand, unless ``scenario.corridors`` is set: then with the rest areas that it adds.
    """
    data, settings = data or data_folder.load_data(), scenario and scenario.corridors
    found = Gaps.of(data, settings or AS_THEY_STAND)
    _warn([*_new_warnings(data), *(Note("flagged", text) for text in gap_warnings(found))])
    return gap_table(found)


def corridors(
    scenario: Scenario | None = None,
    data: Dataset | None = None,
    *,
    cache: bool = True,
    progress: OnProgress | None = None,
) -> CorridorPlan:
    """The stations that make the most round trips possible, as ``hrscore corridors`` writes them. Verified.

    ``scenario.corridors`` has the range and the goal. ``data`` is from ``load_network``, or else Korea's. The
    other arguments and the errors are those of ``optimise``.
    """
    data = data or data_folder.load_data()
    found = solve_trips(data, scenario or Scenario(), Store() if cache else None, progress)
    _warn([*_new_warnings(data), *(Note("flagged", text) for text in trip_warnings(found))])
    return CorridorPlan.of(found)


def _verified(result: Result, data: Dataset) -> VerifiedResult:
    solutions = {plan.network: result.solution(plan.network) for plan in result.plans}
    try:
        return VerifiedResult.of(data, result.scenario, solutions)
    except VerificationError:
        raise InputError(message("frame.plans_do_not_fit")) from None


def add_roads(data: Dataset, roads: FilePath, within_min: float = WITHIN_MIN) -> Dataset:
    """The data with its travel routed on an OpenStreetMap .osm.pbf or .osm file, or the 표준노드링크.

    Places far from any road are named in a warning. Needs the extra ``hrscore[roads]``.
    """
    path, findings = Path(roads), Findings()
    routed = add_road_times(data, path, path.name, within_min, findings, lambda *step: None)
    _warn([*_new_warnings(data), *findings.notes])
    _warned_of.add(routed)
    return routed


def calibrate(trips: FilePath, start: Calibration | None = None) -> Calibration:
    """The constants that fit a table of trips. ``start`` gives the cities, and what is not fitted."""
    from hrscore.geography.calibration.fit import fit_trips
    from hrscore.geography.calibration.trips import read_trips

    path, findings = Path(trips), Findings()
    table = read_trips([(path.name, file_content(path))], findings)
    _warn(findings.notes)
    return fit_trips(table, start or Calibration()).calibration


def _new_warnings(dataset: Dataset) -> list[Note]:
    """The dataset's warnings the first time that they are asked for, and none after that."""
    if dataset in _warned_of:
        return []
    _warned_of.add(dataset)
    return [Note("flagged", warning) for warning in dataset.warnings]


def _warn(notes: Iterable[Note]) -> None:
    for text in dict.fromkeys(str(note.text) for note in notes if note.kind == "flagged"):
        warnings.warn(text, stacklevel=3)


def fit_strictly(scenario: Scenario, data: Dataset) -> Scenario:
    """Leave out the networks that the data lacks, but never one whose settings were changed."""
    fitted = fit_scenario(scenario, data)
    lost = [
        message("demand.no_network", network=network, known=", ".join(data.networks))
        for network, settings in scenario.networks.items()
        if network not in fitted.networks and settings != PAPER_NETWORKS.get(network)
    ]
    if lost:
        raise InputError(*lost)
    return fitted
