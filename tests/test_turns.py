import pytest

from pages.widgets import answer


def is_free():
    free = answer._TURN.acquire(blocking=False)
    if free:
        answer._TURN.release()
    return free


def test_a_visitor_who_has_waited_long_enough_goes_on_without_freeing_anothers_turn(monkeypatch):
    monkeypatch.setattr(answer, "_LONGEST_WAIT_SECONDS", 0.01)
    with answer._in_turn():
        with answer._in_turn():
            assert not is_free()
        assert not is_free()
    assert is_free()


def test_a_plan_that_fails_gives_up_its_turn():
    with pytest.raises(ValueError, match="no plan"), answer._in_turn():
        raise ValueError("no plan")
    assert is_free()
