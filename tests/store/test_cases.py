import re
from concurrent.futures import ThreadPoolExecutor

import pytest
import sqlalchemy as sa

from core.case import edit_case
from core.errors import InputError
from core.files import EXAMPLES, load_example
from core.store import NotFoundError, Scenario, StoreError, StoreFullError, new_id
from core.store import store as default_store
from core.store.case_format import pack_case, unpack_case
from core.store.schema import FORMAT, ITEMS
from tests.store.cases import assert_same_case, awkward_case, large_case

CASE = awkward_case()


def test_a_case_comes_back_equal_on_another_replica(replica):
    case_id = replica().save_case(CASE, "saver")
    assert_same_case(replica().open_case(case_id), CASE)


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_survives_the_format(name):
    assert_same_case(unpack_case(pack_case(load_example(name))), load_example(name))


def test_a_case_of_858_000_lanes_comes_back_equal(replica):
    case = large_case(4290, 200)
    assert_same_case(replica().open_case(replica().save_case(case, "saver")), case)


def test_ids_are_128_bits_that_do_not_follow_from_the_content(store):
    ids = {store.save_case(CASE, "saver") for _ in range(3)}
    assert len(ids) == 3
    assert all(re.fullmatch("[0-9a-f]{32}", case_id) for case_id in ids)


def test_nothing_saved_later_changes_what_an_id_shows(store, replica):
    case_id = store.save_case(CASE, "saver")
    store.save_case(edit_case(CASE, settings={"title": "Other"}), "viewer", case_id)
    assert_same_case(replica().open_case(case_id), CASE)
    assert store.case_titles("viewer") == {}


def test_only_the_exact_id_opens_a_case(store):
    case_id = store.save_case(CASE, "saver")
    link_id = store.save_address({"case": case_id}, "saver")
    for wrong in ("", "%", "\0", case_id[:-1], f"{case_id}\n", "' OR ''='", new_id(), link_id):
        with pytest.raises(NotFoundError, match="no case with this link"):
            store.open_case(wrong)


def test_each_saver_lists_only_their_own_cases(store):
    first = store.save_case(CASE, "saver")
    store.save_case(CASE, "other")
    second = store.save_case(edit_case(CASE, settings={"title": "a\0b"}), "saver")
    assert list(store.case_titles("saver").items()) == [(first, "Łąka & las"), (second, "ab")]


def test_a_viewer_cannot_delete(store):
    case_id = store.save_case(CASE, "saver")
    with pytest.raises(InputError, match="Only whoever saved"):
        store.delete_case(case_id, "viewer")
    assert_same_case(store.open_case(case_id), CASE)


def test_the_savers_key_is_not_stored(store):
    store.save_case(CASE, "secret-key")
    rows = store.database.read(lambda connection: connection.execute(sa.select(ITEMS)).all())
    assert len(rows) == 1
    assert "secret-key" not in repr(tuple(rows[0]))


def test_a_deleted_case_stops_opening_on_a_replica_that_holds_it_in_memory(store, replica):
    other, case_id = replica(), store.save_case(CASE, "saver")
    assert other.open_case(case_id) is other.open_case(case_id)
    store.delete_case(case_id, "saver")
    with pytest.raises(NotFoundError):
        other.open_case(case_id)


def test_a_deleted_case_takes_its_scenarios_and_short_links_and_nothing_else(store):
    case_id, kept = store.save_case(CASE, "saver"), store.save_case(CASE, "saver")
    store.save_scenario(Scenario(new_id(), "Low", "sugar", case_id, {}), "viewer")
    store.save_address({"case": case_id}, "viewer")
    store.delete_case(case_id, "saver")
    left = store.database.read(lambda connection: connection.scalars(sa.select(ITEMS.c.id)).all())
    assert left == [kept]


def test_a_deleted_case_leaves_no_trace_in_the_default_file(monkeypatch, tmp_path):
    monkeypatch.delenv("HAULPLAN_DATABASE_URL")
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    case_id = default_store().save_case(CASE, "saver")
    assert b"Uwagi" in (tmp_path / "haulplan/store.db").read_bytes()
    default_store().delete_case(case_id, "saver")
    assert b"Uwagi" not in (tmp_path / "haulplan/store.db").read_bytes()


def test_the_cap_refuses_new_saves_and_keeps_the_old_until_one_is_deleted(replica):
    store = replica(limit_mb=1.5 * len(pack_case(CASE)) / 1e6)
    case_id = store.save_case(CASE, "saver")
    with pytest.raises(StoreFullError, match=r"its limit of 0\.0\d+\sMB"):
        store.save_case(CASE, "saver")
    assert_same_case(store.open_case(case_id), CASE)
    store.delete_case(case_id, "saver")
    assert_same_case(store.open_case(store.save_case(CASE, "saver")), CASE)


def test_replicas_that_start_and_save_at_once_cannot_pass_the_cap_together(replica):
    stores = [replica(limit_mb=3.9 * len(pack_case(CASE)) / 1e6) for _ in range(8)]
    with ThreadPoolExecutor(8) as pool:
        saves = [pool.submit(store.save_case, CASE, "saver") for store in stores]
    assert [type(save.exception()) for save in saves if save.exception()] == [StoreFullError] * 5
    assert len(stores[0].case_titles("saver")) == 3


@pytest.mark.parametrize(
    ("change", "cause"),
    [({"format": FORMAT + 1}, "later release"), ({"content": pack_case(CASE)[:-99]}, "damaged")],
)
def test_what_cannot_be_read_is_refused_and_not_guessed_at(store, change, cause):
    case_id = store.save_case(CASE, "saver")
    store.database.write(lambda connection: connection.execute(ITEMS.update().values(change)))
    with pytest.raises(StoreError, match=cause):
        store.open_case(case_id)
