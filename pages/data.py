"""What was understood of an upload, with every table open to change."""

import streamlit as st

from core.text import _
from pages.widgets.cases import case_title, open_case, unsaved_warning
from pages.widgets.data.editor import edit_tables
from pages.widgets.data.intake import intake, other_cases
from pages.widgets.data.overview import lead_on, show_notes, show_totals
from pages.widgets.data.places import show_places
from pages.widgets.data.questions import ask_questions, show_how_read
from pages.widgets.data.templates import offer_templates
from pages.widgets.data.uploads import present_upload, undo_button
from pages.widgets.frame import frame
from pages.widgets.sharing import delete_button
from pages.widgets.text import errors_shown, paragraph

frame("data")
case_id, case = st.query_params.get("case", ""), None
if case_id:
    with errors_shown():
        case = open_case(case_id)
upload = present_upload()

with st.container(horizontal=True, vertical_alignment="center"):
    paragraph(case_title(case_id) if case else _("Your data"), "title", "h1")
    if case:
        undo_button(case_id)
with st.container():
    if upload and not upload.case_id:
        ask_questions(upload)
intake(folded=bool(case or upload))

if case is None:
    other_cases()
else:
    unsaved_warning(case_id)
    lead_on(case_id, case)
    left, right = st.columns(2, gap="medium")
    with right:
        show_places(case_id, case, left)
    with left:
        show_totals(case)
        show_notes(case)
    show_how_read(upload, case_id)
    edit_tables(case_id, case)
offer_templates(case)
if case:
    delete_button(case_id)
