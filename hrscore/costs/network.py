"""All the cost tables of one network. The page, the command and the exports read these and no others."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from hrscore import metrics
from hrscore.costs.backstop import BackstopSites, backstop_sites
from hrscore.costs.ledger import site_ledger, totals
from hrscore.costs.loads import SiteLoads
from hrscore.costs.programme import Programme, build_programme
from hrscore.dataset import Dataset
from hrscore.plan import Plan
from hrscore.problem import Problem
from hrscore.scenario import Scenario
from hrscore.texts import Message, message

WORK_KEYS = ["year", "region", "work", "from_kg_per_day", "size_kg_per_day"]


@dataclass(frozen=True, eq=False)
class NetworkCosts:
    #: By year, with the paper's flat price and the backstop's part beside it.
    years: pd.DataFrame
    #: By year and site.
    sites: pd.DataFrame
    #: By ``WORK_KEYS``. A ``work`` is "new" or "enlarged".
    programme: pd.DataFrame
    #: To be shown with the figures.
    notes: tuple[Message, ...]

    @property
    def regions(self) -> pd.DataFrame:
        return totals(self.sites)


def network_costs(
    dataset: Dataset, scenario: Scenario, problem: Problem, plans: Sequence[Plan]
) -> NetworkCosts:
    """Raises InputError, which names the sites, if no size carries some load."""
    loads = SiteLoads.of(problem, plans)
    programme = build_programme(dataset, scenario, problem, loads)
    sites = site_ledger(problem, programme, scenario.costs).assign(for_backstop=False)
    backstops = [backstop_sites(dataset, problem, loads, position) for position in range(len(plans))]
    for year, backstop in zip(problem.years, backstops, strict=True):
        if backstop:
            sites.loc[(sites["year"] == year) & sites["site"].isin(backstop.site), "for_backstop"] = True
    flat = metrics.investment(problem, plans, scenario.networks[problem.network].station_cost_usd)
    years = totals(sites, problem.years).assign(
        flat_cumulative_usd=flat["cumulative_usd"], **_backstop_columns(problem, sites, backstops)
    )
    notes = [message("costs.in_groups", count=programme.sized_in_groups)] if programme.sized_in_groups else []
    return NetworkCosts(years, sites, _by_region(problem, programme), tuple(notes))


def _backstop_columns(
    problem: Problem, sites: pd.DataFrame, backstops: Sequence[BackstopSites | None]
) -> dict[str, pd.Series]:
    """Empty where no backstop shaped the plan."""
    part = totals(sites[sites["for_backstop"]], problem.years)
    absent = [backstop is None for backstop in backstops]
    costs = {"stations": "Int64", "cumulative_usd": "float64", "subsidy_usd": "float64"}
    return {f"backstop_{name}": part[name].astype(kind).mask(absent) for name, kind in costs.items()} | {
        f"backstop_{name}": pd.Series([each and getattr(each, name) for each in backstops], dtype="Int64")
        for name in ("points", "vehicles", "residents")
    }


def _by_region(problem: Problem, programme: Programme) -> pd.DataFrame:
    works = programme.works
    named = works.assign(
        year=np.array(problem.years)[works["period"]],
        region=np.array(problem.sites.regions, object)[programme.loads.site[works["column"]]],
        work=np.where(works["from_kg_per_day"] == 0, "new", "enlarged"),
    )
    return sum_works(named, WORK_KEYS)


def sum_works(works: pd.DataFrame, keys: Sequence[str]) -> pd.DataFrame:
    """The stations and the investment of a programme by some of its keys, new stations first."""
    table = works.groupby(list(keys))[["stations", "investment_usd"]].sum().reset_index()
    return table.sort_values(list(keys), ascending=[key != "work" for key in keys], ignore_index=True)
