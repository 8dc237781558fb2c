"""This visitor's scenarios. One that the store cannot take lives on in their session."""

from contextlib import suppress
from dataclasses import replace

import streamlit as st

from core.errors import InputError
from core.store import NotFoundError, Scenario, StoreDownError, StoreError, store
from core.text import _

from .cases import unsaved_cases
from .identity import owner


def _known() -> dict[str, Scenario]:
    scenarios: dict[str, Scenario] = st.session_state.setdefault("scenarios", {})
    return scenarios


def unsaved_scenarios() -> dict[str, str]:
    """By id, each with the cause."""
    causes: dict[str, str] = st.session_state.setdefault("unsaved_scenarios", {})
    return causes


def my_scenarios() -> list[Scenario]:
    """The oldest first. While the store is down, they are those last read from it."""
    with suppress(StoreDownError):
        for scenario_id in list(unsaved_scenarios()):
            _save(_known()[scenario_id])
        stored = {scenario.id: scenario for scenario in store().scenarios(owner())}
        st.session_state["scenarios"] = stored | {key: _known()[key] for key in unsaved_scenarios()}
    return list(_known().values())


def add_scenario(scenario: Scenario) -> None:
    scenario = _named(scenario, scenario.name)
    _known()[scenario.id] = scenario
    _save(scenario)


def _save(scenario: Scenario) -> None:
    if cause := unsaved_cases().get(scenario.case_id):
        unsaved_scenarios()[scenario.id] = cause
        return
    try:
        store().save_scenario(scenario, owner())
    except StoreError as error:
        unsaved_scenarios()[scenario.id] = str(error)
    else:
        unsaved_scenarios().pop(scenario.id, None)


def rename_scenario(scenario: Scenario, name: str) -> None:
    renamed = _named(scenario, name)
    if scenario.id not in unsaved_scenarios():
        store().rename_scenario(scenario.id, owner(), renamed.name)
    _known()[scenario.id] = renamed


def remove_scenario(scenario: Scenario) -> None:
    if unsaved_scenarios().pop(scenario.id, None) is None:
        # Another tab may have removed it already.
        with suppress(NotFoundError):
            store().remove_scenario(scenario.id, owner())
    _known().pop(scenario.id, None)


def _named(scenario: Scenario, name: str) -> Scenario:
    """Names tell a case's scenarios apart in a comparison, so no two may be alike."""
    name = " ".join(name.split())
    if not name:
        raise InputError(_("Give the scenario a name."))
    for other in my_scenarios():
        is_sibling = (other.planner, other.case_id) == (scenario.planner, scenario.case_id)
        if is_sibling and other.name == name and other.id != scenario.id:
            raise InputError(_("You already have a scenario called “{name}”.").format(name=name))
    return replace(scenario, name=name)
