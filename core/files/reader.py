"""A case from CSV files or a workbook."""

import csv
import io
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from ..case import TABLES, Case, build_case
from ..errors import InputError, Problem
from ..text import _, listing
from .examples import EXAMPLES, load_example


def load_case(*paths: str | Path) -> Case:
    """The case in these files or folders, or the example of this name."""
    if len(paths) == 1 and str(paths[0]) in EXAMPLES and not Path(paths[0]).exists():
        return load_example(str(paths[0]))
    files = []
    for path in map(Path, paths):
        if not path.exists():
            cause = _("there is no such file or example; the examples are {examples}")
            raise InputError(Problem(cause.format(examples=listing(EXAMPLES, 9)), str(path)))
        files += sorted(path.glob("*.csv")) if path.is_dir() else [path]
    return read_case((file.name, file.read_bytes()) for file in files)


def read_case(files: Iterable[tuple[str, bytes]]) -> Case:
    """The case in these (file name, content) pairs."""
    tables = {}
    for file_name, content in files:
        for name, rows in _sheets(file_name, content):
            if name in TABLES and rows:
                index = pd.RangeIndex(2, len(rows) + 1, name="row")
                tables[name] = pd.DataFrame(rows[1:], index, rows[0], dtype=object)
    if not tables:
        raise InputError(_("No table of a case was found."))
    return build_case(tables)


def _sheets(file_name: str, content: bytes) -> Iterator[tuple[str, list[list[Any]]]]:
    if file_name.endswith(".csv"):
        yield Path(file_name).stem, list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))
        return
    from python_calamine import CalamineWorkbook

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for name in workbook.sheet_names:
        yield name, workbook.get_sheet_by_name(name).to_python()
