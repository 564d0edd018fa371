"""Numbers as people write them: 1,234.5 or 1.234,5 or 1 234,5."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from hrscore.core.arrays import Floats

Mask = NDArray[np.bool_]

#: Reads as a decimal or as thousands, depending on the country.
_EITHER = r"^[+-]?[1-9]\d{0,2}[.,]\d{3}$"


def matches(texts: pa.Array, pattern: str) -> Mask:
    return pc.match_substring_regex(texts, pattern).to_numpy(zero_copy_only=False)


@dataclass(frozen=True)
class Numerals:
    """A column parsed with a decimal point and with a decimal comma. NaN where a cell does not parse."""

    with_point: Floats
    with_comma: Floats
    #: Cells such as 1.234, for which the two readings differ.
    ambiguous: Mask

    @property
    def decimal_marks(self) -> set[str]:
        """The decimal marks that are certainly in use, because some cell parses only with that mark."""
        point, comma = ~np.isnan(self.with_point), ~np.isnan(self.with_comma)
        return {mark for mark, only in ((".", point & ~comma), (",", comma & ~point)) if only.any()}

    def values(self, decimal_mark: str) -> Floats:
        first, second = self.with_point, self.with_comma
        if decimal_mark == ",":
            first, second = second, first
        return np.where(np.isnan(first), second, first)


def read_numerals(texts: pa.Array) -> Numerals:
    if not pc.all(pc.string_is_ascii(texts)).as_py():
        texts = pc.replace_substring(pc.utf8_normalize(texts, "NFKC"), "\u2212", "-")
    return Numerals(_read(texts, ".", ","), _read(texts, ",", "."), matches(texts, _EITHER))


def _read(texts: pa.Array, decimal: str, thousands: str) -> Floats:
    group = f"[{thousands} '’]"
    whole = rf"(\d+|[1-9]\d{{0,2}}({group}\d{{3}})+|[1-9]\d?({group}\d\d)+{group}\d{{3}})"
    valid = pc.match_substring_regex(
        texts, rf"^[+-]?({whole}([{decimal}]\d*)?|[{decimal}]\d+)([eE][+-]?\d+)?$"
    )
    plain = pc.if_else(valid, texts, "nan")
    for mark, replacement in ((thousands, ""), (" ", ""), ("'", ""), ("’", ""), (",", ".")):
        plain = pc.replace_substring(plain, mark, replacement)
    values = pc.cast(plain, pa.float64()).to_numpy()
    return np.where(np.isfinite(values), values, np.nan)
