"""The expert's form. `form.js` draws it and keeps every answer in the browser, so that none waits on the server."""

from functools import partial
from pathlib import Path
from typing import Any

import streamlit as st
from pydantic import BaseModel, ValidationError

from engine import InputError
from engine.experts import rounds
from engine.experts.agreement import contradictions
from engine.experts.questions import STRENGTHS, Questionnaire
from engine.experts.replies import Reply, make_reply
from engine.files.store import StoreError
from engine.model import limits

from ..state.browser_sync import rerun_on_reconnecting
from ..text import plain

_SCRIPT, _STYLE = (Path(__file__).with_name(name).read_text("utf-8") for name in ("form.js", "form.css"))
_KEY, _RESPONSE = "expert-form", "expert-form-response"


class _Request(BaseModel):
    """A message from the form: a reply to take, or answers only to check for contradictions."""

    id: str
    is_sending: bool
    secret: str
    name: Any
    comment: Any
    answers: dict[str, float | None]


def show_form(token: str) -> None:
    """Raises InputError where the link leads to no questions."""
    found, is_stored = rounds.round_of(token), rounds.is_stored(token)
    asked = found.asked
    st.title(plain(asked.title), anchor=False)
    data = {
        "round": asked.round,
        "groups": _groups(asked),
        "scale": asked.scale and asked.scale.model_dump() | {"allowedScores": asked.scale.allowed_scores},
        "strengths": STRENGTHS,
        "longest": {"name": limits.NAME_CHARACTERS, "comment": limits.COMMENT_CHARACTERS},
        "isStored": is_stored,
        "closed": found.is_closed and rounds.CLOSED,
        "full": found.is_full and rounds.FULL,
        "response": st.session_state.get(_RESPONSE),
    }
    form = st.components.v2.component("plantrisk_expert_form", js=_SCRIPT, css=_STYLE)
    form(data=data, key=_KEY, on_request_change=partial(_on_request, asked, is_stored))
    rerun_on_reconnecting()


def _groups(asked: Questionnaire) -> list[dict[str, Any]]:
    return [
        {
            "subject": group.subject.model_dump() | ({} if group.subject.id else {"name": "Overall"}),
            "items": [item.model_dump() for item in group.items],
            "areAlternatives": group.are_alternatives,
            "questions": [{"key": each.key, "places": each.places} for each in asked.questions_in(group)],
        }
        for group in asked.groups
    ]


def _on_request(asked: Questionnaire, is_stored: bool) -> None:
    """Answers the form's message. The response reaches it with the next run, under the message's id."""
    message = st.session_state[_KEY].get("request")
    if not isinstance(message, dict):
        return
    try:
        response = _respond(asked, is_stored, _Request.model_validate(message))
    except ValidationError:
        response = {"error": str(Reply.damaged())}
    except InputError as error:
        response = {"error": str(error)}
    st.session_state[_RESPONSE] = response | {"id": message.get("id")}


def _respond(asked: Questionnaire, is_stored: bool, request: _Request) -> dict[str, Any]:
    if not request.is_sending:
        return {"contradictions": {each.question.key: str(each) for each in contradictions(asked, request.answers)}}
    reply = make_reply(asked, request.secret, str(request.name), str(request.comment), request.answers)
    if not is_stored:
        return {"text": reply.text()}
    try:
        rounds.send(reply)
    except StoreError as error:  # The expert can still pass the reply on as text.
        return {"text": reply.text(), "error": str(error)}
    return {}
