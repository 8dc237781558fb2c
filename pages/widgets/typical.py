"""One short form for what the user's file does not say."""

import streamlit as st

from core.case import SETTINGS
from core.case.typed import as_typed, typed_number
from core.planners.tables import setting_label
from core.planners.typical import TYPICAL, noted_rate, own_sugar_content, with_values
from core.text import _

from .address import change_address
from .cases import keep_case
from .text import paragraph, plain
from .view import View


def ask_for(view: View, keys: list[str]) -> None:
    # The typical rate is in złoty for a tonne, and would mislead in any other money or unit.
    is_usual = (view.settings.currency, view.settings.unit) == ("PLN", "t")
    with st.form("typical", border=False, width=560):
        offered = dict(TYPICAL)
        rate = noted_rate(view.case) if "fixed_rate" in keys and is_usual else None
        if keys[1:] or not rate:
            words = _(
                "Your file does not say these. The values filled in are typical: put in your own."
            )
            paragraph(words)
        if rate:
            offered["fixed_rate"] = rate
            paragraph(_("The rate is taken from a note in your file: check it."), "remark")
        if own := "sugar_content" in keys and own_sugar_content(view.case):
            column, offered["sugar_content"] = own
            words = _("The sugar content is the exception: it is the mean of your “{column}”.")
            paragraph(words.format(column=column), "remark")
        typed = {
            key: st.text_input(
                plain(setting_label(view.settings, key)),
                as_typed(offered[key]) if is_usual or key != "fixed_rate" else "",
                help=plain(_(SETTINGS[key].help)) or None,
            )
            for key in keys
        }
        if not st.form_submit_button(_("Use these values"), type="primary"):
            return
        values = {}
        for key, text in typed.items():
            try:
                if (value := typed_number(SETTINGS[key], text)) is not None:
                    values[key] = value
            except ValueError as error:
                st.error(plain(f"{_(SETTINGS[key].label)}: {error}"))
                return
        change_address({"case": keep_case(with_values(view.case, values), view.case_id)})
        st.rerun()
