"""What a cell says of a place's status: whether a station stands there, is planned, or may not be built."""

import re
from collections.abc import Sequence
from typing import Literal

from hrscore.inputs.columns.words import yes_or_no
from hrscore.inputs.reading import Records, plain

#: "usable" is open in a list of stations, but says nothing sure of a site. "" is a cell that says nothing.
Status = Literal[
    "existing", "operating", "usable", "planned", "candidate", "closed", "forbidden", "doubtful", ""
]

RUNNING = "운영|영업|가동|개소|사용|운용"
# These are for plain text.
_WORDS: dict[Status, str] = {
    "planned": "미개소|(구축|공사|건설|준비|시운전)중|(개소|구축|준공|오픈|운영)?예정|계획|plann(ed|ing)"
    "|committed|(under|in|en)construction|approved|funded|geplant|inplanung|i[nm]bau|prevue?|planifiee?"
    "|enprojet",
    "closed": "휴폐[업지]|휴지|휴업|[미비](가동|운영)|중단|중지|정지|폐[지업쇄소]|철거|취소|말소|만료"
    "|운영종료|(운영|가동)안함|closed|suspended|decommissioned|demolished|shutdown|inactive|outofservice"
    "|notoperating|retired|offline|temporarilyunavailable|geschlossen|stillgelegt|ausserbetrieb|fermee?"
    "|horsservice",
    "existing": "(existing|existante?|exists?|built|required|bestehend|bestand|vorhanden)(station|site)?"
    "|기존|기구축|구축완료",
    "operating": "정상|운영|영업|가동|운용|개업|오픈|재개|open(ed)?|active|operati(ng|onal|onnel(le)?)|online"
    "|in(operation|service|use)|inbetrieb|aktiv|geoe?ffnet|offen|en(service|exploitation)|ouverte?",
    "usable": f"정상|{RUNNING}|준공|상업|(이용|충전)?가능|available|normal",
    "candidate": "(candidate|potential|proposed|possible|new|option(al)?|chosen)(station|site)?|[kc]andidat"
    "|neu(bau)?|notbuilt|greenfield|poten[tz]iel(le?)?|moe?glich|proposee?|nouveau|nouvelle|후보(지|부지)?"
    "|신규",
    "forbidden": "forbidden|excluded|prohibited|rejected|unsuitable|notallowed|ausgeschlossen|verboten"
    "|interdite?|exclue?|제외|불가",
}
_CLOSED = _WORDS["closed"]
#: What may stand beside one of those words in a bare status.
_FILLER = (
    "현재|임시|일시|장기|잠정|영구|무기한|직권|자진|허가|등록|사업|운영|영업|충전소?|가동|상태|신고|처리|완료|부터|이후"
    "|(되었습|합|입)니다|되었음|됨|함|중|및|temporarily|permanently|currently|since"
)
_CAUSE = "고장|공사|점검|수리|보수|이전|교체|사고|노후|사정|경영|증설|철거|재개"
#: By the start of a header: ArcGIS's FacilityType, whose competitor (2) has no counterpart here, and the
#: codes of the US Alternative Fuels Data Center.
_CODES: dict[str, dict[str, Status]] = {
    "facilityty": {"0": "candidate", "1": "existing", "3": "candidate"},
    "status": {"E": "existing", "P": "planned", "T": "closed"},
}
# These are for text as it is written.
_DATE = r"((19|20)\d\d|\d\d(?=년|\.\d\d?\.\d))(\s?[년./-]\s?\d\d?(\s?[월./-]\s?\d\d?)?|\d{2,4})?\s?[년월일.]?"
#: Closed only at some times, only in part, or no longer.
_LIMITED = (
    r"매[주월일년]|정기|요일|주말|휴일|명절|설날|추석|연휴|야간|심야|점심|오[전후]|시간|\d:\d|\d\s?[시분]|호기|일부|부분"
    r"|[정후]문|출입|진입|세차|화장실|매점|해제|아님|없음|재개(?!\s?(예정|미정))|(?i:day|night|weekend|partly)"
)
#: No status is longer, and a bound keeps the patterns quick.
_LONGEST = 300
_MOST_KINDS = 12


