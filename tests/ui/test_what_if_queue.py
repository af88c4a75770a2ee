import threading

import pytest

from ui.state import what_if_queue


def waiting_what_if(check=lambda: None):
    started = threading.Event()

    def work():
        what_if_queue.await_turn(check)
        started.set()
        what_if_queue.step_aside()

    threading.Thread(target=work, daemon=True).start()
    return started


def test_a_what_if_starts_once_the_page_is_drawn(monkeypatch):
    monkeypatch.setattr(what_if_queue, "_LONGEST_SECONDS", 600)
    with what_if_queue.going_first():
        started = waiting_what_if()
        assert not started.wait(0.1)
    assert started.wait(30)


def test_a_slow_page_does_not_hold_it_up_for_good():
    with what_if_queue.going_first():
        assert waiting_what_if().wait(30)


def test_a_what_if_that_is_no_longer_wanted_never_starts():
    def cancel():
        raise InterruptedError

    with what_if_queue.going_first(), pytest.raises(InterruptedError):
        what_if_queue.await_turn(cancel)
