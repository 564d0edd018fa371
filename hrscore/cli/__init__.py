"""The ``hrscore`` command. A command's module stays light until it runs, so that --help is quick."""

import argparse
import io
import os
import sys
from collections.abc import Sequence

from hrscore import __version__
from hrscore.cli import app, calibrate, costs, ensemble, importing, outage, solve, sweep, travel
from hrscore.errors import InputError

_COMMANDS = (app, solve, costs, importing, travel, calibrate, sweep, ensemble, outage)
_BAD_INPUT = 2
_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # Not every terminal can show Hangul.
    try:
        arguments = _parser().parse_args(argv)
        status = arguments.run(arguments) or 0
        sys.stdout.flush()
    except SystemExit as stop:
        return int(stop.code or 0)
    except InputError as error:
        for fault in error.problems:
            print(f"hrscore: {fault}", file=sys.stderr)
        return _BAD_INPUT
    except KeyboardInterrupt:
        print("hrscore: Interrupted.", file=sys.stderr)
        return _INTERRUPTED
    except BrokenPipeError:
        # The reader has seen enough, as with `| head`. Python would complain again when it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="hrscore", description="Plan hydrogen refueling stations: how many, where and when."
    )
    parser.add_argument("--version", action="version", version=f"hrscore {__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in _COMMANDS:
        command.register(subparsers)
    return parser