def status_of(header: str, cell: str) -> Status:
    """Of a cell in a column of statuses. Its header says what a code, or a yes, stands for."""
    if not plain(cell):
        return ""
    header, answer = plain(header), yes_or_no(cell)
    if coded := next((codes.get(cell) for start, codes in _CODES.items() if header.startswith(start)), None):
        return coded
    if re.search(_CLOSED, header):
        if answer or re.fullmatch(_DATE, cell):
            return "closed"
        if answer is False:
            return ""
    elif answer is not None and not bare_status(cell):
        asks = re.search("여부|유무|open|active|oper", header) and header != "여부"
        # Under any other header, 0 and 1 are codes whose meaning is not given.
        if not asks and (cell.isdigit() or not re.search(RUNNING, header)):
            return "doubtful"
        return "operating" if answer else "planned" if "개소" in header else "closed"
    head, aside = _parts(cell)
    status = bare_status(head)
    if status != "planned" and re.search(f"({_CLOSED})({_FILLER}){{0,3}}$", plain(head)):
        return "doubtful" if re.search(_LIMITED, cell[:_LONGEST]) else "closed"
    is_denied = status != "planned" and re.search(_CLOSED, plain(aside)) and not re.search(_LIMITED, aside)
    return "doubtful" if is_denied or not status else status


def status_of_remark(cell: str) -> Status:
    """Only a bare status counts, perhaps with its date or its cause: 휴지, 운영 중단(설비 고장)."""
    head, aside = _parts(cell)
    if (status := bare_status(head)) == "planned":
        return status
    aside_is_cause = re.search(f"({_CAUSE})(중|예정|미정|으?로인함)?$", plain(aside))
    explained = aside_is_cause or not re.sub(f"{_CLOSED}|{_FILLER}", "", plain(aside))
    if status == "closed" and explained and not re.search(_LIMITED, aside):
        return status
    return "doubtful" if re.search(_CLOSED, plain(cell)) else ""


def bare_status(text: str) -> Status:
    """The status of a text that says nothing else, or ""."""
    for status, words in _WORDS.items():
        rest, found = re.subn(words, "", plain(text))
        if found and not re.sub(_FILLER, "", rest):
            return status
    return ""


def has_statuses(records: Records, column: int) -> bool:
    """Whether a column that is headed as a status holds one. ArcGIS's OK and a kind of facility are none."""
    cells, header = records.distinct(column)[:100], records.headers[column]
    codes = () if records.headed("facilityty.*") else ("0", "1")  # ArcGIS also writes its OK as 0.
    known = [cell for cell in cells if status_of(header, cell) != "doubtful" or cell in codes]
    return known == cells or any(len(cell) > 1 or cell in codes for cell in known)


def shows_statuses(records: Records, column: int) -> bool:
    """Whether the cells of a column with some other header say where stations stand."""
    if len(cells := records.distinct(column)) > _MOST_KINDS:
        return False
    known = [status for status in map(bare_status, cells) if status not in ("", "usable")]
    if "existing" in known:
        return 2 * len(known) >= len(cells)
    return len(set(known)) > 1 and bool({"operating", "forbidden"} & {*known}) and 2 * len(known) > len(cells)


def may_be_other_businesses(cells: Sequence[str]) -> bool:
    """Open and closed alone are also what a list of petrol stations says, and those are only candidates."""
    return {"operating"} <= {status_of("", cell) for cell in cells} <= {"operating", "closed"}


def _parts(cell: str) -> tuple[str, str]:
    """Without dates: the first phrase, and what follows it in brackets or after a comma."""
    text = re.sub(r"^\W+", "", re.sub(_DATE, " ", cell[:_LONGEST]))
    head, *aside = re.split(r"[(\[,;:]| - ", text, maxsplit=1)
    return head, "".join(aside)
