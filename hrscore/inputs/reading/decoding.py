"""Finding the encoding of a text file, or of the text in a dBase table."""

import codecs
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.reading.findings import Note, excerpt

#: UTF-32 comes first because its mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_SAMPLE = 200_000
_HANGUL = "[가-힣]"
#: Chinese in GBK can decode as CP949 into valid syllables, but not into these words.
_KOREAN_WORDS = re.compile(
    "위도|경도|주소|구분|노선|수요|차량|충전|휴게|시군구|행정|특별|광역|서울|부산|경기"
)
#: Rare in Western European text, but what other code pages' letters become in Windows-1252.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{4}|[A-Za-z][¹³¿¾¼£¥¯±][A-Za-z]|[ƒ†‡ˆ‰‹›¤¦¨¬¸×÷]")


def as_utf8(file: str, content: bytes, encoding: str | None = None) -> tuple[bytes, tuple[Note, ...]]:
    """The text in UTF-8 with no byte-order mark, and a note if its encoding had to be guessed.

    ``encoding`` is used for a file that is neither marked nor valid UTF-8.
    """
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None) or _bare_utf16(content)
    if marked:
        return _transcode(file, content, marked), ()
    if content.isascii() or _is_valid(content, "utf-8"):
        return content, ()
    if encoding:
        return _transcode(file, content, encoding), ()
    first = re.search(rb"[\x80-\xff]", content)
    start = first.start() if first else 0
    sample = content[max(start - 20, 0) : start + _SAMPLE]
    if _is_mostly_utf8(sample):
        return _transcode(file, content, "utf-8"), ()
    korean, western = sample.decode("cp949", errors="ignore"), sample.decode("cp1252", errors="ignore")
    if _looks_korean(korean) and _is_valid(content, "cp949"):
        notes = () if _KOREAN_WORDS.search(korean) else (_guessed(file, korean, "reader.korean"),)
        return _transcode(file, content, "cp949"), notes
    if not _NOT_WESTERN.search(western) and _is_valid(content, "cp1252"):
        return _transcode(file, content, "cp1252"), (_guessed(file, western, "reader.western"),)
    raise InputError(message("reader.unknown_encoding", file=file, line=content.count(b"\n", 0, start) + 1))


def encoding_of_cells(
    file: str, cells: Sequence[bytes], encoding: str | None, code_page: str
) -> tuple[str, tuple[Note, ...]]:
    """The encoding of a dBase table, from cells that are not ASCII, and a note if it had to be guessed.

    Valid UTF-8 wins. Next comes ``encoding``, with which a user corrects a wrong .cpg file, then the
    ``code_page`` that the .cpg file states, and last a guess.
    """
    if _cells_as(cells, "utf-8"):
        return "utf-8", ()
    if encoding:
        if _text_encoding(encoding) is None:
            raise InputError(message("reader.no_such_encoding", encoding=excerpt(encoding)))
        if not _cells_as(cells, encoding):
            raise InputError(message("gis.wrong_encoding", file=file, encoding=excerpt(encoding)))
        return encoding, ()
    if (stated := _named_by(code_page)) and _cells_as(cells, stated):
        return stated, ()
    if _is_mostly_utf8(b"\n".join(cells)):
        return "utf-8", ()
    if (korean := _cells_as(cells, "cp949")) and _looks_korean(korean):
        is_sure = _KOREAN_WORDS.search(korean)
        return "cp949", () if is_sure else (_guessed(file, korean, "gis.guessed_encoding", encoding="CP949"),)
    if (western := _cells_as(cells, "cp1252")) and not _NOT_WESTERN.search(western):
        return "cp1252", (_guessed(file, western, "gis.guessed_encoding", encoding="Windows-1252"),)
    raise InputError(message("gis.unknown_encoding", file=file))


def cell_text(cell: bytes, encoding: str) -> str:
    """Decode a dBase cell. dBase truncates by bytes, so an incomplete last character is dropped."""
    text = codecs.getincrementaldecoder(encoding)("replace").decode(cell, final=False)
    # GDAL adds a suffix such as _1 to truncated names that clash, right after the incomplete character.
    return re.sub(r"\ufffd(?=_\d+$)", "", text) if "\ufffd" in text else text


