"""Which of the visitor's cases are published, with their keepers' secrets.

These stand beside the cases and never in them, so no file, link or duplicate of a case can carry a secret.
"""

import time
from contextlib import suppress
from dataclasses import dataclass

import streamlit as st
from pydantic import BaseModel, ValidationError

from engine.publishing.reading import Publication

from .local_notes import LocalNotes


class KeeperNote(BaseModel):
    publication: str
    secret: str
    method: str
    seen: int  # the number of the latest revision that this case's keeper has seen
    name: str = ""  # under which they last published
    time: float = 0  # of the note, in seconds


@dataclass
class KeeperNotes(LocalNotes):
    """Each note stands under the id of its case. It outlasts the case, so that another can go on with the link."""

    PREFIX = "plantrisk:publication:1:"

    opening: str = ""  # the secret of a keeper's link, which waits until the browser has said what it holds

    def by_case(self) -> dict[str, KeeperNote]:
        """The latest first."""
        notes = {}
        for case_id, text in self.texts().items():
            with suppress(ValidationError):
                notes[case_id] = KeeperNote.model_validate_json(text)
        return dict(sorted(notes.items(), key=lambda pair: -pair[1].time))

    def of(self, case_id: str) -> KeeperNote | None:
        return self.by_case().get(case_id)

    def last_name(self) -> str:
        return next((note.name for note in self.by_case().values() if note.name), "")

    def keep(self, case_id: str, publication: Publication, secret: str, seen: int, name: str = "") -> None:
        self.set_secret(publication.id, secret)
        note = KeeperNote(
            publication=publication.id,
            secret=secret,
            method=publication.method,
            seen=seen,
            name=name or self.last_name(),
            time=time.time(),
        )
        self.changes[case_id] = note.model_dump_json()

    def set_secret(self, publication_id: str, secret: str) -> None:
        for case_id, note in self.by_case().items():
            if note.publication == publication_id and note.secret != secret:
                self.changes[case_id] = note.model_copy(update={"secret": secret}).model_dump_json()

    def untie(self, case_id: str) -> None:
        self.changes[case_id] = None

    def forget(self, publication_id: str) -> None:
        self.changes |= {key: None for key, note in self.by_case().items() if note.publication == publication_id}


def keeper_notes() -> KeeperNotes:
    return st.session_state.setdefault("keeper_notes", KeeperNotes())
