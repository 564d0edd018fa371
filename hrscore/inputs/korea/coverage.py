"""Municipalities of which a population file lists only some areas. The others keep their census people."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from hrscore.inputs.korea.gazetteer import (
    Municipality,
    find_municipalities,
    known_areas,
    read_address,
    rows_named,
    rows_of,
)
from hrscore.inputs.reading import Findings

#: An area with more than this many times its census people may have taken in a neighbour.
_GROWTH = 1.25
#: A file's own total of a municipality may be off by this share with no area missing.
_ROUNDING = 0.002
#: As a share of a municipality's people, or of a file's municipalities.
_FEW = 0.2
_MOST_NAMED = 8


def listed_in_part(areas: pd.DataFrame, sums: pd.DataFrame, findings: Findings) -> pd.Series:
    """By area: whether others of its municipality are missing.

    The file's own total of the municipality decides. Without one, a census area is missing unless
    new or larger areas account for its people, as they do where areas were merged or renamed.
    """
    listed, stated = _compared(areas), _stated_totals(sums)
    in_part = pd.Series(False, index=areas.index)
    small, unequal, few_missing = [], [], []
    municipalities = listed.groupby("home")
    for home, rows in municipalities:
        people, unlisted = rows["population"].sum(), _unlisted(home, rows)["population"].sum()
        if home not in stated:
            taken_in = (rows["population"] - _GROWTH * rows["census"]).clip(lower=0).sum()
            in_part[rows.index] = lacking = 2 * taken_in < unlisted
            few_missing += [(home, rows)] if lacking and unlisted < _FEW * people else []
        elif unlisted and people < (1 - _ROUNDING) * stated[home]:
            in_part[rows.index] = True
        elif abs(people - stated[home]) > _ROUNDING * stated[home]:
            unequal.append(home[1])
        elif unlisted > 2 * people:
            small.append(home[1])
    if listed["home"][in_part].nunique() <= _FEW * len(municipalities):
        # A file that is whole nearly everywhere was not cut. It is of a year when these areas did not exist.
        for _, rows in few_missing:
            in_part[rows.index] = False
        dropped = (name for home, rows in few_missing for name in _unlisted(home, rows)["name"])
        findings.note_names("flagged", "korea.areas_dropped", dropped)
    findings.note_names("flagged", "korea.municipal_sum_differs", unequal)
    findings.note_names("flagged", "korea.far_below_census", small)
    return in_part


def unlisted_areas(areas: pd.DataFrame, findings: Findings) -> pd.DataFrame:
    """The census areas that fill the municipalities which every file lists ``in_part``."""
    kept = [known_areas().iloc[:0]]
    mostly: list[dict[str, Any]] = []
    partly: list[dict[str, Any]] = []
    for home, rows in _compared(areas).groupby("home") if "in_part" in areas else ():
        unlisted = _unlisted(home, rows)
        # Areas under new names were carved out of these, and their people must not count twice.
        missing = unlisted["population"].sum() - rows["population"][rows["row"] < 0].sum()
        if missing <= 0 or not rows["in_part"].all():
            continue
        people = (unlisted["population"] * missing / unlisted["population"].sum()).round().astype("int64")
        kept.append(unlisted.assign(population=people))
        counts = {"name": home[1], "listed": len(rows), "kept": len(unlisted), "people": int(people.sum())}
        (mostly if missing > rows["population"].sum() else partly).append(counts)
    for counts in mostly[:_MOST_NAMED]:
        findings.warn("korea.mostly_missing", counts["kept"], **counts)
    others = mostly[_MOST_NAMED:] + partly
    findings.note_names("flagged", "korea.partly_missing", (each["name"] for each in others))
    return pd.concat(kept)


def _compared(areas: pd.DataFrame) -> pd.DataFrame:
    """The areas with their ``home``, and the ``row`` and ``census`` people of a census area of that name."""
    census, found = known_areas(), {}
    homes = list(zip(census["region"], census["municipality"], strict=True))
    people = census["population"].tolist()
    for at, name in areas["name"].items():
        address = read_address(name)
        if same := rows_named(address.town, name.split()[-1]) if address.town else []:
            found[at] = (homes[same[0]], same[0], people[same[0]])
        elif address.within:
            found[at] = (homes[(address.town or address.within)[0]], -1, 0)
    return areas.join(pd.DataFrame(found.values(), list(found), ["home", "row", "census"]), how="inner")


def _unlisted(home: Municipality, rows: pd.DataFrame) -> pd.DataFrame:
    return known_areas().iloc[sorted(set(rows_of([home])) - set(rows["row"]))]


def _stated_totals(sums: pd.DataFrame) -> Mapping[Municipality, int]:
    """Only of rows that are a whole municipality of 2020: 부천시 원미구 and 검단구 are parts of one."""
    stated = {}
    for name, people in zip(sums["name"], sums["population"], strict=True):
        homes, rest = find_municipalities(name)
        if len(homes) == 1 and not rest and name.split()[-1][:2] == homes[0][1].split()[-1][:2]:
            stated[homes[0]] = people
    return stated
