"""The reader's questions, and the choices that it made by itself."""

from collections.abc import Iterable
from typing import Any

import pandas as pd
import streamlit as st

from core.files import Question
from core.files.opening.sheet import letters
from core.text import _

from ..text import plain, show_error
from .uploads import Upload, hold_upload, origin_of, read_files, show_upload

_PREVIEW_ROWS, _PREVIEW_COLUMNS = 100, 30
_MOST_RADIO_OPTIONS = 5
_MOST_QUESTIONS = 8


def ask_questions(upload: Upload) -> None:
    """For an upload that has not made a case."""
    with st.container(border=True):
        if upload.reading.error:
            show_error(upload.reading.error)
        if questions := upload.reading.open_questions[:_MOST_QUESTIONS]:
            st.info(_("Your files can be read in more than one way. Please say which is meant."))
            with st.form("questions", border=False):
                answers = _answers(upload, questions)
                if st.form_submit_button(_("Carry on"), type="primary"):
                    _read_again(upload, answers)
        _sheet_choices(upload)
        st.button(_("Discard this upload"), type="tertiary", on_click=hold_upload, args=(None,))


def show_how_read(upload: Upload | None, case_id: str) -> None:
    if upload and upload.case_id == origin_of(case_id):
        _sheet_choices(upload)


def _read_again(upload: Upload, answers: dict[str, str]) -> None:
    show_upload(read_files(upload.files, {**upload.answers, **answers}, upload.planner))


def _answers(upload: Upload, questions: Iterable[Question], prefix: str = "") -> dict[str, str]:
    """Only those that differ from the present ones, so that the reader keeps its own judgement."""
    answers = {}
    for question in questions:
        options = list(question.options)
        common: dict[str, Any] = {
            "label": plain(
                f"{question.where.removeprefix(prefix).strip()}: {question.text}".lstrip(": ")
            ),
            "options": options,
            "index": options.index(question.answer) if question.answer in options else None,
            "key": f"answer-{id(upload)}-{question.key}",
        }
        if question.answer is None and len(options) <= _MOST_RADIO_OPTIONS:
            labels = {key: plain(label) for key, label in question.options.items()}
            answer = st.radio(format_func=labels.__getitem__, horizontal=True, **common)
        else:
            answer = st.selectbox(
                format_func=question.options.__getitem__, placeholder=_("Choose"), **common
            )
        if answer is not None and answer != question.answer:
            answers[question.key] = answer
    return answers


def _sheet_choices(upload: Upload) -> None:
    sheets = {sheet.label: sheet for sheet in upload.reading.sheets}
    if not sheets:
        return
    doubted = [q.where for q in upload.reading.open_questions]
    panel = st.expander(
        _("See the sheets, and choose tables, ranges or columns yourself"),
        expanded=bool(doubted),
        key=f"sheets-{bool(upload.case_id)}",
        on_change="rerun",
    )
    if not panel.open:
        return

    def sheet_of(where: str) -> str:
        return max((label for label in sheets if where.startswith(label)), key=len, default="")

    first = next(filter(None, map(sheet_of, doubted)), next(iter(sheets)))
    left, right = panel.columns([3, 2], gap="medium")
    label = left.selectbox(_("Sheet"), sheets, list(sheets).index(first), key=f"sheet-{id(upload)}")
    sheet = sheets[label]
    height, width = sheet.codes[:_PREVIEW_ROWS, :_PREVIEW_COLUMNS].shape
    cells = {letters(at): [sheet.text(row, at) for row in range(height)] for at in range(width)}
    left.dataframe(pd.DataFrame(cells, pd.RangeIndex(1, height + 1)), height=320)
    settled = [q for q in upload.reading.questions if q.answer and sheet_of(q.where) == label]
    with right, st.form("choices", border=False):
        with st.container(height=340, border=False):
            key = f"range:{label}"
            ranges = st.text_input(
                _("Read only these ranges"),
                upload.answers.get(key, ""),
                placeholder="B3:F20, H3:K9",
                key=f"{key}-{id(upload)}",
            )
            answers = _answers(upload, settled[:60], label)
        if st.form_submit_button(_("Read again")):
            _read_again(upload, answers | {key: ranges})
