"""What was understood of an upload, with every table open to change."""

import streamlit as st

from core.text import _, language
from pages.widgets.cases import case_title, open_case, unsaved_warning
from pages.widgets.data.editor import edit_case_here
from pages.widgets.data.guide import guide, way_back
from pages.widgets.data.intake import intake, other_cases
from pages.widgets.data.overview import lead_on, show_notes, show_totals
from pages.widgets.data.places import show_places
from pages.widgets.data.templates import offer_templates
from pages.widgets.data.uploads import present_upload
from pages.widgets.frame import frame
from pages.widgets.sharing import delete_button
from pages.widgets.text import errors_shown, paragraph
from pages.widgets.view import version_picker

frame("data")
case_id, case = st.query_params.get("case", ""), None
if case_id:
    with errors_shown():
        case = open_case(case_id)
upload = present_upload()
pending = upload if upload and not upload.case_id else None

with st.container(horizontal=True, vertical_alignment="center"):
    paragraph(case_title(case_id) if case and not pending else _("Your data"), "title", "h1")
    if case and not pending:
        with st.container(width=180):
            version_picker(case_id)
        way_back(case_id)
with st.container():
    if pending:
        guide(pending)
intake(folded=bool(case or pending))

if case is None:
    other_cases()
elif not pending:
    unsaved_warning(case_id)
    lead_on(case_id, case)
    left, right = st.columns(2, gap="medium")
    with right:
        show_places(case_id, case, left)
    with left:
        show_totals(case)
        show_notes(case)
    edit_case_here(case_id, case, language())
offer_templates(case)
if case and not pending:
    delete_button(case_id)
