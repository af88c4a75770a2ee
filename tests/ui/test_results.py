import time

import pytest

from engine.methods.register.declarations import SLOTS
from engine.model.attachments import attach
from ui.state.results import result_of

from ..cases import case, rows
from ..engine.methods.walls import STEEL, line


@pytest.fixture
def move_to(monkeypatch):
    def move(zone):
        monkeypatch.setenv("TZ", zone)
        time.tzset()

    yield move
    monkeypatch.undo()
    time.tzset()


def test_a_result_for_today_does_not_outlive_the_day(move_to):
    walls = line({"a": [10, 9]}, None, STEEL)
    register = attach(SLOTS, case("register", equipment=rows("tag type", ("L", "Pipe"))), "walls", walls, ["L"])

    def dates(zone):
        move_to(zone)
        return result_of(walls).values["as_of"], result_of(register).tables["attached"]["verdict"][0]

    # These zones are 26 hours apart, so the second is always in a later day.
    earlier, later = dates("WEST+12"), dates("EAST-14")
    assert earlier[0] < later[0]
    assert earlier[1] < later[1]
