"""A real ``hrscore app`` on loopback, and the memory that it and its children take."""

import os
import socket
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

HOST = "127.0.0.1"
HRSCORE = (sys.executable, "-m", "hrscore")
_START_S = 90
_SAMPLE_S = 0.25


class Server:
    def __init__(self, process: psutil.Process, port: int) -> None:
        self.process, self.port = process, port

    def family(self) -> list[psutil.Process]:
        return [self.process, *self.process.children(recursive=True)]

    def memory_mb(self) -> float:
        """Proportional set size where the system knows it, so that a shared library counts once."""
        total = 0
        for process in self.family():
            with suppress(psutil.Error):
                memory = process.memory_full_info()
                total += getattr(memory, "pss", memory.rss)
        return round(total / 2**20, 1)

    @contextmanager
    def sampling_memory(self) -> Iterator[list[float]]:
        """A list that fills with readings in MB."""
        samples, done = [self.memory_mb()], threading.Event()

        def sample() -> None:
            while not done.wait(_SAMPLE_S):
                samples.append(self.memory_mb())

        sampler = threading.Thread(target=sample)
        sampler.start()
        try:
            yield samples
        finally:
            done.set()
            sampler.join()


@contextmanager
def running_app(
    *flags: str | Path, command: Sequence[str | Path] = HRSCORE, **variables: str
) -> Iterator[Server]:
    """The app with an empty cache of results, started in an empty folder, once it is listening."""
    with socket.create_server((HOST, 0)) as probe:
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        quiet = {"HRSCORE_CACHE": str(Path(folder, "cache")), "STREAMLIT_SERVER_HEADLESS": "true"}
        # Otherwise an uncaught error goes to standard output, and is lost.
        quiet["STREAMLIT_LOGGER_ENABLE_RICH"] = "false"
        process = subprocess.Popen(
            [*command, "app", "--port", str(port), *flags],
            cwd=folder,
            env={**os.environ, **quiet, **variables},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
        )
        try:
            _await_port(process, port)
            yield Server(psutil.Process(process.pid), port)
        finally:
            process.kill()
            process.wait()


def _await_port(process: subprocess.Popen[bytes], port: int) -> None:
    deadline = time.monotonic() + _START_S
    while process.poll() is None and time.monotonic() < deadline:
        with suppress(OSError), socket.create_connection((HOST, port)):
            return
        time.sleep(0.02)
    raise RuntimeError("The app did not start.")
