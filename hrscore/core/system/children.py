"""Starting a child process. The worker, the compiler, the file readers and the router all start here."""

import os
import signal
import subprocess
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from subprocess import DEVNULL, PIPE
from typing import Any

from hrscore.core.system import processes
from hrscore.core.system.paths import child_search_path

__all__ = ["DEVNULL", "PIPE", "Guarded", "Process", "python", "run", "start"]

Process = subprocess.Popen[bytes]
#: Kills its process group when its input closes, as it does however the parent ends.
_GUARD_COMMAND = ("/bin/sh", "-c", "trap '' HUP; read line; kill -s KILL 0")


def python(*arguments: object) -> tuple[str, ...]:
    """A command for this Python. -P keeps files in the working directory from shadowing its imports."""
    return sys.executable, "-P", *map(str, arguments)


def start(command: Sequence[str], variables: Mapping[str, str] = {}, **options: Any) -> Process:
    """A child that can import this hrscore, and whose standard input is a pipe from this process.

    ``variables`` are added to the environment, and ``options`` go to ``Popen``.
    """
    environment = {**os.environ, **variables, "PYTHONPATH": child_search_path()}
    return subprocess.Popen(command, stdin=PIPE, env=environment, **options)


def run(
    command: Sequence[str], given: bytes, deadline_s: float | None, variables: Mapping[str, str] = {}
) -> subprocess.CompletedProcess[bytes]:
    """Give a child its whole input and wait for its output. At the deadline it is killed, and so fails."""
    with start(command, variables, stdout=PIPE, stderr=PIPE) as child:
        out = errors = b""
        try:
            with suppress(subprocess.TimeoutExpired):
                out, errors = child.communicate(given, deadline_s)
        finally:
            if child.returncode is None:
                processes.kill_family(child.pid)
        return subprocess.CompletedProcess(command, child.wait(), out, errors)


class Guarded:
    """A long-lived child, with pipes to its input and output, that cannot outlive this process.

    In a process group of its own it gets no Ctrl-C. A child that is stuck cannot notice that its input has
    closed, so a guard ends it then: a job on Windows, and a shell elsewhere.
    """

    def __init__(self, command: Sequence[str], variables: Mapping[str, str]) -> None:
        if sys.platform == "win32":
            group = subprocess.CREATE_NEW_PROCESS_GROUP
            self.process = start(command, variables, stdout=PIPE, creationflags=group)
            self._guard = processes.WindowsJob(self.process.pid)
        else:
            self.process = start(command, variables, stdout=PIPE, process_group=0)
            self._guard = start(_GUARD_COMMAND, process_group=self.process.pid)

    def kill(self) -> None:
        """End the child and whatever it has started."""
        if sys.platform == "win32":
            processes.kill_family(self.process.pid)
            self._guard.close()
        else:
            with suppress(OSError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self._guard.communicate()
        self.process.kill()
        self.process.wait()
