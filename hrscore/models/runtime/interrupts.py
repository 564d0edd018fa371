"""Ctrl-C that cannot get lost.

Python raises KeyboardInterrupt in whatever code runs next. If that is a callback of a native library or a
finaliser, the exception is swallowed, and a solve that was cut short would pass for a complete one.
"""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType


@contextmanager
def watching_for_ctrl_c(hold: bool = False) -> Iterator[Callable[[], bool]]:
    """Gives a test of whether Ctrl-C was pressed. If it was, the block raises at its end in any case.

    With ``hold`` nothing is raised before then.
    """
    raised: list[BaseException] = []
    usual = signal.getsignal(signal.SIGINT)
    # Only the main thread gets signals, and a process may have chosen to ignore this one.
    if threading.current_thread() is not threading.main_thread() or not callable(usual):
        yield lambda: False
        return

    def remember(number: int, frame: FrameType | None) -> None:
        try:
            usual(number, frame)
        except BaseException as interrupt:
            raised.append(interrupt)
            if not hold:
                raise

    signal.signal(signal.SIGINT, remember)
    try:
        yield lambda: bool(raised)
    finally:
        signal.signal(signal.SIGINT, usual)
        if raised:
            raise raised[0]
