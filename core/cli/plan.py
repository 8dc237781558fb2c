"""One command for each planner."""

import argparse
import json
import sys

from ..files import load_case
from ..planners import PLANNERS
from ..reports.text import text_report
from ..text import _
from .options import Commands, add_case_and_settings, add_language, changes_from


def add_commands(commands: Commands) -> None:
    for planner in PLANNERS.values():
        parser = commands.add_parser(
            planner.name, help=_(planner.question), description=_(planner.question)
        )
        add_case_and_settings(parser)
        parser.add_argument(
            "--json", action="store_true", help=_("print one JSON object, unrounded")
        )
        add_language(parser)
        parser.set_defaults(run=_plan, planner=planner)


def _plan(options: argparse.Namespace) -> None:
    result = options.planner.solve(load_case(*options.case), changes_from(options))
    if options.json:
        print(json.dumps(result.to_dict(), ensure_ascii=False, allow_nan=False))
        return
    for warning in (*result.case.notes, *result.warnings):
        print(warning, file=sys.stderr)
    print(text_report(options.planner, result))
