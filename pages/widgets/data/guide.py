"""The step between an upload and its plan: the sheet as it was understood, and what is in doubt."""

from dataclasses import replace
from functools import partial

import streamlit as st

from core.errors import Cell, Problem
from core.files import Question
from core.files.open.sheet import Box
from core.files.read.mapping import Correction, Mark, mapping_from
from core.files.read.marking import with_mark
from core.files.summary import direction, summary
from core.geo.placing import needs_placing
from core.text import _, listing, quoted

from ..address import replace_address
from ..text import errors_shown, paragraph, plain, show_warnings
from .marking import mark_ranges
from .overview import plan_buttons
from .sheet_view import show_sheet
from .uploads import Upload, accept, hold_upload, mapping_of, read_again, reading_button, undo

_MOST_RADIO_OPTIONS = 4
_MOST_QUESTIONS, _MOST_MENDED = 8, 8
_NEEDED = ("name", "from", "to", "supply", "demand", "cost", "km", "rate", "base", "up_to_km")
_UNITS = ("unit", "currency")


def guide(upload: Upload) -> None:
    reading = upload.reading
    problems = list(reading.error.problems) if reading.error else []
    turn = upload.turn
    _lead_on(upload)
    left, right = st.columns([2, 1], gap="medium")
    faults = [cell for problem in problems for cell in problem.cells]
    with left:
        label = _chosen_sheet(upload, faults) if reading.sheets else ""
        key = f"sheet-{turn}-{label}"
        selected = show_sheet(reading.context, label, faults, key) if label else None
    with right.container():
        # Where the question stood: an answer can take it away, with the table that it was about.
        # No callback: one runs before the page has set its language.
        if upload.history and st.button(_("Undo"), icon=":material/undo:"):
            undo(upload)
            st.rerun()
        if problems:
            _mend(upload, problems, turn)
        dialogue = reading.context.dialogue
        if dialogue.alarms:
            show_warnings([_("This probably changes the plan:"), *dialogue.alarms])
        # Those without a proposal keep the file from being planned.
        asked = sorted(reading.open_questions, key=lambda one: one.proposal is not None)
        asked += [question for question in reading.questions if question.is_offer]
        for question in asked[:_MOST_QUESTIONS]:
            with st.container(border=True, gap="xsmall"):
                _ask(upload, question, turn)
        show_warnings(note for note in dialogue.warnings if note not in dialogue.alarms)
    if label:
        # Selected cells have their buttons beside them, above the questions. The style sheet moves
        # them: drawn in another place, they would stand twice until the run ends.
        with right.container(key="marking-first" if selected else "marking"):
            mark_ranges(upload, label, selected, turn)
    with left:
        _assumptions(upload, turn)
        _other_ways(upload)


def _lead_on(upload: Upload) -> None:
    draft = upload.reading.draft
    files = listing((name for name, _content in upload.files), 3)
    if draft is None:
        paragraph(_("{files} cannot be planned yet.").format(files=files), "headline")
        if upload.reading.open_questions and not upload.reading.error:
            paragraph(_("Answer the questions first."), "remark")
        return
    paragraph(summary(draft, upload.reading.confirmed(upload.mapping)), "headline")
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(width="content"):
            paragraph(direction(draft), "remark")
        others = upload.reading.reversing_answers
        if others and st.button(
            _("It is the other way round"), type="tertiary", icon=":material/swap_horiz:"
        ):
            read_again(upload, replace(upload.mapping, answers=upload.mapping.answers | others))
            st.rerun()
    if upload.fresh:
        paragraph(_("Read in the same way as your earlier file of this layout."), "remark")
        _offer_new_columns(upload)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        unplaced = bool(needs_placing(draft))
        if not unplaced:
            plan_buttons(draft, upload.planner, partial(accept, upload))
        label = _("Carry on to the places") if unplaced else _("See the map and the tables")
        if st.button(label, type="primary" if unplaced else "secondary"):
            replace_address({"case": accept(upload)})
            st.rerun()
        for question in upload.reading.questions:
            if question.key in _UNITS:
                with st.container(width=130):
                    _ask(upload, question, upload.turn)


def _offer_new_columns(upload: Upload) -> None:
    fresh = upload.fresh
    if not fresh or not fresh.reading.draft:
        return
    if new := fresh.reading.headings_unknown_to(upload.reading):
        text = _("That way does not read {columns}.").format(columns=listing(map(quoted, new)))
        st.warning(plain(text))
        st.button(_("Read it afresh"), "afresh", on_click=hold_upload, args=(fresh,))


def _chosen_sheet(upload: Upload, faults: list[Cell]) -> str:
    reading = upload.reading
    labels = [sheet.label for sheet in reading.sheets]
    if len(labels) == 1:
        return labels[0]
    doubted = [cell.sheet for cell in faults]
    doubted += [
        label for q in reading.open_questions for label in labels if q.where.startswith(label)
    ]
    read = [label for label in labels if reading.context.paint[label].any()]
    key = f"sheets-{upload.key}"
    st.session_state.setdefault(key, [*doubted, *read, *labels][0])
    return str(
        st.pills(
            _("Sheet"),
            labels,
            required=True,
            format_func=plain,
            label_visibility="collapsed",
            key=key,
        )
    )


