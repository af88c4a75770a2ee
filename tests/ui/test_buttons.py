from dataclasses import replace

import streamlit as st

from engine import Case
from engine.files.importing.account import Account
from engine.files.importing.options import ImportOptions, Question
from engine.files.importing.tables import TableImport
from engine.files.importing.target import Target
from ui.panels.buttons import change_button
from ui.panels.importing.details import show_questions
from ui.panels.importing.fields import Fields
from ui.panels.importing.upload import Upload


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


def test_an_answer_to_an_import_s_question_cannot_reach_the_next_question(monkeypatch):
    keys = []
    monkeypatch.setattr(st, "button", lambda label, key, **more: keys.append(key))
    for message in "Is its unit inches?", "Is it the order type?":
        account = Account(problems=[Question(message, answers={"Yes": ImportOptions()})])
        imported = TableImport(Target(Case("failures"), "events"), account)
        show_questions(Fields(Upload("id", "log.csv", b""), imported), "")
    assert len(set(keys)) == 2
