"""A case from users' files. The pages and the command line both read through here."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from ..case import Case
from ..case.tables import FORMAT
from ..errors import InputError, Problem
from ..geo.placing import accept_proposals, place_case
from ..text import _, listing
from .dialogue import Dialogue, Question
from .examples import EXAMPLES, load_example
from .guess.frames import Frame
from .guess.judging import frame_instead
from .guess.proposal import Proposal
from .guess.sides import OPPOSITE, SKIP
from .guess.years import of_one_year
from .limits import refuse_large_file
from .open import Files, Sheet, is_sheet_file, open_files
from .read.assembly import case_from
from .read.cells import Context
from .read.grid import Grid
from .read.landmarks import with_landmarks
from .read.left_out import note_left_out
from .read.lining_up import ENDS
from .read.mapping import Mapping, Marked, Part, corrected, holding, mapping_from
from .read.marking import marked_over, overruled
from .read.plausibility import doubt_direction, doubts_about
from .read.refitting import fits_layout, refitted, with_answers_moved
from .read.words import timeless


class Ground(NamedTuple):
    """What marks are laid over. It holds while the rest of the mapping stays as in `unmarked`.

    `opening` is what was noted and asked as the files were opened.
    """

    unmarked: Mapping
    sheets: Sequence[Sheet]
    opening: Dialogue
    frame: Frame | None = None


@dataclass(frozen=True)
class Reading:
    """`draft` is the case that the proposed answers give. Without one there is an error, or a
    question that has no proposal. `mapping` is the one that was used, guessed or not.
    """

    draft: Case | None = None
    error: InputError | None = None
    mapping: Mapping = field(default_factory=Mapping)
    context: Context = field(default_factory=lambda: Context({}, Dialogue()))
    ground: Ground | None = None

    @property
    def questions(self) -> list[Question]:
        return list(self.context.dialogue.questions.values())

    @property
    def open_questions(self) -> list[Question]:
        return [question for question in self.questions if question.answer is None]

    @property
    def case(self) -> Case | None:
        return None if self.open_questions else self.draft

    @property
    def sheets(self) -> list[Sheet]:
        return [grid.sheet for grid in self.context.grids.values()]

    @property
    def is_in_our_format(self) -> bool:
        return self.context.is_in_our_format

    @property
    def needs_no_review(self) -> bool:
        return bool(self.case) and self.is_in_our_format and not self.context.dialogue.warnings

    @property
    def reversing_answers(self) -> dict[str, str]:
        """Those that would make the sources plants and the plants sources; none if none would."""
        sides = {
            q.key: q.answer or q.proposal or "" for q in self.questions if "plants" in q.options
        }
        others = {key: OPPOSITE[side] for key, side in sides.items() if side in OPPOSITE}
        # Where a side's only alternative is the other, one answer settles both.
        settles_both = any(q.key in others and "depots" not in q.options for q in self.questions)
        return others if settles_both or {*others.values()} == {*OPPOSITE} else {}

    def is_like(self, mapping: Mapping) -> bool:
        """Whether a mapping of another file finds its headings in this one."""
        return fits_layout(mapping.parts or (), self.context.grids)

    def headings_unknown_to(self, other: "Reading") -> list[str]:
        """Of the columns that this one reads, those that the other has not even passed over."""
        mine, theirs = (
            [mark for part in one.mapping.parts or () for mark in part.marks if mark.heading]
            for one in (self, other)
        )
        known = {timeless(mark.heading) for mark in theirs}
        return sorted(
            {m.heading for m in mine if m.field != "own" and timeless(m.heading) not in known}
        )

    def confirmed(self, given: Mapping) -> Mapping:
        """The mapping to keep. Its proposed answers are not asked again, but still warned of."""
        proposed = {q.key: q.proposal for q in self.open_questions if q.proposal}
        taught = bool(proposed) or given != Mapping()
        is_guessed = given.is_guessed if given.parts else given.parts is None
        parts = with_landmarks(self.mapping.parts or (), self.context.grids)
        return replace(
            self.mapping,
            parts=parts,
            answers=proposed | self.mapping.answers,
            is_taught=taught,
            is_guessed=is_guessed and not given.marked,
            unchecked=(*given.unchecked, *self.proposals_taken),
        )

    def accepted(self) -> Case:
        """The draft, with a note for each proposal that it rests on."""
        if self.draft is None:
            doubts = [q.as_problem() for q in self.open_questions if q.proposal is None]
            raise self.error or InputError(doubts)
        return replace(self.draft, notes=(*self.proposals_taken, *self.draft.notes))

    @property
    def proposals_taken(self) -> list[str]:
        taken = _("{question} The proposed answer was taken: “{answer}”.")
        return [
            f"{q.where}: " * bool(q.where)
            + taken.format(question=q.text, answer=q.label(q.proposal or ""))
            for q in self.open_questions
        ]


def read_upload(
    files: Files, mapping: Mapping | None = None, earlier: Reading | None = None
) -> Reading:
    """A mapping may come from another file of the same layout.

    An `earlier` reading of these files saves opening and judging them again for each mark.
    """
    mapping = mapping or Mapping()
    unmarked, dialogue = replace(mapping, marked=()), Dialogue(mapping.answers)
    if earlier and earlier.ground and earlier.ground.unmarked == unmarked:
        return _read(earlier.ground, mapping.marked)
    try:
        sheets = of_one_year(open_files(files, dialogue), dialogue, mapping.parts is None)
        reading = _guessed(Ground(unmarked, sheets, dialogue))
    except InputError as error:
        return Reading(None, error, mapping, Context({}, dialogue))
    return _read(reading.ground, mapping.marked) if mapping.marked and reading.ground else reading


def _guessed(ground: Ground) -> Reading:
    """By a frame, where the usual guess makes no sense and that does."""
    guess = _read(ground)
    if ground.unmarked.parts is not None or guess.is_in_our_format:
        return guess
    frame = frame_instead(guess.draft, guess.error, guess.mapping.parts or (), guess.context)
    if frame is None:
        return guess
    framed = _read(ground._replace(frame=frame))
    # The user who has refused the frame still sees its question.
    is_refused = SKIP in (q.answer for q in framed.questions if q.kind == "frame")
    return guess if framed.error and not is_refused else framed


def _read(ground: Ground, marks: tuple[Marked, ...] = ()) -> Reading:
    unmarked, sheets, opening, frame = ground
    mapping = replace(unmarked, marked=marks)
    dialogue = Dialogue(mapping.answers, dict(opening.questions), list(opening.notes))
    for note in mapping.unchecked:
        dialogue.note("", note, warn=True)
    grids = {sheet.label: Grid.of(corrected(sheet, mapping.corrections)) for sheet in sheets}
    left_out = frozenset(
        fix.cell
        for sheet in sheets
        for fix in holding(mapping.corrections, sheet)
        if fix.now is None
    )
    context = Context(grids, dialogue, left_out)
    try:
        mapping = with_answers_moved(mapping, grids)
        dialogue.answers = mapping.answers
        parts, proposal = _parts(mapping, context, frame)
        if (mapping.marked or mapping.parts == ()) and not parts:
            raise InputError(_("Now mark the figures: the supply, the demand and the prices."))
        is_marked = any(table in OPPOSITE for table, _mark in mapping.marked)
        ruled_out = [mark for _table, mark in mapping.marked if not mark.field]
        mapping = replace(mapping, parts=parts, marked=())
        case = case_from(parts, context)
        explained = proposal.explained if proposal else defaultdict(list)
        for mark in ruled_out:
            explained[mark.sheet].append(mark.box)
        note_left_out(parts, explained, case, context)
        if case and proposal and not proposal.is_direction_plain and not is_marked:
            doubt_direction(case, dialogue)
        if case:
            first_release = any(sheet.own == 1 for sheet in sheets)
            case = place_case(
                replace(case, notes=tuple(dialogue.notes)), first_release=first_release
            )
            doubts = doubts_about(case)
            # After the count of the places that were found, placing notes only its doubts.
            dialogue.warnings += [*case.notes[len(dialogue.notes) + 1 :], *doubts]
            dialogue.alarms += doubts
            case = replace(case, notes=(*case.notes, *doubts))
    except InputError as error:
        return Reading(None, error, mapping, context, ground)
    return Reading(case, None, mapping, context, ground)


def _parts(
    mapping: Mapping, context: Context, frame: Frame | None
) -> tuple[tuple[Part, ...], Proposal | None]:
    """The mapping's own or the guessed ones, under the user's marks."""
    grids, marks = list(context.grids.values()), mapping.marked
    parts = None if mapping.parts is None else refitted(mapping.parts, context.grids)
    if frame and (framed := frame.parts(context.dialogue, marks)):
        parts = tuple(framed)
        read = {(part.table, m.field, m.sheet, m.box) for part in parts for m in part.marks}
        marks = tuple(
            Marked(table, m)
            for table, m in marks
            if m.unit or (table, m.field, m.sheet, m.box) not in read
        )
    if parts is not None and marks:
        return tuple(marked_over(parts, marks, context)), None
    if parts is not None:
        guess = _agreeing_guess(mapping, parts, context) if parts and not frame else None
        return (tuple(guess.parts) if guess and _is_of_cards(mapping) else parts), guess
    if not marks:
        proposal = Proposal(grids, context.dialogue)
        return tuple(proposal.parts), proposal
    proposal = Proposal(grids, guessing := Dialogue(mapping.answers))
    if sides := proposal.sides_told_by(marks):
        proposal = Proposal(grids, guessing := Dialogue(mapping.answers | sides))
    marked = marked_over(proposal.parts, marks, context)
    context.dialogue.take_over(guessing, overruled(proposal.parts, marked, marks, proposal.tables))
    return tuple(marked), proposal


def _is_of_cards(mapping: Mapping) -> bool:
    """No range stretches over a new place's own card or heading, so a guess of them is redone."""
    marks = (mark for part in mapping.parts or () for mark in part.marks)
    return mapping.is_guessed and any(m.is_constant and m.field in ENDS for m in marks)