def _ask(upload: Upload, question: Question, turn: str) -> None:
    present, key = question.answer or question.proposal, f"answer-{turn}-{question.key}"
    label = plain(": ".join(filter(None, (question.where, question.text))))
    options = list(question.options)
    index = options.index(present) if present in options else None
    answer: str | None = None
    if len(options) == 1:
        proposed = _("Proposed: {answer}.").format(answer=question.label(options[0]))
        st.markdown(f"{label} {plain(proposed)}")
    elif not options:
        answer = st.text_input(label, present or "", key=key) or None
    elif len(options) <= _MOST_RADIO_OPTIONS:
        answer = st.radio(
            label, options, index, lambda one: plain(question.label(one)), key, horizontal=True
        )
    else:
        answer = st.selectbox(label, options, index, question.label, key, placeholder=_("Choose"))
    is_proposed = question.answer is None and question.proposal is not None
    if is_proposed and st.button(_("That is right"), f"confirm-{key}", icon=":material/check:"):
        present, answer = None, answer or question.proposal
    if answer and answer != present:
        read_again(
            upload,
            replace(upload.mapping, answers={**upload.mapping.answers, question.key: answer}),
        )
        st.rerun()


def _mend(upload: Upload, problems: list[Problem], turn: str) -> None:
    st.error(plain("\n".join(map(str, problems[:_MOST_MENDED]))))
    cells = list(dict.fromkeys(cell for problem in problems for cell in problem.cells))
    if not cells:
        return
    grids = upload.reading.context.grids
    earlier = {correction.cell: correction for correction in upload.mapping.corrections}
    changes: dict[Cell, str | None] = {}
    with st.form(f"mend-{turn}"):
        remedies = (
            _("If the cells are right and were misread, select them on the sheet."),
            _("Correct each cell here, or leave its row out. Your file stays as it is."),
        )
        paragraph(" ".join(remedies), "remark")
        for cell in cells[:_MOST_MENDED]:
            name, text = f"{cell.sheet} {Box.at(*cell[1:])}", grids[cell.sheet].text(*cell[1:])
            shown = "" if text.startswith("\0") else text
            with st.container(horizontal=True, vertical_alignment="bottom"):
                typed = st.text_input(plain(name), shown, key=f"cell-{turn}-{name}")
                out = st.checkbox(_("Leave the row out"), key=f"out-{turn}-{name}")
            if out or typed != shown:
                changes[cell] = None if out else typed
        with st.container(horizontal=True):
            submitted = st.form_submit_button(_("Read again"), type="primary")
            if len(cells) > 1 and st.form_submit_button(
                _("Leave all {n} out").format(n=len(cells))
            ):
                submitted, changes = True, dict.fromkeys(cells) | changes
            if (column := _column_with(upload, cells[0])) and st.form_submit_button(
                plain(_("Leave “{column}” out").format(column=column.heading))
            ):
                grid = grids[column.sheet]
                read_again(upload, with_mark(upload.mapping, grid, column.box, "", ""))
                st.rerun()
    if submitted:
        for cell, now in changes.items():
            was = earlier[cell].was if cell in earlier else grids[cell.sheet].text(*cell[1:])
            earlier[cell] = Correction(cell, was, now)
        read_again(upload, replace(upload.mapping, corrections=tuple(earlier.values())))
        st.rerun()


def _column_with(upload: Upload, cell: Cell) -> Mark | None:
    """The cell's column, if a plan can do without it."""
    for part in upload.reading.mapping.parts or ():
        for mark in part.marks:
            holds = mark.sheet == cell.sheet and mark.box.overlaps(Box.at(*cell[1:]))
            if holds and mark.heading and mark.field not in _NEEDED and mark.box.shape[1] == 1:
                return mark
    return None


def _assumptions(upload: Upload, turn: str) -> None:
    reading = upload.reading
    dialogue = reading.context.dialogue
    notes = [
        note
        for note in (reading.draft.notes if reading.draft else dialogue.notes)
        if note not in dialogue.warnings
    ]
    for note in notes:
        paragraph(note, "remark")
    if settled := [
        q for q in reading.questions if q.answer and not (q.is_offer or q.key in _UNITS)
    ]:
        panel = st.expander(_("What else was decided"), key="decided", on_change="rerun")
        with panel:
            for question in settled[:40] if panel.open else ():
                _ask(upload, question, turn)


def _other_ways(upload: Upload) -> None:
    with st.container(horizontal=True, key="other-ways"):
        if upload.fresh:
            st.button(_("Read it afresh"), on_click=hold_upload, args=(upload.fresh,))
        if upload.reading.draft:
            _download(upload.reading.confirmed(upload.mapping).to_json())
        with st.popover(_("Use a saved mapping")), errors_shown():
            if file := st.file_uploader(_("Mapping"), key=f"mapping-{upload.turn}"):
                read_again(upload, mapping_from(file.getvalue(), file.name))
                st.rerun()
        st.button(_("Discard this upload"), type="tertiary", on_click=hold_upload, args=(None,))


def _download(mapping: str) -> None:
    about = _("Where the tables stand in this file. The command line takes it as --mapping.")
    st.download_button(
        _("Mapping"),
        mapping,
        "mapping.json",
        "application/json",
        help=about,
        on_click="ignore",
        icon=":material/download:",
    )


def way_back(case_id: str) -> None:
    reading_button(case_id)
    if mapping := mapping_of(case_id):
        _download(mapping)
