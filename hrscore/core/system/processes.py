"""What the worker and the compiler need of the operating system, on Windows too."""

import ctypes
import os
import sys
import weakref
from contextlib import suppress
from typing import BinaryIO

import psutil


def take_standard_input() -> BinaryIO:
    """Standard input under a descriptor of its own, with nothing left to read in its place.

    On Windows, loading numpy or scipy inspects standard input, and hangs while another thread waits on it.
    """
    taken = os.fdopen(os.dup(0), "rb")
    with open(os.devnull, "rb") as nothing:  # noqa: PTH123
        os.dup2(nothing.fileno(), 0)
    return taken


def family(pid: int) -> list[psutil.Process]:
    """A process and all that it has started, itself last. A Windows venv's python.exe is only a launcher."""
    try:
        process = psutil.Process(pid)
        return [*process.children(recursive=True), process]
    except psutil.Error:
        return []


def kill_family(pid: int) -> None:
    for process in family(pid):
        with suppress(psutil.Error):
            process.kill()


if sys.platform == "win32":
    from ctypes import wintypes

    _kernel = ctypes.WinDLL("kernel32")
    _kernel.CreateJobObjectW.restype = _kernel.OpenProcess.restype = wintypes.HANDLE
    _KILL_ON_JOB_CLOSE, _EXTENDED_LIMIT_INFORMATION, _SET_QUOTA_AND_TERMINATE = 0x2000, 9, 0x0101

    class _JobLimits(ctypes.Structure):
        """JOBOBJECT_EXTENDED_LIMIT_INFORMATION on a 64-bit system, of which only the flags are set."""

        _fields_ = (("times", ctypes.c_byte * 16), ("flags", wintypes.DWORD), ("rest", ctypes.c_byte * 124))

    class WindowsJob:
        """Windows ends the process, and what it starts from now on, when this is closed or its owner dies."""

        def __init__(self, pid: int) -> None:
            job = wintypes.HANDLE(_kernel.CreateJobObjectW(None, None))
            process = wintypes.HANDLE(_kernel.OpenProcess(_SET_QUOTA_AND_TERMINATE, False, pid))
            limits = _JobLimits(flags=_KILL_ON_JOB_CLOSE)
            # Where a policy forbids jobs these fail, and the process is left to end by itself.
            _kernel.SetInformationJobObject(
                job, _EXTENDED_LIMIT_INFORMATION, ctypes.byref(limits), ctypes.sizeof(limits)
            )
            _kernel.AssignProcessToJobObject(job, process)
            _kernel.CloseHandle(process)
            self.close = weakref.finalize(self, _kernel.CloseHandle, job)
