"""The start page: a place for a file, the visitor's cases, and what each planner answers."""

import streamlit as st

from core.files import EXAMPLES
from core.paths import DATA
from core.planners import PLANNERS
from core.text import _
from pages.widgets.address import opening_address, with_language
from pages.widgets.data.intake import new_files
from pages.widgets.data.uploads import accept, hold_upload, read_files
from pages.widgets.display import section
from pages.widgets.frame import frame, script_of
from pages.widgets.recent import recent_cases
from pages.widgets.text import paragraph, plain

frame("")
paragraph(_("Plan the haulage of sugar beet and timber"), "title", "h1")
paragraph(
    _("Drop in your spreadsheet or open an example, move a slider, and share the plan."),
    "headline",
)

dropping, recent = st.columns([3, 2], gap="large")
with dropping, st.container(key="drop", gap="xsmall"):
    if files := new_files("start-files"):
        hold_upload(upload := read_files(files))
        address = {"case": accept(upload)} if upload.reading.needs_no_review else {}
        st.switch_page(script_of("data"), query_params=with_language(address))
    st.page_link(
        script_of("data"),
        label=_("Or paste cells, type a small case, or get a template"),
        icon=":material/edit:",
        query_params=with_language({}),
    )
with recent, st.container(gap="xsmall"):
    recent_cases()

with st.container(key="planners", horizontal=True):
    for planner in PLANNERS.values():
        with st.container(border=True, gap="xsmall"):
            if (picture := DATA / "pictures" / f"{planner.page}.png").exists():
                st.image(picture, width="stretch")
            section(_(planner.title))
            paragraph(_(planner.question))
            for name in planner.examples:
                st.page_link(
                    script_of(planner.page),
                    label=plain(_(EXAMPLES[name].title)),
                    icon=":material/arrow_forward:",
                    query_params=with_language(opening_address(name)),
                )
