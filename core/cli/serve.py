"""`haulplan serve`."""

import argparse
import os
import socket
import subprocess
import sys

from ..errors import InputError
from ..paths import ROOT
from ..text import _
from .options import Commands


def add_commands(commands: Commands) -> None:
    parser = commands.add_parser("serve", help=_("start the dashboard"))
    parser.add_argument("--port", type=int, help=_("default: 8501, or the next free one"))
    parser.add_argument("--host", help=_("the address to listen on; default: this machine only"))
    parser.set_defaults(run=_serve)


def _serve(options: argparse.Namespace) -> None:
    _require_free(options.host or "127.0.0.1", options.port or 0)
    # Streamlit finds .streamlit/config.toml beside the script, wherever it is started from.
    # -P keeps a folder named "core" or "pages" in the user's directory from being imported.
    command = [sys.executable, "-P", "-m", "streamlit", "run", str(ROOT / "app.py")]
    if options.port is not None:
        command.append(f"--server.port={options.port}")
    if options.host:
        command.append(f"--server.address={options.host}")
    if os.name == "nt":
        raise SystemExit(subprocess.call(command))
    # Taking over this process lets a signal sent to it stop the server.
    os.execv(sys.executable, command)


def _require_free(host: str, port: int) -> None:
    """Streamlit would answer a mistyped address with a traceback."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        socket.create_server((host, port), family=family).close()
    except (OSError, OverflowError) as error:
        message = _("The dashboard cannot listen on {address}: {cause}")
        raise InputError(message.format(address=f"{host}:{port}", cause=error)) from error
