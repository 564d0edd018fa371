"""The planner's own choices on a network: sites to have or avoid, station counts and hand-picked plans."""

import numpy as np

from hrscore.core.apportion import exact
from hrscore.core.arrays import Ints
from hrscore.core.places import UNLIMITED, Places
from hrscore.core.texts import Message, message
from hrscore.errors import InputError
from hrscore.models.coverage.demand.network import Network
from hrscore.models.coverage.problem import Problem
from hrscore.scenario import Candidates, NetworkSettings, in_year


def unknown_sites(sites: Places, settings: NetworkSettings) -> list[Message]:
    named = dict.fromkeys((*settings.required, *settings.forbidden, *_picked(settings)))
    return [message("demand.unknown_site", site=site) for site in named if site not in sites.index]


def _picked(settings: NetworkSettings) -> list[str]:
    return [site for added in (settings.hand_picked or {}).values() for site in added]


def station_limits(network: Network, settings: NetworkSettings, candidates: Candidates) -> tuple[Ints, Ints]:
    """The fewest and the most stations on each site, beside the planned ones.

    An existing station stays even where it is forbidden.
    """
    sites, fewest = network.sites, network.existing.copy()
    most = network.max_stations - network.planned[-1] * (network.max_stations < UNLIMITED)
    most[_left_aside(network, settings, candidates)] = 0
    most[[sites.index[site] for site in settings.forbidden]] = 0
    most = np.maximum(most, network.existing)
    required = [sites.index[site] for site in settings.required]
    fewest[required] = np.maximum(fewest[required], 1)
    closed = np.flatnonzero(fewest > most).tolist()
    if closed:
        raise InputError(*(message("settings.required_and_forbidden", site=sites.label(s)) for s in closed))
    return fewest, most


def _left_aside(network: Network, settings: NetworkSettings, candidates: Candidates) -> np.ndarray:
    """By site: whether ``candidates`` rules it out. A required or hand-picked site is never ruled out."""
    aside = np.zeros(len(network.sites), bool)
    aside[network.centres] = candidates in ("list", "gaps")
    aside[network.listed] = candidates == "centres"
    aside[[network.sites.index[site] for site in (*settings.required, *_picked(settings))]] = False
    return aside


def gap_centres(problem: Problem, settings: NetworkSettings) -> Ints:
    """The areas that have no allowed site within the backstop in the first year.

    Areas whose centre is forbidden are left out. An area's position is also that of its centre in the sites.
    """
    if problem.backstop is None:
        return np.zeros(0, np.int64)
    covered = problem.pairs_within(problem.backstop, np.flatnonzero(problem.max_stations)).point
    forbidden = [problem.sites.index[site] for site in settings.forbidden]
    return np.setdiff1d(problem.backstop_points, np.append(covered, np.array(forbidden, np.int64)))


def given_total(settings: NetworkSettings, year: int, existing: int) -> int | None:
    """The stations that a count, an addition or a budget sets for a year, its existing ones included."""
    given = in_year(settings.given, year) if settings.given else None
    if given is None:
        return None
    if not settings.budget_usd:
        return int(given) + (existing if settings.add else 0)
    affordable = exact(given) // exact(settings.station_cost_usd)
    if affordable > UNLIMITED:
        raise InputError(message("demand.budget_too_large", year=year, stations=affordable, limit=UNLIMITED))
    return existing + affordable


def hand_picked_stations(
    network: Network, settings: NetworkSettings, years: tuple[int, ...], limits: tuple[Ints, Ints]
) -> Ints | None:
    """Stations standing by year and site: the existing ones, the required ones and the picks up to then."""
    if settings.hand_picked is None:
        return None
    fewest, most = limits
    standing = np.tile(network.existing, (len(years), 1))
    for built, added in settings.hand_picked.items():
        for site, count in added.items():
            standing[np.array(years) >= built, network.sites.index[site]] += count
    standing = np.maximum(standing, fewest)
    faults = [
        message("demand.too_many_picked", site=network.sites.label(site), most=int(most[site]))
        for site in np.flatnonzero(standing[-1] > most).tolist()
    ]
    if faults:
        raise InputError(*faults)
    return standing + network.planned
