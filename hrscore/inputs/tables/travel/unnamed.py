"""A table of trips under headers that say nothing, such as Var1, Var2 and value, is told by its cells."""

from collections.abc import Set
from dataclasses import replace

from hrscore.inputs.columns.mapper import Table
from hrscore.inputs.tables.mapping import missing_fields

_MOST_COLUMNS = 20


def with_columns_by_ids(mapped: Table, points: Set[str], sites: Set[str]) -> Table | None:
    """Each end is the first spare column that holds only its ids, and the cost is the one column left."""
    found = dict(mapped.columns)
    taken = {column for columns in found.values() for column in columns}
    spare = [column for column, header in enumerate(mapped.headers[:_MOST_COLUMNS]) if header]
    spare = [column for column in spare if column not in taken]
    for name, ids in (("demand_id", points), ("site_id", sites)):
        fitting = (column for column in spare if set(mapped.distinct(column) or [""]) <= ids)
        if name not in found and (column := next(fitting, None)) is not None:
            found[name] = [column]
            spare.remove(column)
    if len(spare) == 1:
        found.setdefault("cost", spare)
    completed = replace(mapped, columns=found)
    return None if missing_fields(completed) else completed
