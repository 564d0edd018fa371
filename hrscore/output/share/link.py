"""A scenario as the query parameters of a URL.

A link holds every value, defaults included, so it means the same after a default has changed.
"""

import base64
import re
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from pydantic_core import from_json

from hrscore.core.dataset import Dataset
from hrscore.core.texts import Message, message
from hrscore.errors import InputError
from hrscore.output.share.fit import fit_to_data
from hrscore.output.share.salvage import salvage
from hrscore.scenario import Scenario

LINK_FORMAT = 1
#: The format, the scenario and a short hash of the data.
LINK_KEYS = ("v", "s", "d")
MAX_UNPACKED_KB = 256
MAX_FAULTS = 20
_HASH_DIGITS = 10
#: A preset dictionary for zlib, which keeps links short. It is a part of format 1 and must never
#: change, even if the defaults that it was taken from do.
_DICTIONARY = Path(__file__).with_name("link1.dictionary").read_bytes()


@dataclass(frozen=True)
class Link:
    scenario: Scenario
    #: Each value that could not be used, and whether the link was made on other data.
    faults: tuple[Message, ...]


def encode_link(scenario: Scenario, dataset: Dataset) -> dict[str, str]:
    return {
        "v": str(LINK_FORMAT),
        "s": pack(scenario.canonical().encode()),
        "d": dataset.fingerprint[:_HASH_DIGITS],
    }


def fits_a_link(scenario: Scenario) -> bool:
    return len(scenario.canonical()) <= MAX_UNPACKED_KB * 1000


def decode_link(params: Mapping[str, str], dataset: Dataset) -> Link | None:
    """The link's scenario, as far as it can be used on this data, or None if the parameters hold no link.

    Raises InputError if none of it can be used.
    """
    if not any(key in params for key in LINK_KEYS):
        return None
    _check_format(params.get("v", ""))
    try:
        content = from_json(_unpack(params.get("s", "")))
    except InputError:
        raise
    except (ValueError, zlib.error):
        raise InputError(message("link.damaged")) from None
    if not isinstance(content, dict):
        raise InputError(message("link.damaged"))

    scenario, faults = salvage(content)
    scenario, misfits = fit_to_data(scenario, dataset)
    faults += misfits
    if len(faults) > MAX_FAULTS:
        faults[MAX_FAULTS:] = [message("link.more", count=len(faults) - MAX_FAULTS)]
    # Compare by prefix: a link that lost its last characters was not made on other data.
    if not dataset.fingerprint.startswith(params.get("d", "")):
        faults.insert(0, message("link.other_data"))
    return Link(scenario, tuple(faults))


def pack(content: bytes) -> str:
    packer = zlib.compressobj(9, zdict=_DICTIONARY)
    return base64.urlsafe_b64encode(packer.compress(content) + packer.flush()).decode().rstrip("=")


def _unpack(text: str) -> bytes:
    unpacker = zlib.decompressobj(zdict=_DICTIONARY)
    limit = MAX_UNPACKED_KB * 1000
    content = unpacker.decompress(base64.urlsafe_b64decode(text + "=="), limit + 1)
    if len(content) > limit:
        raise InputError(message("link.too_large", limit=MAX_UNPACKED_KB))
    if not unpacker.eof:
        raise InputError(message("link.damaged"))
    return content


def _check_format(found: str) -> None:
    if not re.fullmatch("[1-9][0-9]{0,5}", found):
        raise InputError(message("link.damaged"))
    if int(found) > LINK_FORMAT:
        raise InputError(message("link.newer", found=int(found), known=LINK_FORMAT))
