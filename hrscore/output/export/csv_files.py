"""The paper's plans as CSV files."""

import pandas as pd

from hrscore.core.dataset import Dataset
from hrscore.core.system.files import zipped
from hrscore.geography.cost_factors import site_factors
from hrscore.output.export.cost_tables import cost_tables
from hrscore.output.export.csv_text import attributed_csv, csv_bytes
from hrscore.output.export.notes import source_rows
from hrscore.output.export.own_tables import own_tables
from hrscore.output.export.tables import result_tables
from hrscore.output.report.data_notes import attribution, data_warnings
from hrscore.output.report.describe import settings_in_words
from hrscore.output.report.verified import VerifiedResult


def result_csv(table: pd.DataFrame, dataset: Dataset) -> bytes:
    """A table with a column ``network`` as a file by itself, which names the sources of those networks."""
    return attributed_csv(table, attribution(dataset, set(table["network"])))


def csv_files(verified: VerifiedResult) -> dict[str, bytes]:
    """The results, settings, sources and warnings, and for each network the tables that load again."""
    tables = result_tables(verified) | cost_tables(verified)
    tables["settings"] = pd.DataFrame(settings_in_words(verified.scenario, verified.problems, "en"))
    sources = source_rows(verified.dataset, verified.problems, "en")
    tables["sources"] = pd.DataFrame(sources, columns=["subject", "note"])
    if warnings := data_warnings(verified.dataset):
        tables["warnings"] = pd.DataFrame({"warning": warnings})
    factors = site_factors(verified.dataset)
    for network, problem in verified.problems.items():
        plans = verified.solutions[network].plans
        for name, table in own_tables(problem, plans, factors).items():
            tables[f"{network}/{name}"] = table.assign(modelled=verified.dataset.is_modelled(network))
    return {f"{name}.csv": csv_bytes(table) for name, table in tables.items()}


def csv_archive(verified: VerifiedResult) -> bytes:
    return zipped(csv_files(verified))
