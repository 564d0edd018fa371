"""The ``hrscore`` command. Each command imports its heavy modules when it runs, so that --help is quick."""

import argparse
import errno
import io
import os
import sys
from collections.abc import Sequence
from typing import TextIO

from hrscore import __version__
from hrscore.cli import (
    app,
    calibrate,
    corridors,
    costs,
    ensemble,
    gaps,
    importing,
    invest,
    outage,
    solve,
    stations,
    sweep,
    travel,
)
from hrscore.core.texts import message
from hrscore.errors import InputError

_COMMANDS = (
    *(app, solve, stations, invest, gaps, corridors, costs),
    *(importing, travel, calibrate, sweep, ensemble, outage),
)
_BAD_INPUT = 2
_INTERRUPTED = 130
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    sys.stdout = sys.stdout or open(os.devnull, "w")  # noqa: PTH123, SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # Not every terminal can show Hangul.
    try:
        status = _run(argv)
        sys.stdout.flush()
    except InputError as error:
        for fault in error.problems:
            print(f"hrscore: {fault}", file=sys.stderr)
        return _BAD_INPUT
    except KeyboardInterrupt:
        print("hrscore: Interrupted.", file=sys.stderr)
        return _INTERRUPTED
    except BrokenPipeError:
        _discard(sys.stdout)  # The reader closed the pipe, as `| head` does.
        return 0
    except OSError as error:
        if error.errno not in _NO_ROOM:
            raise
        _discard(sys.stdout)
        try:
            print(f"hrscore: {message('cli.output_full', reason=error.strerror)}", file=sys.stderr)
        except OSError:
            _discard(sys.stderr)
        return _BAD_INPUT
    return status


def _run(argv: Sequence[str] | None) -> int:
    try:
        arguments = _parser().parse_args(argv)
        return arguments.run(arguments) or 0
    except SystemExit as stop:
        return int(stop.code or 0)


def _discard(stream: TextIO) -> None:
    """Drop what a broken stream still holds. Python would try to write it again when it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="hrscore", description="Plan hydrogen refueling stations: how many, where and when."
    )
    parser.add_argument("--version", action="version", version=f"hrscore {__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in _COMMANDS:
        command.register(subparsers)
    return parser
