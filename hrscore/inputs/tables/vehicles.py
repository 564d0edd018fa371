"""A demand table's vehicles by year, or its weights and the fleet that is shared out by them."""

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd

from hrscore.core.apportion import apportion, exact
from hrscore.core.arrays import Floats
from hrscore.core.texts import Message, message
from hrscore.errors import InputError
from hrscore.inputs.columns.mapper import Table
from hrscore.inputs.meaning.amounts import check_for_total, fleet_warnings
from hrscore.inputs.reading import Records, examples, excerpt, matches
from hrscore.inputs.tables.fields import is_vehicles, is_weight, year_of
from hrscore.inputs.tables.mapping import amounts_of
from hrscore.scenario import in_year

#: At one point in one year.
MAX_DEMAND = 1_000_000_000
MAX_WEIGHT = 1e15
#: Assumed for vehicles that come with none. It decides a station's default capacity.
DEFAULT_YEAR = 2030
_PLAUSIBLE_YEARS = range(1990, 2200)
#: A shapefile's headers end here.
_DBF_HEADER_LENGTH = 10
#: How statistics mark a cell in which nobody lives, or too few to publish.
_NOBODY = r"(?i)^(|-|–|\.+|x|n/?a|null)$"


def read_amounts(records: Table, fleet: Mapping[int, int]) -> dict[str, Floats]:
    """Each row's vehicles or weights, by field. With no fleet to share out, weights are a fault."""
    _check_years(records)
    amounts: dict[str, Floats] = {}
    for name in sorted(amounts_of(records), key=lambda name: year_of(name, "demand|weight") or 0):
        column = records.at[name]
        if is_weight(name):
            amounts[name] = _weights(records, column)
        else:
            vehicles = records.numbers(column, counts=True, low=0, high=MAX_DEMAND, unit="대")
            amounts[name] = np.nan_to_num(vehicles)
    check_for_total(records, amounts)
    are_vehicles = is_vehicles(next(iter(amounts)))
    fraction = _first_fraction(amounts) if are_vehicles else None
    if are_vehicles and not fraction:
        return {name: np.round(values) for name, values in amounts.items()}
    if not fleet:
        _ask_for_fleet(records, amounts, fraction)
    return {name.replace("demand", "weight"): values for name, values in amounts.items()}


def with_vehicles(records: Records, table: pd.DataFrame, fleet: Mapping[int, int]) -> pd.DataFrame:
    """The table with whole vehicles under ``demand_<year>``."""
    if "demand" in table:
        if not fleet:
            records.warn("tables.no_year", year=DEFAULT_YEAR, total=int(table["demand"].sum()))
        table = table.rename(columns={"demand": f"demand_{DEFAULT_YEAR}"})
    table = table.astype({name: np.int64 for name in table if year_of(name)})
    totals = fleet or {year: table[name].sum() for name in table if (year := year_of(name))}
    for text in fleet_warnings(totals):
        records.warn("meaning.in_sheet", fault=text)
    if not fleet or records.findings.faults:
        return table
    records.note("matched", "tables.fleet_shared", len(table), fleet=_fleet_text(fleet))
    return share_fleet(table, fleet)


def share_fleet(table: pd.DataFrame, fleet: Mapping[int, int]) -> pd.DataFrame:
    """The table with these years and totals, in proportion to its weights or else to its vehicles."""
    names = list(filter(is_weight, table)) or list(filter(is_vehicles, table))
    by_year = {year_of(name, "demand|weight") or 0: name for name in names}
    used = {year: in_year(by_year, year) for year in sorted(fleet)}
    if empty := [year for year, name in used.items() if fleet[year] and not table[name].any()]:
        raise InputError(message("tables.no_weights", years=examples(empty)))
    weights = {name: [exact(value) for value in table[name].tolist()] for name in set(used.values())}
    shares = {
        f"demand_{year}": np.array(apportion(fleet[year], weights[name]), np.int64)
        for year, name in used.items()
    }
    return table.drop(columns=list(filter(is_vehicles, table))).assign(**shares)


def _fleet_text(fleet: Mapping[int, float]) -> str:
    return ",".join(f"{year}={total:.0f}" for year, total in fleet.items())


def _weights(records: Records, column: int) -> Floats:
    nobody = matches(records.cells(column), _NOBODY)
    weights = np.zeros(len(records))
    weights[~nobody] = records.select(~nobody).numbers(column, counts=True, low=0, high=MAX_WEIGHT)
    header = records.headers[column]
    records.note_rows("flagged", nobody, "tables.blank_weights", count=int(nobody.sum()), column=header)
    return np.nan_to_num(weights)


def _first_fraction(amounts: Mapping[str, Floats]) -> tuple[str, int] | None:
    """Its field and its position."""
    for name, values in amounts.items():
        if (fractional := np.abs(values - np.round(values)) > 1e-6).any():
            return name, int(fractional.argmax())
    return None


def _ask_for_fleet(records: Table, amounts: Mapping[str, Floats], fraction: tuple[str, int] | None) -> None:
    cause: Message
    fleet: Mapping[int, float] = {2030: 50_000, 2040: 200_000}
    if fraction:
        column, position = records.at[fraction[0]], fraction[1]
        value = excerpt(records.text(column)[position])
        cause = message("tables.fractional", place=records.place(position, column), value=value)
        if "year" not in records.columns:
            fleet = {year_of(name) or DEFAULT_YEAR: values.sum() for name, values in amounts.items()}
    else:
        headers = examples(records.headers[records.at[name]] for name in amounts)
        cause = message("tables.only_weights", sheet=records.sheet.label, columns=headers)
    records.findings.fault(message("tables.needs_fleet", cause=cause, fleet=_fleet_text(fleet)))


def _check_years(records: Table) -> None:
    """Years that were guessed from headers. The user's own word needs no check."""
    guessed = [name for name in records.columns if year_of(name) and name not in records.chosen]
    odd = [records.headers[records.at[name]] for name in guessed if year_of(name) not in _PLAUSIBLE_YEARS]
    if cut := [each for each in odd if len(each) == _DBF_HEADER_LENGTH and re.search(r"\D2[01_]\d$", each)]:
        records.refuse("tables.cut_headers", columns=examples(odd), first=cut[0])
    elif odd:
        records.warn("tables.odd_years", columns=examples(odd))
