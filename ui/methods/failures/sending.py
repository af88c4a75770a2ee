"""Sending a group or a tag of a failure history to a prediction."""

from functools import partial

import streamlit as st

from engine import InputError
from engine.files.entries import Join
from engine.methods.failures import sending
from engine.methods.failures.calculation import History
from engine.model.case import cell_text
from engine.model.scenarios import snapshot
from engine.text.wording import quoted, shorten

from ...panels.menu import close_menu
from ...panels.toolbar import Action
from ...panels.your_cases import choose_case, go_to_case
from ...state.library import library
from ...state.results import result_of
from ...state.workspace import Workspace
from ...text import plain

_MENU = "Send"
_NEW_CASE, _OWN_CASE = "A new prediction", "One of your predictions"
_NEW_ROW, _UPDATE = "A new row", "In place of the figures of "


def _send_form(space: Workspace) -> None:
    with st.container(width=420):
        try:
            history = result_of(snapshot(space.case)).detail
        except InputError:
            st.caption("There is nothing to send until the input's problems are mended.")
            return
        assert isinstance(history, History)
        records = {f"Group {name}": partial(sending.group_record, name=name) for name in history.groups}
        records |= {f"Tag {tag}": partial(sending.tag_record, name=tag) for tag in history.tags["tag"]}
        make_row = records[st.selectbox("Record", list(records), key=space.key("send-record"))]
        summary = st.container()
        prediction = None
        if st.radio("Send it to", [_NEW_CASE, _OWN_CASE], key=space.key("send-to"), horizontal=True) == _OWN_CASE:
            prediction = choose_case(space, "Prediction", ["prediction"])
            if prediction is None:
                return
        try:
            sent = make_row(history, prediction.name_for(space) if prediction else shorten(space.title, 110))
        except InputError as error:
            summary.error(plain(error), icon=":material/error:")
            return
        outlook = "follows this history" if sent.attached else "keeps these figures; only a group can be followed"
        summary.caption(f"{plain(sent.summary)} The row {outlook}.")
        _deliver(space, sent, prediction)


def _deliver(space: Workspace, sent: sending.Sent, prediction: Workspace | None) -> None:
    place = _NEW_ROW
    if prediction:
        names = filter(None, (cell_text(row.get("name")) for row in prediction.case.rows("units")))
        places = [_NEW_ROW, *dict.fromkeys(_UPDATE + name for name in names)]
        place = st.selectbox("Where", places, key=space.key(f"send-place-{prediction.id}"))
    if not st.button("Send to Prediction", space.key("send"), type="primary"):
        return
    joins = dict.fromkeys(sent.attached, Join(space.id))
    if prediction is None:
        prediction = library().add(sending.new_prediction(sent), joins=joins)
        prediction.browser.note_change()
    elif place == _NEW_ROW:
        prediction.change(partial(sending.with_new_row, sent=sent), "Added as a new row.", joins=joins)
    else:
        name = place.removeprefix(_UPDATE)
        message = "The row has the new figures. Undo brings back the earlier ones."
        replaces = f"the figures of {quoted(name)} were replaced"
        prediction.change(partial(sending.with_row_updated, sent=sent, name=name), message, replaces, joins)
    close_menu(space, _MENU)
    go_to_case("prediction", prediction.id)


SEND: dict[str, Action] = {_MENU: ("send", _send_form)}
