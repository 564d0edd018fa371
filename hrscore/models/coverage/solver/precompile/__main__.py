"""The compiling process. Where there is room, a second one compiles half of the kernels."""

import gc
import os
import sys
import threading
from contextlib import suppress
from typing import BinaryIO

from hrscore.core.system.memory import spare_memory_mb
from hrscore.core.system.processes import take_standard_input
from hrscore.models.coverage.solver.precompile.compiler import COMPILER
from hrscore.models.runtime.rounds import cores

#: A compiler takes 300 MB, which a small host cannot spare twice.
_ROOMY_MB = 3000


def _end_with_parent(pipe: BinaryIO) -> None:
    os.read(pipe.fileno(), 1)
    os._exit(0)


def main() -> None:
    roomy = sys.platform == "linux" and cores() > 1 and spare_memory_mb() > _ROOMY_MB
    partner = os.fork() if roomy and COMPILER.folder() and not COMPILER.is_done() else None
    if "--child" in sys.argv:
        threading.Thread(target=_end_with_parent, args=(take_standard_input(),), daemon=True).start()
        if hasattr(os, "nice"):
            os.nice(5)
    from hrscore.models.coverage.solver.precompile import warm_up

    # The compiler makes millions of small objects, and the default collector keeps walking them.
    gc.set_threshold(50_000, 20, 100)
    if partner is not None:
        # Errors can be ignored here: the full run below meets them again and handles them.
        with suppress(Exception):
            (warm_up.run_cover if partner else warm_up.run_travel)()
        if not partner:
            os._exit(0)
        os.waitpid(partner, 0)
    COMPILER.finish_here()


if __name__ == "__main__":
    main()
