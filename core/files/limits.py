"""Limits far above real use. Past them a file is refused before memory is spent on it."""

from ..errors import InputError, Problem
from ..text import _, number

MEGABYTE = 1024 * 1024
MOST_FILE_BYTES = 50 * MEGABYTE
MOST_UNPACKED_BYTES = 400 * MEGABYTE
MOST_FILES = 200
MOST_CELLS = 20_000_000
MOST_BLOCKS = 200
MOST_MATRIX_CELLS = 10_000_000


def refuse_large_file(name: str, size: int) -> None:
    if size > MOST_FILE_BYTES:
        cause = _("the file is larger than the limit of {limit} MB")
        raise InputError(Problem(cause.format(limit=MOST_FILE_BYTES // MEGABYTE), name))


class Allowance:
    """What is left of the limits on one upload as a whole."""

    def __init__(self) -> None:
        self._files, self._bytes, self._cells = MOST_FILES, MOST_UNPACKED_BYTES, MOST_CELLS

    def take_file(self, name: str, size: int) -> None:
        refuse_large_file(name, size)
        self._files -= 1
        if self._files < 0:
            raise InputError(_("There are more than {limit} files.").format(limit=MOST_FILES))

    def take_unpacked(self, name: str, size: int) -> None:
        self._bytes -= size
        if self._bytes < 0:
            cause = _("unpacked, the files are larger than the limit of {limit} MB")
            raise InputError(Problem(cause.format(limit=MOST_UNPACKED_BYTES // MEGABYTE), name))

    def holds(self, cells: int) -> bool:
        return cells <= self._cells

    def take_cells(self, name: str, cells: int) -> None:
        self._cells -= cells
        if self._cells < 0:
            cause = _(
                "the sheets span more than the limit of {limit} cells; "
                "delete unused sheets, and stray cells far from the tables"
            )
            raise InputError(Problem(cause.format(limit=number(MOST_CELLS)), name))
