"""CSV that Excel opens with Hangul intact and with no cell taken for a formula."""

from collections.abc import Sequence

import pandas as pd

#: Text that already starts with an apostrophe gains one too, so that a reader can always take one off.
_FORMULA = r"^('*[=+\-@\t\r])"


def csv_bytes(table: pd.DataFrame) -> bytes:
    """UTF-8 with a byte order mark, and an apostrophe before any text that starts like a formula."""
    guarded = table.replace(_FORMULA, r"'\1", regex=True)
    return guarded.to_csv(index=False, lineterminator="\r\n").encode("utf-8-sig")


def attributed_csv(table: pd.DataFrame, credits: Sequence[str]) -> bytes:
    """CSV with any credits in a last column, ``attribution``.

    A comment line would break other programs. Only the first row is filled, as a table may have millions.
    """
    if credits and len(table):
        table = table.assign(attribution=[" ".join(credits)] + [""] * (len(table) - 1))
    return csv_bytes(table)
