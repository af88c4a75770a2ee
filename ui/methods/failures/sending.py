"""Sending a record from a failure history to the prediction page."""

from functools import partial

import streamlit as st

from engine import InputError
from engine.methods.failures import sending
from engine.methods.failures.calculation import History
from engine.model.case import cell_text
from engine.model.scenarios import snapshot
from engine.text.wording import quoted

from ... import routes
from ...panels.menu import close_menu
from ...panels.toolbar import Action
from ...state.library import library, workspace
from ...state.results import result_of
from ...state.workspace import Workspace
from ...text import plain

_MENU = "Send"
_NEW_CASE, _NEW_ROW, _UPDATE = "A new prediction", "A new row", "In place of the figures of "


def _send_form(space: Workspace) -> None:
    st.markdown("Send failures and hours to **Prediction**, with a note of where they came from.")
    try:
        history = result_of(snapshot(space.case)).detail
    except InputError:
        st.caption("There is nothing to send until the input's problems are mended.")
        return
    assert isinstance(history, History)
    records = {f"Group {name}": partial(sending.group_record, name=name) for name in history.groups}
    records |= {f"Tag {tag}": partial(sending.tag_record, name=tag) for tag in history.tags["tag"]}
    chosen = st.selectbox("Record", list(records), key=space.key("send-record"), width=420)
    try:
        sent = records[chosen](history, space.case.title or space.method.title)
    except InputError as error:
        st.error(plain(error), icon=":material/error:", width=420)
        return
    st.caption(plain(sent.summary), width=420)
    _deliver(space, sent, workspace("prediction"))


def _deliver(space: Workspace, sent: sending.Sent, prediction: Workspace) -> None:
    names = filter(None, (cell_text(row.get("name")) for row in prediction.case.rows("units")))
    new_row = f"{_NEW_ROW} of {quoted(prediction.case.title or prediction.method.title)}"
    places = [_NEW_CASE, new_row, *dict.fromkeys(_UPDATE + name for name in names)]
    # The sample that the page opens on is nobody's system, so nothing is added to it unasked.
    place = st.selectbox("Where", places, int(prediction.is_touched), key=space.key("send-place"), width=420)
    if not st.button("Send to Prediction", space.key("send"), type="primary"):
        return
    if place == _NEW_CASE:
        library().open(sending.new_prediction(sent))
    elif place == new_row:
        prediction.change(partial(sending.with_new_row, sent=sent), "Added as a new row. Undo takes it back.")
    else:
        update = partial(sending.with_row_updated, sent=sent, name=place.removeprefix(_UPDATE))
        prediction.change(update, "The row has the new figures. Undo brings back the earlier ones.")
    close_menu(space, _MENU)
    routes.go_to("prediction")


SEND: dict[str, Action] = {_MENU: ("send", _send_form)}
