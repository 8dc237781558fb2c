"""The `haulplan` command. Each module here adds its own subcommands."""

import argparse
import io
import os
import sys
from collections.abc import Sequence

from ..errors import HaulplanError, InputError, NoPlanError
from ..text import _, language, using_language
from . import plan, serve, share, template

_EXIT_CODES = {InputError: 2, NoPlanError: 3}
_INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        # A Windows pipe's code page cannot hold every place name.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    parser = argparse.ArgumentParser(
        prog="haulplan", description=_("Plan the haulage of sugar beet and timber.")
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in (serve, plan, template, share):
        module.add_commands(commands)
    options = parser.parse_args(arguments)
    with using_language(getattr(options, "lang", language())):
        try:
            options.run(options)
            sys.stdout.flush()
        except HaulplanError as error:
            print(error, file=sys.stderr)
            return next((code for kind, code in _EXIT_CODES.items() if isinstance(error, kind)), 1)
        except KeyboardInterrupt:
            return _INTERRUPTED
        except BrokenPipeError:
            # The reader, such as `head`, has seen enough; keep Python's last flush quiet too.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
