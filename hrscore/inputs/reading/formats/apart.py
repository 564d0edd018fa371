"""Running a native reader in a process of its own, so that no file can crash the app or keep its memory."""

import json
import re
from pathlib import Path
from typing import Any

from hrscore.core.system import children
from hrscore.core.texts import Message, message
from hrscore.errors import InputError
from hrscore.inputs.reading.limits import MEGABYTE

_MEMORY_BYTES = 600 * MEGABYTE
_DEADLINE_S = 120
#: The cap is on address space, of which each further thread or arena reserves tens of megabytes.
_FRUGAL = {"MALLOC_ARENA_MAX": "1", "OPENBLAS_NUM_THREADS": "1", "ARROW_DEFAULT_MEMORY_POOL": "system"}
#: How Python, Rust, calamine, C++ and GDAL report that they ran out of memory.
_OUT_OF_MEMORY = rb"MemoryError|memory allocation|Cell limit|bad_alloc|[Oo]ut of memory|[Cc]annot allocate"


def run_apart(
    script: str, *arguments: object, given: bytes, broken: Message, too_large: Message, timed: bool = True
) -> bytes:
    """Run a script of this folder with ``given`` as its input, and return what it prints.

    It raises ``too_large`` if the script runs out of memory, and ``broken`` if it fails in another way.
    Scripts are run by path, because importing this package would load far more than they need.
    """
    folder = Path(__file__).parent
    command = children.python(folder / "capped.py", _MEMORY_BYTES, folder / script, *arguments)
    child = children.run(command, given, _DEADLINE_S if timed else None, _FRUGAL)
    if re.search(_OUT_OF_MEMORY, child.stderr):
        raise InputError(too_large)
    if child.returncode:
        raise InputError(broken)
    return child.stdout


def ask_gdal(script: str, file: str, request: dict[str, Any], broken: Message, timed: bool = True) -> Any:
    """The answer of a script that reads with GDAL. ``file`` is what messages call the upload."""
    too_large, given = message("gis.too_detailed", file=file), json.dumps(request).encode()
    answer = json.loads(run_apart(script, given=given, broken=broken, too_large=too_large, timed=timed))
    if "reaches_outside" in answer:
        raise InputError(message("gis.reaches_outside", file=file))
    return answer
