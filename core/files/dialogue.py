"""What the reader tells the user, and what it asks."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..errors import Problem
from ..text import _, listing


@dataclass(frozen=True)
class Question:
    """`options` are labels by answer. `fix` says how to settle it in the file itself."""

    key: str
    where: str
    text: str
    options: Mapping[str, str]
    fix: str = ""
    answer: str | None = None

    def as_problem(self) -> Problem:
        choices = listing(f"“{label}”" for label in self.options.values())
        offer = _("The page “Your data” offers {choices}.").format(choices=choices)
        return Problem(f"{self.text} {self.fix} {offer}", self.where)


@dataclass
class Dialogue:
    """`questions` also holds those that are answered, or that the reader could settle itself."""

    answers: Mapping[str, str] = field(default_factory=dict)
    questions: dict[str, Question] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    @property
    def open_questions(self) -> list[Question]:
        return [question for question in self.questions.values() if question.answer is None]

    def note(self, where: str, text: str) -> None:
        note = f"{where}: {text}" if where else text
        if note not in self.notes:
            self.notes.append(note)

    def ask(
        self,
        key: str,
        where: str,
        text: str,
        options: Mapping[str, str],
        fix: str = "",
        settled: str | None = None,
    ) -> str:
        """The user's answer, else the `settled` one.

        With neither, the question stays open and no case is made. The first option then lets
        the reader go on to find any other questions.
        """
        answer = self.answers[key] if self.answers.get(key) in options else settled
        self.questions[key] = Question(key, where, text, options, fix, answer)
        return next(iter(options)) if answer is None else answer
