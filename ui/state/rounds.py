"""The organiser's rounds, which their browser keeps."""

import json
import time
from contextlib import suppress
from dataclasses import dataclass

import streamlit as st
from pydantic import BaseModel, Field, ValidationError

from engine import InputError
from engine.experts.questions import Questionnaire
from engine.experts.replies import Reply, latest

from .browser_sync import mount
from .local_notes import LocalNotes

_KEY = "saved-rounds"


class SavedRound(BaseModel):
    id: str
    token: str  # the organiser's secret, or the questions of a round that is not on the server
    method: str
    title: str
    time: float = Field(ge=0, le=1e10)
    case: str = ""  # the id of the case that it was made for; a blank where this browser does not know it


@dataclass
class SavedRounds(LocalNotes):
    """A round stands under its id, and what belongs to it under `<round>:reply:<id>` or `<round>:out:<id>`."""

    PREFIX = "plantrisk:round:1:"

    runs: int = 0

    def rounds(self, method: str) -> list[SavedRound]:
        """The newest first."""
        found = []
        for text in (text for name, text in self.texts().items() if ":" not in name):
            with suppress(ValidationError):
                found.append(SavedRound.model_validate_json(text))
        return sorted((each for each in found if each.method == method), key=lambda each: -each.time)

    def replies(self, round_id: str) -> list[Reply]:
        found = []
        for text in (text for name, text in self.texts().items() if name.startswith(f"{round_id}:reply:")):
            with suppress(InputError):
                found.append(Reply.from_token(text))
        return sorted(found, key=lambda reply: reply.id)  # A corrected reply keeps its place in this order.

    def add_round(self, asked: Questionnaire, token: str, case_id: str = "") -> None:
        if asked.round not in self.texts():
            parts = {"id": asked.round, "token": token, "method": asked.method, "title": asked.title}
            self.changes[asked.round] = json.dumps(parts | {"time": time.time(), "case": case_id})

    def move_round(self, saved: SavedRound, case_id: str) -> None:
        self.changes[saved.id] = saved.model_copy(update={"case": case_id}).model_dump_json()

    def add_replies(self, round_id: str, replies: list[Reply]) -> None:
        """Keeps replies that came as files or pasted text, which the server's store does not have."""
        for reply in latest([*self.replies(round_id), *replies]):
            self.changes[f"{round_id}:reply:{reply.id}"] = reply.token()

    def left_out(self, round_id: str) -> set[str]:
        return {name.rpartition(":")[2] for name in self.texts() if name.startswith(f"{round_id}:out:")}

    def leave_out(self, round_id: str, reply_id: str, is_out: bool) -> None:
        self.changes[f"{round_id}:out:{reply_id}"] = "yes" if is_out else None

    def forget(self, round_id: str) -> None:
        self.changes |= {name: None for name in self.texts() if name.partition(":")[0] == round_id}


def saved_rounds() -> SavedRounds:
    return st.session_state.setdefault("saved_rounds", SavedRounds())


def sync_rounds() -> None:
    """Send the changes. The browser answers where it holds something else than the server believes."""
    saved = saved_rounds()
    saved.runs += 1
    mount("rounds", {"run": saved.runs, "notes": saved.to_send()}, key=_KEY, on_notes_change=_hear)


def _hear() -> None:
    saved_rounds().hear(st.session_state[_KEY].get("notes"))
