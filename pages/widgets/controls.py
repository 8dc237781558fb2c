"""Controls for settings. Each is labelled from the setting's definition and held in the address.

`label`, where given, is plain text. `usual` is the value of a setting that has no fixed default.
A control that is `idle` in this case is drawn only if the address sets it. Each is given its value
as its default too, for a browser that missed the run in which it was set.
"""

import csv
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import streamlit as st

from core.case import setting_field, setting_text
from core.case.typed import as_typed, typed_number
from core.text import _, language, using_language

from .address import VIEW_PREFIX, change_address
from .text import plain
from .view import View, redraw_only_the_answer
from .widget_state import hold, surely


def bound(
    view: View,
    key: str,
    value: Any,
    label: str = "",
    usual: Any = None,
    shape: object = None,
    place: str = "set",
    own_write: Callable[[], None] | None = None,
) -> dict[str, Any]:
    """The arguments that tie any widget to a setting. The case's own value leaves the address.

    `own_write` is for a widget whose value is not the setting's as it stands.
    """
    field, widget_key = setting_field(key), f"{place}-{key}"
    own = usual if view.case.settings[key] is None else view.case.settings[key]
    hold(widget_key, value, (view.case_id, shape))

    def asked() -> str | None:
        chosen = st.session_state[widget_key]
        text = setting_text(round(chosen, 10) if isinstance(chosen, float) else chosen)
        return None if text == setting_text(own) else text

    keep = surely(widget_key, own_write or (lambda: change_address({key: asked()})))

    def write() -> None:
        keep()
        if isinstance(st.session_state[widget_key], float):
            redraw_only_the_answer(key, asked())

    unit = view.settings.unit_of(field)
    label = label or _(field.label)
    return {
        "label": plain(f"{label} ({unit})" if unit else label),
        "help": plain(_(field.help)) or None,
        "key": widget_key,
        "on_change": keep if own_write else write,
    }


def _value(view: View, key: str, usual: Any) -> Any:
    return usual if view.settings[key] is None else view.settings[key]


def slider(
    view: View,
    key: str,
    least: float = 50,
    most: float = 150,
    step: float = 1,
    *,
    label: str = "",
    usual: float | None = None,
    idle: bool = False,
) -> None:
    """The range stretches to hold a value that the case or the address gives."""
    if idle and key not in view.changes:
        return
    value = float(_value(view, key, usual))
    shape = min(float(least), value), max(float(most), value), float(step)
    st.slider(
        value=value,
        min_value=shape[0],
        max_value=shape[1],
        step=shape[2],
        format="localized",
        **bound(view, key, value, label, usual, shape),
    )


def limit_slider(
    view: View, key: str, least: float, most: float, step: float, *, idle: bool = False
) -> None:
    """A slider whose last stop is no limit at all."""
    if idle and key not in view.changes:
        return
    value = view.settings[key]
    stops = {float(least + step * at) for at in range(int((most - least) / step) + 1)}
    options = [*sorted(stops if value is None else stops | {value}), ""]
    st.select_slider(
        options=options,
        value="" if value is None else value,
        format_func=lambda stop: f"{stop:g}" if stop != "" else _("no limit"),
        **bound(view, key, "" if value is None else value, shape=options),
    )


def number_box(
    view: View, key: str, *, label: str = "", idle: bool = False, place: str = "set"
) -> None:
    """A second box for one setting needs another `place`."""
    if idle and key not in view.changes:
        return
    code, fault_key = language(), f"fault-{place}-{key}"

    def write() -> None:
        try:
            with using_language(code):
                value = typed_number(setting_field(key), st.session_state[arguments["key"]])
        except ValueError as error:
            st.session_state[fault_key] = str(error)
        else:
            is_own = value == view.case.settings[key]
            change_address({key: None if is_own else setting_text(value)})

    arguments = bound(view, key, as_typed(view.settings[key]), label, place=place, own_write=write)
    st.text_input(placeholder=_("not set"), **arguments)
    if fault := st.session_state.pop(fault_key, None):
        st.error(plain(fault))


def choice(
    view: View,
    key: str,
    offered: Iterable[str] | None = None,
    *,
    usual: str | None = None,
    idle: bool = False,
) -> None:
    choices, value = setting_field(key).choices, _value(view, key, usual)
    options = list(dict.fromkeys([*(choices if offered is None else offered), value]))
    if (idle or len(options) < 2) and key not in view.changes:
        return
    words = {option: _(choices[option]) for option in options}
    st.selectbox(
        options=options,
        index=options.index(value),
        format_func=words.__getitem__,
        **bound(view, key, value, usual=usual, shape=options),
    )


def switch(view: View, key: str, *, idle: bool = False) -> None:
    if idle and key not in view.changes:
        return
    st.toggle(value=view.settings[key], **bound(view, key, view.settings[key]))


def leave_out(view: View, label: str, names: Iterable[str]) -> None:
    chosen = list(view.settings.exclude)
    st.multiselect(
        options=list(dict.fromkeys([*names, *chosen])),
        placeholder=_("None"),
        select_all=False,
        **bound(view, "exclude", chosen, label),
    )


def filtered_to(name: str, options: Sequence[str]) -> list[str]:
    asked = next(csv.reader([st.query_params.get(VIEW_PREFIX + name, "")]), [])
    return [option for option in asked if option in options]


def view_filter(name: str, label: str, options: Sequence[str]) -> list[str]:
    """A choice of what to show. It is no setting, but the address holds it too."""
    key = VIEW_PREFIX + name
    hold(key, filtered_to(name, options), list(options))
    return st.multiselect(
        plain(label),
        options,
        key=key,
        placeholder=_("All"),
        select_all=False,
        on_change=lambda: change_address({key: setting_text(st.session_state[key]) or None}),
    )


def view_choice(name: str, label: str, options: Mapping[str, str]) -> str:
    """One of `options`, which map a value to its words. With only one, nothing is drawn."""
    key, first = VIEW_PREFIX + name, next(iter(options))
    asked = st.query_params.get(key)
    chosen = asked if asked is not None and asked in options else first
    if len(options) > 1:
        hold(key, chosen, list(options))
        st.selectbox(
            plain(label),
            options,
            list(options).index(chosen),
            format_func=options.__getitem__,
            key=key,
            width=320,
            on_change=lambda: change_address({key: st.session_state[key]}),
        )
    return chosen
