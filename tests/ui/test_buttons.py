from dataclasses import replace

import streamlit as st

from engine import Case
from ui.panels.buttons import change_button


class Space:
    case = Case("ahp")
    message = ""

    def say(self, message):
        self.message = message

    def key(self, name):
        return name

    def change(self, change, message):
        self.case = change(self.case)


def test_a_button_belongs_to_what_it_shows_and_to_the_case_that_it_was_drawn_for(monkeypatch):
    space, presses = Space(), {}
    monkeypatch.setattr(st, "button", lambda label, key, on_click, type: presses.update({key: on_click}))
    for letter in "AB":
        change_button(space, "Apply", letter, lambda case, letter=letter: replace(case, notes=case.notes + letter))
    first, second = presses.values()
    first()
    first()
    assert (space.case.notes, space.message) == ("A", "")
    second()
    assert space.case.notes == "A"
    assert "changed nothing" in space.message
