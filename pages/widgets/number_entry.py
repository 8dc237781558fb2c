"""Boxes for numbers in a form, which take a decimal comma in any browser."""

from typing import Any

import streamlit as st

from core.case import Field
from core.case.typed import as_typed, typed_number
from core.errors import InputError, Problem
from core.text import _

from .text import plain


class NumberBoxes:
    def __init__(self) -> None:
        self._problems: list[Problem] = []

    def ask(self, field: Field, value: float | None, label: str, **options: Any) -> Any:
        """Draws a box, and gives its number: None if it is blank or faulty."""
        text = st.text_input(
            plain(label), as_typed(value), help=plain(_(field.help)) or None, **options
        )
        try:
            return typed_number(field, text)
        except ValueError as error:
            self._problems.append(Problem(str(error), label))
            return None

    def require_sound(self) -> None:
        if self._problems:
            raise InputError(self._problems)
