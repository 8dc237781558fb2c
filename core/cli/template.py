"""`haulplan template`."""

import argparse
from pathlib import Path

from ..errors import InputError, Problem
from ..files import load_case
from ..planners import PLANNERS
from ..text import _, number
from .options import Commands, add_language


def add_commands(commands: Commands) -> None:
    about = _("write a workbook to fill in")
    parser = commands.add_parser("template", help=about, description=about)
    parser.add_argument("model", choices=PLANNERS, metavar="MODEL", help=", ".join(PLANNERS))
    parser.add_argument("file", type=Path, metavar="FILE.xlsx")
    parser.add_argument(
        "--from", dest="case", nargs="+", metavar="CASE", help=_("fill it with this case")
    )
    parser.add_argument("--sources", type=int, metavar="N", help=_("the number of sources"))
    parser.add_argument("--plants", type=int, metavar="N", help=_("the number of plants"))
    parser.add_argument("--assortments", type=int, metavar="N", help=_("the number of assortments"))
    add_language(parser)
    parser.set_defaults(run=_write)


def _write(options: argparse.Namespace) -> None:
    from ..files.template import MOST, Size, template

    counts = {name: count for name in MOST if (count := getattr(options, name)) is not None}
    if options.case and counts:
        raise InputError(_("Give either --from or the numbers of rows, not both."))
    for name, count in counts.items():
        if not 1 <= count <= MOST[name]:
            cause = _("it must be from 1 to {most}").format(most=number(MOST[name]))
            raise InputError(Problem(cause, f"--{name}"))
    if options.file.suffix.lower() != ".xlsx":
        raise InputError(Problem(_("the name must end in .xlsx"), str(options.file)))
    if any(Path(case).resolve() == options.file.resolve() for case in options.case or ()):
        raise InputError(Problem(_("this would overwrite the case itself"), str(options.file)))
    content = template(options.model, load_case(*options.case) if options.case else Size(**counts))
    try:
        options.file.write_bytes(content)
    except OSError as error:
        cause = _("the file cannot be written ({reason})").format(reason=error.strerror)
        raise InputError(Problem(cause, str(options.file))) from None
