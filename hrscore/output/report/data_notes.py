"""What every export says of its data: the warnings, and the sources that must be named."""

from collections.abc import Collection

import pandas as pd

from hrscore.core.dataset import Dataset
from hrscore.core.saved_texts import printable
from hrscore.core.texts import Message, message
from hrscore.scenario import NetworkName

#: A place of this ``precision`` may stand at a point of data/localities.zip.
_AT_LOCALITY = ("town", "village")
#: A cell of Korea's national grid, from 1 km to 100 m: 다사6453, 다사64a53b, 다사64ab53ba or 다사645534.
_GRID_CELL = r"[가나다라마바사][가나다라마바사아](?:\d{4}|\d{6}|(?:\d\d[ab]{1,2}){2})"


def data_warnings(dataset: Dataset, language: str = "en") -> list[str]:
    return [printable(warning.render(language)) for warning in dataset.warnings]


def attribution(dataset: Dataset, networks: Collection[NetworkName], language: str = "en") -> list[str]:
    """A sentence for each source of these networks' data that must be named wherever it is published."""
    credits = [*_road_credits(dataset, networks), *place_credits(dataset, networks)]
    return [credit.render(language) for credit in credits]


def place_credits(dataset: Dataset, networks: Collection[NetworkName]) -> list[Message]:
    """The credits for these networks' places. They follow from the tables, whichever release saved them."""
    tables = {name: table for name, table in dataset.tables.items() if _is_used(dataset, name, networks)}
    credits = []
    if any("precision" in table and table["precision"].isin(_AT_LOCALITY).any() for table in tables.values()):
        credits.append(message("export.credit_localities"))
    if "demand" in tables and _is_national_grid(tables["demand"]):
        credits.append(message("export.credit_grid"))
    return credits


def _road_credits(dataset: Dataset, networks: Collection[NetworkName]) -> list[Message]:
    if not _is_used(dataset, "road_pairs", networks):
        return []
    credit = dataset.sources["road_pairs"].note.values.get("credit")
    return [message("export.credit_roads", credit=credit)] if credit else []


def _is_used(dataset: Dataset, table: str, networks: Collection[NetworkName]) -> bool:
    return table in dataset.sources and any(name in networks for name in dataset.sources[table].networks)


def _is_national_grid(demand: pd.DataFrame) -> bool:
    """The grid's files do not name their publisher, but their ids have a form of their own."""
    return bool(demand["id"].str.fullmatch(_GRID_CELL).mean() > 0.5)
