"""``hrscore app``"""

import os
import runpy
import socket
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from hrscore.cli.output import warn_of_data
from hrscore.core.system.memory import share_one_heap
from hrscore.core.system.paths import HOME
from hrscore.core.texts import message
from hrscore.errors import InputError

#: Streamlit finds the theme by itself, in .streamlit beside app.py.
_STREAMLIT_FLAGS = (
    "--server.showEmailPrompt=false",
    "--browser.gatherUsageStats=false",
    "--server.fileWatcherType=none",
)


def register(subparsers: Any) -> None:
    purpose = "Start the dashboard."
    parser = subparsers.add_parser("app", help=purpose, description=purpose, allow_abbrev=False)
    parser.add_argument("--port", type=int, metavar="N", help="default: the first free one from 8501")
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        metavar="ADDRESS",
        help="0.0.0.0 lets other machines in (default: this machine only)",
    )
    parser.add_argument("--data", type=Path, metavar="DIR", help="a folder written by `hrscore import`")
    parser.set_defaults(run=run)


def run(arguments: Namespace) -> None:
    """Run the Streamlit server in this process, so that stopping the command stops everything."""
    share_one_heap()
    from hrscore.inputs.storage.folder import load_data
    from hrscore.runs.service import service

    _check_address(arguments.host, arguments.port)
    warn_of_data(load_data(arguments.data))
    if arguments.data:
        os.environ["HRSCORE_DATA"] = str(arguments.data.resolve())
    service()
    sys.argv = [
        "streamlit",
        "run",
        str(HOME / "app.py"),
        f"--server.address={arguments.host}",
        *_STREAMLIT_FLAGS,
    ]
    if arguments.port is not None:
        sys.argv.append(f"--server.port={arguments.port}")
    runpy.run_module("streamlit", run_name="__main__")


def _check_address(host: str, port: int | None) -> None:
    if port is not None and not 1 <= port <= 65535:
        raise InputError(message("cli.bad_port", port=port))
    if not host.strip():  # To Streamlit, no address means every address.
        raise InputError(message("cli.blank_host"))
    try:
        socket.create_server(
            (host, port or 0), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        ).close()
    except OSError as error:
        place = f"{host}:{port}" if port else host
        raise InputError(message("cli.cannot_listen", place=place, reason=error.strerror)) from None