def _agreeing_guess(mapping: Mapping, parts: Sequence[Part], context: Context) -> Proposal | None:
    """Where a guess reads what a kept mapping does, it also knows why the rest is left out."""
    guessing = Dialogue(context.dialogue.answers)
    try:
        proposal = Proposal(list(context.grids.values()), guessing)
    except InputError:
        return None
    # Another side would show among the parts, but another month's column would not.
    is_settled = all(one.answer or one.kind == "side" for one in guessing.questions.values())
    by_heading = is_settled and _is_of_cards(mapping)
    kept, guessed = (
        {
            (part.table, m.field, timeless(m.heading) if by_heading else (m.sheet, m.box))
            for part in some
            for m in part.marks
            if not (by_heading and m.is_constant)
        }
        for some in (parts, proposal.parts)
    )
    if kept != guessed:
        return None
    context.set_aside.update(*(one.options.values() for one in guessing.questions.values()))
    context.dialogue.take_over(replace(guessing, questions={}), ())
    return proposal


def read_case(files: Files, mapping: Mapping | None = None, accept: bool = False) -> Case:
    """The case in these (file name, content) pairs. A question is an error, unless it has a
    proposed answer and that is accepted.
    """
    reading = read_upload(files, mapping)
    if reading.open_questions and not accept:
        doubts = [question.as_problem() for question in reading.open_questions]
        raise InputError([*doubts, *(reading.error.problems if reading.error else ())])
    return accept_proposals(reading.accepted()) if accept else reading.accepted()


def read_own(folder: Path) -> Case:
    """Tables that we wrote need no guessing."""
    sheets = [replace(sheet, own=FORMAT) for sheet in open_files(_files_at(folder), Dialogue())]
    return _read(Ground(Mapping(), sheets, Dialogue())).accepted()


def load_case(*paths: str | Path, mapping: str | Path | None = None, accept: bool = False) -> Case:
    """The case in these files or folders, or the example of this name.

    `mapping` is a file that says where the tables are. `accept` takes the proposed answers.
    """
    if len(paths) == 1 and str(paths[0]) in EXAMPLES and not Path(paths[0]).exists():
        return load_example(str(paths[0]))
    given = mapping_from(*next(_files_at(Path(mapping)))[::-1]) if mapping else None
    return read_case((file for path in paths for file in _files_at(Path(path))), given, accept)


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
