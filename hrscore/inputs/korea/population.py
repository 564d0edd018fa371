"""People by area: the resident register (Ministry of the Interior and Safety), or a table from KOSIS."""

import re

import numpy as np
import pandas as pd

from hrscore.core.texts import message
from hrscore.inputs.columns.mapper import Table
from hrscore.inputs.korea import population_layout as layout
from hrscore.inputs.korea.common import check_total, digits, is_total, without_code
from hrscore.inputs.korea.coverage import listed_in_part
from hrscore.inputs.korea.gazetteer import (
    find_municipalities,
    known_areas,
    read_address,
    rows_named,
    town_stem,
)
from hrscore.inputs.korea.hierarchy import Level, full_names
from hrscore.inputs.korea.provinces import find_regions
from hrscore.inputs.reading import Findings, excerpt

#: 2 digits for the province, 3 for the municipality and 5 for the area.
AREA_CODE = r"(?<!\d)\d{10}(?!\d)"
_BRANCH = "출장소"


def read_population(records: Table) -> pd.DataFrame:
    """Id, full name and population of the sub-municipal areas, with branch offices in their parents.

    The column ``in_part`` is there only where the file lacks some areas of a municipality.
    """
    rows, findings = _rows(records), records.findings
    is_town = rows["level"] == "town"
    areas, sums = rows.loc[is_town, ["id", "name", "population"]], rows[~is_town]
    if not (people := int(areas["population"].sum())):
        raise records.error("korea.no_towns")
    findings.note_names("left_out", "korea.higher_levels", sums["name"])
    # A download of one province still has the rows of the nation and of the others, which are not its total.
    reached = {find_regions(word) for name in areas["name"] for word in name.split()[:1]}
    provinces = sums[sums["level"] == "province"]
    totals = {find_regions(name): count for name, count in provinces[["name", "population"]].to_numpy()}
    if reached <= totals.keys():
        check_total(findings, [sum(totals[regions] for regions in reached)], people)
    areas = _without_branches(areas, findings)
    findings.note_names("matched", "korea.population_read", areas["name"], people=people)
    in_part = listed_in_part(areas, sums, findings)
    return areas.assign(in_part=in_part.astype(np.int64)) if in_part.any() else areas


def _rows(records: Table) -> pd.DataFrame:
    """Id, name, level and population of each place, once. Coded areas come in the order of their codes."""
    wanted, parts = layout.counted_rows(records)
    places = _places(records, continued=not wanted.all() or any(parts))
    rows = places.assign(part=parts)[wanted].assign(population=layout.people(records.select(wanted)))
    records.findings.raise_faults()
    towns, blank = rows["level"] == "town", rows["population"].isna()
    records.findings.note_names("flagged", "korea.blank_people", rows["name"][towns & blank])
    rows = rows[~blank].astype({"population": "int64"})
    repeated = rows.duplicated(["id", "level", "part"])
    records.findings.note_names("left_out", "korea.repeated_rows", rows["name"][repeated & towns])
    by_place = rows[~repeated].groupby(["id", "level"], sort=False, as_index=False)
    rows = by_place.agg({"name": "first", "population": "sum"})
    coded = rows["id"].str.contains(AREA_CODE).any()
    return rows.sort_values("id", kind="stable", ignore_index=True) if coded else rows


def _places(records: Table, continued: bool) -> pd.DataFrame:
    """Id, name and level by row. A code stands in a column of its own or beside the name, if there is one."""
    columns, areas, code = layout.place_columns(records), records.read_columns("area"), records.at.get("code")
    cells = list(zip(*map(records.text, columns), strict=True))
    joined = [" ".join(row) for row in cells]
    written = records.text(areas[0]) if len(areas) == 1 else joined
    sources = joined if code is None else list(map(digits, records.text(code)))
    codes = [match[0] if (match := re.search(AREA_CODE, source)) else "" for source in sources]
    coded, rows = any(codes), list[tuple[str, str, Level]]()
    for row, (name, level) in enumerate(full_names(cells)):
        if not any(cells[row]) and not codes[row]:
            # With one row to a place, a row with no name is the sum of those above.
            rows.append(rows[-1] if continued and rows else ("", "", "sum"))
        elif not coded:
            rows.append((_census_id(name) if level == "town" else name, name, level))
        elif level != "town" and (not codes[row] or is_total("".join(cells[row]))):
            rows.append((name, name, level))
        elif codes[row]:
            own = without_code(written[row])
            is_full = bool(find_municipalities(own)[0]) and not is_total(own.split()[-1])
            rows.append((codes[row], own if is_full else name, _level(codes[row])))
        else:
            fault = message("korea.no_code", value=excerpt(sources[row] or name))
            records.complain(row, columns[0] if code is None else code, fault)
            rows.append((name, name, "sum"))
    return pd.DataFrame(rows, columns=["id", "name", "level"], dtype="str")


def _level(code: str) -> Level:
    if code.endswith("0" * 8):
        return "province"
    return "municipality" if code.endswith("0" * 5) else "town"


def _census_id(name: str) -> str:
    """An area with no code keeps the id of the census area of its name. A new one goes by its name."""
    same = rows_named(read_address(name).town, name.split()[-1])
    return known_areas()["id"].iat[same[0]] if len(same) == 1 else name


def _without_branches(areas: pd.DataFrame, findings: Findings) -> pd.DataFrame:
    """A branch office belongs to the area that it is named after, or else to the one listed before it."""
    is_branch = areas["name"].str.endswith(_BRANCH)
    towns, merged = areas[~is_branch].copy(), []
    homes = towns["name"].map(lambda name: name.rpartition(" ")[0])
    for row, (_, name, people) in areas[is_branch].iterrows():
        nearby = towns.loc[homes.index[(homes == name.rpartition(" ")[0]) & (homes.index < row)]]
        if nearby.empty:
            towns.loc[row] = areas.loc[row]
            continue
        named = [name.split()[-1].startswith(town_stem(town.split()[-1])) for town in nearby["name"]]
        parent = (nearby[named] if any(named) else nearby).index[-1]
        towns.loc[parent, "population"] += people
        merged.append(f"{name.split()[-1]} → {towns.at[parent, 'name'].split()[-1]}")
    findings.note_names("merged", "korea.branches_merged", merged)
    return towns
