"""The tables of costs that the Excel and CSV exports, the brief and ``hrscore costs`` share."""

from collections.abc import Mapping

import pandas as pd

from hrscore.analysis.costs import NetworkCosts, network_costs
from hrscore.core.dataset import Dataset
from hrscore.core.texts import Message
from hrscore.errors import InputError
from hrscore.output.export.tables import labelled
from hrscore.output.report.verified import VerifiedResult
from hrscore.scenario import NetworkName


def costs_of(
    verified: VerifiedResult,
) -> tuple[dict[NetworkName, NetworkCosts], dict[NetworkName, tuple[Message, ...]]]:
    """The costs of the networks that can be priced, and the reasons for the others, which still export."""
    priced, refused = {}, {}
    for network, problem in verified.problems.items():
        plans = verified.solutions[network].plans
        try:
            priced[network] = network_costs(verified.dataset, verified.scenario, problem, plans)
        except InputError as error:
            refused[network] = error.problems
    return priced, refused


def all_costs_of(verified: VerifiedResult) -> dict[NetworkName, NetworkCosts]:
    """The costs of every network. Raises InputError if any cannot be priced."""
    priced, refused = costs_of(verified)
    if refused:
        raise InputError(*(fault for faults in refused.values() for fault in faults))
    return priced


def cost_tables(verified: VerifiedResult, language: str = "en") -> dict[str, pd.DataFrame]:
    """The cost tables by name. A network that cannot be priced has only a ``note`` in ``cost_summary``."""
    priced, refused = costs_of(verified)
    summaries = {}
    for network, problem in verified.problems.items():
        costs = priced.get(network)
        table = costs.years if costs else pd.DataFrame({"year": problem.years})
        notes = costs.notes if costs else refused[network]
        summaries[network] = table.assign(note=" ".join(note.render(language) for note in notes))
    summary, last = labelled(verified.dataset, summaries.items()), ["modelled", "note"]
    tables = {"cost_summary": summary[[*summary.columns.drop(last), *last]]}
    if priced:
        tables["costs"] = site_costs(verified.dataset, priced)
        if any(any(problem.sites.regions) for problem in verified.problems.values()):
            regions = ((network, costs.regions) for network, costs in priced.items())
            tables["cost_regions"] = labelled(verified.dataset, regions)
        programmes = ((network, costs.programme) for network, costs in priced.items())
        tables["build_programme"] = labelled(verified.dataset, programmes)
    return tables


def site_costs(dataset: Dataset, priced: Mapping[NetworkName, NetworkCosts]) -> pd.DataFrame:
    return labelled(
        dataset, ((network, costs.sites.drop(columns="site")) for network, costs in priced.items())
    )
