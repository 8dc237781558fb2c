"""Showing text that may hold users' words. Streamlit reads most strings as Markdown."""

import html
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

import streamlit as st

from core.case import SETTINGS, TABLES
from core.errors import HaulplanError, InputError, Problem
from core.text import _

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit turns these into emoji, arrows, dashes and links even after a backslash.
_REWRITTEN = re.compile(
    r":(?=[\w+/-]+:|//)|[<-](?=[->=])|[>~](?==)|(?<=www)(?=\.)|(?<=\w)(?=@)", re.I
)
_KEY = re.compile(r" \(([a-z]+(?:_[a-z]+)+)(?:=\w+)?\)")
_WORD_JOINER = "\u2060"


def plain(text: str) -> str:
    """Markdown that shows `text` as typed: for labels, captions and alerts."""
    kept_apart = _REWRITTEN.sub(lambda found: found.group() + _WORD_JOINER, text)
    return _PUNCTUATION.sub(r"\\\g<0>", kept_apart).replace("\n", "  \n")


def tagged(text: str, style: str = "", tag: str = "p") -> str:
    """`style` is a class in style.css."""
    return f'<{tag} class="{style}">{html.escape(text)}</{tag}>'


def paragraph(text: str, style: str = "", tag: str = "p") -> None:
    st.html(tagged(text, style, tag))


def show_warnings(warnings: Iterable[str]) -> None:
    if text := "\n".join(warnings):
        st.warning(plain(_without_keys(text)))


def show_error(error: HaulplanError) -> None:
    if isinstance(error, InputError):
        error = InputError(map(_labelled, error.problems))
    st.error(plain(_without_keys(str(error))))


def _without_keys(text: str) -> str:
    """A message names a setting's key for the command line. A page has a control for it."""
    return _KEY.sub(lambda found: "" if found[1] in SETTINGS else found[0], text)


def _labelled(problem: Problem) -> Problem:
    """The pages know tables and columns by their labels. A file's cells keep the file's words."""
    if problem.cells or not (table := TABLES.get(problem.table)):
        return problem
    labels = {column.name: _(column.label) for column in table.columns}
    return replace(problem, table=_(table.label), column=labels.get(problem.column, problem.column))


@contextmanager
def errors_shown() -> Iterator[None]:
    """A failure meant for the user ends the block, and the page carries on."""
    try:
        yield
    except HaulplanError as error:
        show_error(error)
