"""Escaping text, such as names from a user's tables, for places where Streamlit reads Markdown."""

import re

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
#: Streamlit converts icons, emoji codes, bare addresses and arrows even when they are escaped, so an
#: invisible word joiner is put inside them.
_FOUND_LATER = re.compile(r"(?<=:)(?=[^\s\d])|(?<=www)(?=\.)|(?=@)|(?<=[<-])(?=-)|(?<=-)(?=>)")
_WORD_JOINER = "\u2060"


def plain(text: object) -> str:
    """Markdown that shows the text as it is."""
    return _PUNCTUATION.sub(r"\\\g<0>", _FOUND_LATER.sub(_WORD_JOINER, str(text)))
