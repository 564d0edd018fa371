"""Which of the three tables a sheet is, by its headers and by the sheets that come with it."""

import re
from collections.abc import Sequence

from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.reading import Sheet, examples, fold
from hrscore.inputs.reading.limits import MAX_PLACES
from hrscore.inputs.tables.fields import Role, as_role
from hrscore.inputs.tables.mapping import amounts_of, map_table, missing_fields, years_of
from hrscore.inputs.tables.travel.matrix import find_matrix
from hrscore.inputs.tables.travel.rows import with_columns_by_ids

_SITES_NAME = "site|candidate|facilit|standort|후보|부지"


def guess_role(sheet: Sheet) -> Role | None:
    """The table that a sheet's own headers make it, if they are enough to tell."""
    if not missing_fields(map_table(sheet, "travel")):
        return "travel"
    demand, sites = map_table(sheet, "demand"), map_table(sheet, "sites")
    has_key = sites.columns.keys() & {"id", "name"}
    named_so = re.search(_SITES_NAME, fold(sheet.name or sheet.file))
    has_places = demand.columns.keys() & {"id", "name", "lat", "lon", "point"}
    if has_places and (years_of(demand) or (amounts_of(demand) and not named_so)):
        return "demand"
    if sites.is_located or (has_key and (named_so or sites.columns.keys() & {"existing", "max_stations"})):
        return "sites"
    return None


def guess_roles(files: Sequence[Sequence[Sheet]]) -> dict[Sheet, Role | None]:
    """For the sheets of some files that are brought together."""
    roles: dict[Sheet, Role | None] = {}
    for sheets in files:
        names = {fold(sheet.name) for sheet in sheets}
        for sheet in sheets:
            named = as_role(fold(sheet.name))
            role = named or guess_role(sheet)
            roles[sheet] = role if named or role not in names else None
    if "travel" not in roles.values() and (travel := _travel_among(roles)):
        roles[travel] = "travel"
    # Sites may well have a column such as Population. Beside vehicles by year it makes no demand table.
    demands = {sheet: map_table(sheet, "demand") for sheet, role in roles.items() if role == "demand"}
    if any(years_of(mapped) for mapped in demands.values()):
        for sheet, mapped in demands.items():
            if not years_of(mapped) and fold(sheet.name) != "demand":
                roles[sheet] = "sites" if mapped.is_located or not sheet.name else None
    if {"demand", "travel"} <= {*roles.values()} and "sites" not in roles.values():
        for sheet in (sheets[0] for sheets in files if len(sheets) == 1):
            if not roles[sheet] and not missing_fields(map_table(sheet, "sites")):
                roles[sheet] = "sites"
    return roles


def choose_sheet(sheets: Sequence[Sheet], role: Role) -> Sheet:
    """The sheet of a workbook that holds a table: by its name, else by its headers."""
    if len(sheets) == 1:
        return sheets[0]
    fitting = [sheet for sheet in sheets if fold(sheet.name) == role]
    fitting = fitting or [sheet for sheet, guess in guess_roles([sheets]).items() if guess == role]
    if len(fitting) > 1:
        names = examples(sheet.name for sheet in fitting)
        raise InputError(message("tables.two_sheets", file=sheets[0].file, role=role, sheets=names))
    return max(fitting or sheets, key=lambda sheet: (len(map_table(sheet, role).columns), len(sheet)))


def _travel_among(roles: dict[Sheet, Role | None]) -> Sheet | None:
    """A table with no headers of its own to be told by, such as a wide matrix, has the others' ids in it."""
    labels, found = {sheet: _labels(sheet) for sheet in roles}, []
    for sheet, role in roles.items():
        others = [other for other in roles if other is not sheet]
        if "demand" not in (roles[other] for other in others):
            continue
        ids = set().union(*(labels[other] for other in others))
        if matrix := find_matrix(sheet, ids):
            found += [sheet] * bool({*matrix.distinct(0)} & {*ids, "0"})
        # In a workbook, a sheet of results may well have two columns of ids and a figure.
        elif not role and not sheet.name and with_columns_by_ids(map_table(sheet, "travel"), ids, ids):
            found.append(sheet)
    return max(found, key=lambda sheet: sheet.width, default=None)


def _labels(sheet: Sheet) -> set[str]:
    mapped = map_table(sheet, "sites")
    columns = [mapped.at[name] for name in ("id", "name") if name in mapped.columns]
    cells = (sheet.column(column, mapped.rows_at[:MAX_PLACES]).to_pylist() for column in columns or [0])
    return set().union(*cells) - {""}
