from types import SimpleNamespace

from engine import load_case
from ui.state import pause
from ui.state.library import Library


def test_only_a_run_that_follows_an_edit_waits_and_only_for_what_is_left_of_the_browsers_time(monkeypatch):
    slept = []
    monkeypatch.setattr(pause, "time", SimpleNamespace(monotonic=lambda: 0, sleep=slept.append))
    monkeypatch.setattr(pause, "await_turn", lambda *arguments: None)
    monkeypatch.setattr(pause, "_BROWSER_BUSY_SECONDS", 5)
    monkeypatch.setattr(pause, "_SHORTEST_SECONDS", 1)
    space = Library().open(load_case("tank-criteria"))
    for seed, started in ((None, 0), (1, -2), (None, 0), (2, -9)):
        if seed:
            space.edit(space.case.with_settings(seed=seed))
        pause.pause_after_edit(space, started)
    assert slept == [3, 1]
