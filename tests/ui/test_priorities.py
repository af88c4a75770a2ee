import threading

import pytest

from ui.state import priorities


def waiting_what_if(check=lambda: None, **options):
    started = threading.Event()

    def work():
        priorities.await_turn(check, **options)
        started.set()
        priorities.step_aside()

    threading.Thread(target=work, daemon=True).start()
    return started


def test_a_what_if_starts_once_the_page_is_drawn(monkeypatch):
    monkeypatch.setattr(priorities, "_LONGEST_SECONDS", 600)
    with priorities.going_first():
        started = waiting_what_if()
        assert not started.wait(0.1)
    assert started.wait(30)


def test_a_slow_page_does_not_hold_it_up_for_good():
    with priorities.going_first():
        assert waiting_what_if().wait(30)


def test_a_what_if_that_is_no_longer_wanted_never_starts():
    def cancel():
        raise InterruptedError

    with priorities.going_first(), pytest.raises(InterruptedError):
        priorities.await_turn(cancel)


def test_a_wait_can_have_a_limit_of_its_own(monkeypatch):
    monkeypatch.setattr(priorities, "_LONGEST_SECONDS", 600)
    with priorities.going_first():
        assert waiting_what_if(most_seconds=0.01).wait(30)
