"""A case from users' files. The pages and the command line both read through here."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from ..case import Case
from ..errors import InputError, Problem
from ..text import _, listing
from .dialogue import Dialogue, Question
from .examples import EXAMPLES, load_example
from .limits import refuse_large_file
from .opening import Files, Sheet, is_sheet_file, open_files
from .reading.assembly import assemble


@dataclass(frozen=True)
class Reading:
    """It has a case, or an error, or questions without an answer."""

    case: Case | None
    error: InputError | None
    questions: tuple[Question, ...]
    sheets: tuple[Sheet, ...]

    @property
    def open_questions(self) -> list[Question]:
        return [question for question in self.questions if question.answer is None]


def read_upload(files: Files, answers: Mapping[str, str] | None = None) -> Reading:
    """`answers` are by the keys of questions; range:SHEET limits a sheet to the given ranges."""
    dialogue, sheets = Dialogue(answers or {}), []
    case, error = None, None
    try:
        sheets = open_files(files, dialogue)
        case = assemble(sheets, dialogue)
    except InputError as failure:
        error = failure
    return Reading(case, error, tuple(dialogue.questions.values()), tuple(sheets))


def read_case(files: Files) -> Case:
    """The case in these (file name, content) pairs. Whatever is ambiguous is an error."""
    reading = read_upload(files)
    if reading.case is None:
        doubts = [question.as_problem() for question in reading.open_questions]
        raise reading.error or InputError(doubts)
    return reading.case


def load_case(*paths: str | Path) -> Case:
    """The case in these files or folders, or the example of this name."""
    if len(paths) == 1 and str(paths[0]) in EXAMPLES and not Path(paths[0]).exists():
        return load_example(str(paths[0]))
    return read_case(file for path in paths for file in _files_at(Path(path)))


def _files_at(path: Path) -> Iterator[tuple[str, bytes]]:
    try:
        if not path.exists():
            cause = _("there is no such file or example; the examples are {examples}")
            raise InputError(Problem(cause.format(examples=listing(EXAMPLES, 9)), str(path)))
        found = [f for f in path.iterdir() if is_sheet_file(f.name)] if path.is_dir() else [path]
        for file in sorted(found):
            refuse_large_file(file.name, file.stat().st_size)
            yield file.name, file.read_bytes()
    except OSError as error:
        cause = _("the file cannot be opened ({reason})").format(reason=error.strerror)
        raise InputError(Problem(cause, str(error.filename or path))) from None
