"""`haulplan serve`."""

import argparse

from ..paths import ROOT
from ..text import _
from .options import Commands


def add_commands(commands: Commands) -> None:
    parser = commands.add_parser("serve", help=_("start the dashboard"))
    parser.add_argument("--port", type=int, help=_("default: 8501, or the next free one"))
    parser.add_argument("--host", help=_("the address to listen on; default: this machine only"))
    parser.set_defaults(run=_serve)


def _serve(options: argparse.Namespace) -> None:
    from streamlit.web.cli import main as streamlit

    # Streamlit finds .streamlit/config.toml beside the script, wherever it is started from.
    arguments = ["run", str(ROOT / "app.py")]
    if options.port is not None:
        arguments.append(f"--server.port={options.port}")
    if options.host:
        arguments.append(f"--server.address={options.host}")
    streamlit(arguments, prog_name="streamlit", standalone_mode=False)
