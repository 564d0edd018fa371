"""Whether the places of a list are open, by its status columns and by remarks that are only a status."""

import re
from dataclasses import replace
from functools import cache, partial

import pandas as pd

from hrscore.inputs.columns import headers
from hrscore.inputs.columns.mapper import Field, Table
from hrscore.inputs.columns.rows import warn_of_unread
from hrscore.inputs.columns.status import RUNNING, Status, status_of, status_of_remark
from hrscore.inputs.reading import excerpt

_ASKED = "open|active|operating|operational|closed"
_STATUS = replace(
    headers.STATUS,
    example="운영상태",
    headers=(
        f"(충전소|현재|상세)?({RUNNING})?(상태|현황)(구분)?명?|({RUNNING})?여부|({RUNNING})유무",
        "(휴폐업|휴폐지|휴업|휴지|폐업|폐지|폐쇄)(여부|유무|구분)|(폐업|폐지|폐쇄)(일|일자|연도|년도)",
    ),
    fallback=(headers.STATUS.headers[1], f"statuscode|currentstatus|operyn|(is)?({_ASKED})"),
    # In a list of stations, words that are not understood only cast doubt, and no guess closes one.
    fits=None,
    shows=None,
    hint="상태|sta?tus|sttus|^(use|del).*yn$|(휴업|휴지)(시작|기간)",
    several=True,
)
_REMARKS = Field(
    "remarks", "비고", ("비고|(특이|공지|안내|참고)(사항)?|메모",), ("notes?|remark|comments?",), several=True
)
FIELDS = (_STATUS, _REMARKS)
_OPEN = {"existing", "operating", "usable"}


def states(table: Table, names: pd.Series) -> pd.Series:
    """For the rows of ``names``: operating, closed or planned. One in doubt is operating, with a warning."""
    listed = [
        (texts, list(map(cache(partial(status_of, table.headers[column])), texts)))
        for column, texts in zip(table.read_columns("status"), table.all_texts("status"), strict=False)
    ]
    remarks = table.all_texts("remarks")
    remarks.append([re.sub(r"^(상업|자가|연구)용\W*", "", use) for use in table.texts("use")])
    remarked = [(texts, list(map(cache(status_of_remark), texts))) for texts in remarks]
    found, doubts = {}, []
    for row, name in zip(names.index, names, strict=True):
        found[row] = _weighed({said[row] for _, said in listed}, {said[row] for _, said in remarked})
        if found[row] == "doubtful":
            cell = next(texts[row] for texts, said in listed + remarked if said[row] not in ("", *_OPEN))
            doubts.append(f"{excerpt(name, 20)} ({cell})")
    result = pd.Series(found, index=names.index, dtype="str").replace("doubtful", "operating")
    table.findings.note_names("left_out", "korea.closed_stations", names[result == "closed"])
    table.findings.note_names("flagged", "korea.doubtful_status", doubts)
    for column in table.spare:
        if "closed" in map(status_of_remark, table.distinct(column)):
            warn_of_unread(table, column, _STATUS)
    return result


def _weighed(statuses: set[Status], remarks: set[Status]) -> Status:
    """A status column has the last word. A remark that contradicts it only casts doubt."""
    said = statuses if statuses & _OPEN else statuses | remarks
    if "closed" in said or "planned" in said:
        return "closed" if "closed" in said else "planned"
    return "doubtful" if statuses - {"", *_OPEN} or remarks & {"closed", "doubtful"} else "operating"
