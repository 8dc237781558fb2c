from dataclasses import replace

import pytest

from core.errors import InputError
from core.store import Scenario, StoreFullError, new_id
from tests.support import AWKWARD_NAME

LOW = Scenario(new_id(), AWKWARD_NAME, "sugar", "sugar-2013", {"quota_pct.Środa": "90"})
HIGH = Scenario(new_id(), "A high quota", "sugar", "sugar-2013", {})


def test_scenarios_come_back_to_their_saver_alone_the_oldest_first(store, replica):
    for scenario in (LOW, HIGH):
        store.save_scenario(scenario, "saver")
    assert replica().scenarios("saver") == [LOW, HIGH]
    assert replica().scenarios("other") == []


def test_renaming_and_removing_touch_one_scenario(store):
    for scenario in (LOW, HIGH):
        store.save_scenario(scenario, "saver")
    store.rename_scenario(LOW.id, "saver", "Niska")
    assert store.scenarios("saver") == [replace(LOW, name="Niska"), HIGH]
    store.remove_scenario(LOW.id, "saver")
    assert store.scenarios("saver") == [HIGH]


def test_nobody_else_can_rename_or_remove_a_scenario(store):
    store.save_scenario(LOW, "saver")
    with pytest.raises(InputError, match="Only whoever saved"):
        store.rename_scenario(LOW.id, "other", "Mine")
    with pytest.raises(InputError, match="Only whoever saved"):
        store.remove_scenario(LOW.id, "other")
    assert store.scenarios("saver") == [LOW]


def test_scenarios_count_towards_the_cap(replica):
    store = replica(limit_mb=0.0015)
    store.save_scenario(LOW, "saver")
    with pytest.raises(StoreFullError):
        store.save_scenario(HIGH, "saver")