def _cells_as(cells: Sequence[bytes], encoding: str) -> str | None:
    """The cells decoded, one per line, or None if the encoding does not fit.

    It does not fit if over 2% of the cells are invalid, or if the valid ones all decode to plain ASCII.
    """
    try:
        texts = [cell_text(cell, encoding) for cell in cells]
    except UnicodeError:  # UTF-16 with no byte-order mark raises even with errors="replace".
        return None
    valid = [text for text in texts if "\ufffd" not in text]
    if len(valid) < 0.98 * len(texts) or all(map(str.isascii, valid)):
        return None
    return "\n".join(valid)


def _named_by(code_page: str) -> str | None:
    """The encoding that a .cpg file means by UTF-8, 949, ANSI 1252, 88591 or EUC-KR."""
    name = re.sub(r"^(ansi|oem|windows|ms|cp)[\s_-]*(?=\d)", "", code_page.strip().lower())
    if name.isdecimal():
        name = f"iso8859-{name[4:]}" if name.startswith("8859") else f"cp{name}"
    found = _text_encoding(name)
    # Korean programs say EUC-KR for CP949, which extends it.
    return "cp949" if found == "euc_kr" else found


def _text_encoding(name: str) -> str | None:
    """Python's name for a text encoding. None for an unknown name, or a codec such as hex."""
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        return None
    return codecs.lookup(name).name


def _guessed(file: str, text: str, key: str, **values: str) -> Note:
    """A note with a word by which the user can judge the guess."""
    word = re.search(r"\w*[^\x00-\x7f]\w*", text[:60])
    return Note("flagged", message(key, file=file, word=excerpt(word[0] if word else ""), **values), 0)


def _bare_utf16(content: bytes) -> str | None:
    """Recognise UTF-16 with no byte-order mark: its digits and separators have a zero in every other byte."""
    even, odd = content[0:2000:2], content[1:2000:2]
    for zeros, others, name in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 4 and others.count(0) < len(others) / 10:
            return name
    return None


def _pieces(content: bytes, encoding: str) -> Iterator[str]:
    """Decoded a piece at a time: a whole file as a Python string can take four times its size."""
    with io.TextIOWrapper(io.BytesIO(content), encoding=encoding, newline="") as text:
        yield from iter(lambda: text.read(_SAMPLE), "")


def _is_valid(content: bytes, encoding: str) -> bool:
    try:
        return all(_pieces(content, encoding))
    except UnicodeDecodeError:
        return False


def _transcode(file: str, content: bytes, encoding: str) -> bytes:
    utf8 = io.BytesIO()
    try:
        utf8.writelines(piece.encode(errors="replace") for piece in _pieces(content, encoding))
    except UnicodeError:
        name = encoding.removesuffix("-sig").upper()
        line = _first_broken_line(content, encoding)
        raise InputError(message("reader.broken_text", file=file, line=line, encoding=name)) from None
    except (LookupError, ValueError):
        raise InputError(message("reader.no_such_encoding", encoding=excerpt(encoding))) from None
    return utf8.getvalue()


def _first_broken_line(content: bytes, encoding: str) -> int:
    lines = io.TextIOWrapper(io.BytesIO(content), encoding=encoding, errors="replace")
    with suppress(UnicodeError):
        return next((number for number, line in enumerate(lines, 1) if "\ufffd" in line), 1)
    return 1


def _is_mostly_utf8(sample: bytes) -> bool:
    """Whether this is UTF-8 with a few stray bytes, which another code page would garble throughout."""
    text = sample.decode(errors="replace")
    broken = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", errors="ignore")) - broken >= max(2 * broken, 1)


def _looks_korean(text: str) -> bool:
    """Whether text that was decoded as CP949 is really Korean.

    Other code pages often decode as CP949 too, but into Hanja, rare syllables or parts of Latin words.
    """
    letters = re.findall(r"[^\W\x00-\x7f]", text)
    syllables = re.findall(_HANGUL, text)
    # EUC-KR spells out the syllables that CP949 added to it, such as 똠, in eight bytes.
    rare = {syllable for syllable in set(syllables) if len(syllable.encode("euc-kr")) > 2}
    in_latin_words = sum(
        match[0] in rare for match in re.findall(f"{_HANGUL}[a-z]|(?<=[a-z]){_HANGUL}", text)
    )
    return (
        len(syllables) >= 0.8 * len(letters)
        and len(rare) <= max(2, len(set(syllables)) / 5)
        and in_latin_words <= len(syllables) / 4
    )
