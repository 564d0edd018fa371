"""Finding the encoding of a text file, or of the text in a dBase table."""

import codecs
import io
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.reading.findings import Note, excerpt, warning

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
#: By guessed encoding: what its text becomes in another code page. Hangul gives runs of accented letters or
#: half-width kana, signs beside letters, or Cyrillic capitals within words. An accented letter gives an
#: Asian character in a Latin word.
_GARBLED = {
    "cp949": r"[\x80-\u02ff\uff61-\uff9f]{4}|[¡-¿─-▟][^\x00-\x7f]|[^\x00-\x7f][¡-¿─-▟]|[а-џ][Ѐ-Я]",
    "cp1252": r"[A-Za-z][\u3000-\uffff]|[\u3000-\uffff][a-z]",
}
_KOREAN_PLACE = re.compile(r"[가-힣]{2}[동읍면구군시]\b")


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
    start = next(re.finditer(rb"[\x80-\xff]", content)).start()
    sample = content[max(start - 20, 0) : start + _SAMPLE]
    found, text = _guess(
        sample, lambda name: sample.decode(name, "ignore") if _is_valid(content, name) else ""
    )
    if found is None:
        line = content.count(b"\n", 0, start) + 1
        raise InputError(message("reader.unknown_encoding", file=file, line=line))
    key = "reader.korean" if found == "cp949" else "reader.western"
    is_sure = found == "utf-8" or _KOREAN_WORDS.search(text)
    return _transcode(file, content, found), () if is_sure else _guessed(file, text, key)


def encoding_of_cells(
    file: str, cells: Sequence[bytes], encoding: str | None, code_page: str
) -> tuple[str, tuple[Note, ...]]:
    """The encoding of a dBase table, from cells that are not ASCII, and a note if it had to be guessed.

    Valid UTF-8 wins. Next comes ``encoding``, with which a user corrects a wrong .cpg file, then the
    ``code_page`` that the .cpg file states, unless the text contradicts it, and last a guess.
    """
    stated = None if encoding else _named_by(code_page)
    if text := _cells_as(cells, "utf-8"):
        is_agreed = stated in (None, "utf-8")
        return "utf-8", () if is_agreed else _guessed(file, text, "gis.wrong_cpg", encoding="utf-8")
    if encoding:
        if _text_encoding(encoding) is None:
            raise InputError(message("reader.no_such_encoding", encoding=excerpt(encoding)))
        if not _cells_as(cells, encoding):
            raise InputError(message("gis.wrong_encoding", file=file, encoding=excerpt(encoding)))
        return encoding, ()
    found, text = _guess(b"\n".join(cells), lambda name: _cells_as(cells, name))
    if stated and (as_stated := _cells_as(cells, stated)):
        # A code page of single bytes decodes anything, so that it fits proves little.
        is_garbled = found in _GARBLED and re.search(_GARBLED[found], as_stated)
        is_korean = _KOREAN_WORDS.search(text) or _KOREAN_PLACE.search(text)
        if found and found != stated and (is_garbled or is_korean):
            return found, _guessed(file, text, "gis.wrong_cpg", encoding=found)
        is_odd = re.search(r"[\x80-\xff]{4}", as_stated)
        return stated, _guessed(file, as_stated, "gis.guessed_encoding", encoding=stated) if is_odd else ()
    if found is None:
        raise InputError(message("gis.unknown_encoding", file=file))
    is_sure = found == "utf-8" or _KOREAN_WORDS.search(text)
    return found, () if is_sure else _guessed(file, text, "gis.guessed_encoding", encoding=found)


def _guess(sample: bytes, read_as: Callable[[str], str]) -> tuple[str | None, str]:
    """The likely encoding, or None, and the text in it. ``read_as`` gives "" for one that does not fit."""
    text = sample.decode(errors="replace")
    broken = text.count("\ufffd")
    # Another code page would garble UTF-8 throughout, for the sake of a few stray bytes.
    if len(text) - len(text.encode("ascii", errors="ignore")) - broken >= max(2 * broken, 1):
        return "utf-8", text
    if (text := read_as("cp949")) and _looks_korean(text):
        return "cp949", text
    if (text := read_as("cp1252")) and not _NOT_WESTERN.search(text):
        return "cp1252", text
    return None, ""


def cell_text(cell: bytes, encoding: str) -> str:
    """Decode a dBase cell. dBase truncates by bytes, so an incomplete last character is dropped."""
    text = codecs.getincrementaldecoder(encoding)("replace").decode(cell, final=False)
    # GDAL adds a suffix such as _1 to truncated names that clash, right after the incomplete character.
    return re.sub(r"\ufffd(?=_\d+$)", "", text) if "\ufffd" in text else text


def _cells_as(cells: Sequence[bytes], encoding: str) -> str:
    """The cells decoded, one per line, or "" if the encoding does not fit.

    It does not fit if over 2% of the cells are invalid, or if the valid ones all decode to plain ASCII.
    """
    try:
        valid = [text for cell in cells if "\ufffd" not in (text := cell_text(cell, encoding))]
    except UnicodeError:  # UTF-16 with no byte-order mark raises even with errors="replace".
        return ""
    return "" if len(valid) < 0.98 * len(cells) or all(map(str.isascii, valid)) else "\n".join(valid)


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


def _guessed(file: str, text: str, key: str, encoding: str = "") -> tuple[Note]:
    """A warning with a word by which the user can judge the guess."""
    word = re.search(r"\w*[^\x00-\x7f]\w*", text[:60])
    name = encoding.upper().replace("CP125", "Windows-125")
    return (warning(key, file=file, word=excerpt(word[0] if word else ""), encoding=name),)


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
        name, line = encoding.removesuffix("-sig").upper(), 1
        lines = io.TextIOWrapper(io.BytesIO(content), encoding=encoding, errors="replace")
        with suppress(UnicodeError):
            line = next((number for number, text in enumerate(lines, 1) if "\ufffd" in text), 1)
        raise InputError(message("reader.broken_text", file=file, line=line, encoding=name)) from None
    except (LookupError, ValueError):
        raise InputError(message("reader.no_such_encoding", encoding=excerpt(encoding))) from None
    return utf8.getvalue()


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
