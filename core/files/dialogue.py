"""What the reader tells the user, and what it asks."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from ..errors import Problem
from ..text import _, listing, quoted


@dataclass(frozen=True)
class Question:
    """`options` are labels by answer; without any, the answer is a number.

    `fix` says how to settle it in the file itself. `proposal` is the likeliest answer, where one is
    safe to propose. `answer` is the user's, or the one that the file itself settles. An offer
    needs no answer, but is shown among the open questions.
    """

    key: str
    where: str
    text: str
    options: Mapping[str, str]
    fix: str = ""
    proposal: str | None = None
    answer: str | None = None
    is_offer: bool = False

    @property
    def kind(self) -> str:
        return self.key.partition(":")[0]

    def label(self, answer: str) -> str:
        return self.options.get(answer, answer)

    def as_problem(self) -> Problem:
        if self.proposal is not None:
            offer = _("The proposed answer is “{answer}”; --accept takes it.")
            offer = offer.format(answer=self.label(self.proposal))
        elif self.options:
            choices = listing(quoted(label) for label in self.options.values())
            offer = _("The page “Your data” offers {choices}.").format(choices=choices)
        else:
            offer = _("The page “Your data” asks for it.")
        return Problem(" ".join(filter(None, (self.text, self.fix, offer))), self.where)


@dataclass
class Dialogue:
    """`questions` also holds the settled ones. `warnings` are notes that could change a plan,
    and `alarms` those of them that probably do.
    """

    answers: Mapping[str, str] = field(default_factory=dict)
    questions: dict[str, Question] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    alarms: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    @property
    def is_stuck(self) -> bool:
        """Whether some question has neither an answer nor a proposal."""
        return any(q.answer is None and q.proposal is None for q in self.questions.values())

    def note(self, where: str, text: str, *, warn: bool = False, alarm: bool = False) -> None:
        note = f"{where}: {text}" if where else text
        if note not in self.notes:
            self.notes.append(note)
            self.warnings += [note] * (warn or alarm)
            self.alarms += [note] * alarm

    def take_over(self, other: "Dialogue", settled: Collection[str]) -> None:
        """The other's questions and notes, but for those about the `settled` tables."""
        self.questions |= {k: q for k, q in other.questions.items() if q.where not in settled}
        for note in other.notes:
            if not any(note.startswith(f"{where}: ") for where in settled):
                self.note("", note, warn=note in other.warnings, alarm=note in other.alarms)

    def ask(
        self,
        key: str,
        where: str,
        text: str,
        options: Mapping[str, str],
        fix: str = "",
        proposal: str | None = None,
        *,
        sure: bool = False,
        offer: bool = False,
    ) -> str:
        """The user's answer, else the proposal, which needs no consent if it is `sure`.

        With neither, the first option lets the reader go on to find any other questions.
        """
        answer = self.answers.get(key)
        if answer is None or (options and answer not in options):
            answer = proposal if sure or offer else None
        self.questions[key] = Question(key, where, text, options, fix, proposal, answer, offer)
        return answer or proposal or next(iter(options), "")


def yes_or_no() -> dict[str, str]:
    return {"yes": _("Yes"), "no": _("No")}
