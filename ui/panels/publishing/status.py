"""Tells the engineer whether the page differs from what is published, and publishes the next revision in one click."""

from functools import partial

import streamlit as st

from engine import InputError

from ...state.keeper_notes import keeper_notes
from ...state.publishing import LastAttempt, Standing
from ...state.workspace import Workspace
from ...text import plain
from ..menu import open_menu
from .form import publish_as_typed, publishers_name
from .history import credit

_BUTTON_HEIGHT = 38
NOT_SAVED = "This browser could not save the keeper's link. Copy it from Share, or you cannot publish here again."


def status_text(standing: Standing | InputError | None) -> str:
    if standing is None:
        return ""
    if isinstance(standing, InputError):
        return "Its publication cannot be reached"
    latest = standing.publication.latest.number
    if standing.unseen:
        return f"Revision {latest} is newer than this case"
    if standing.differs:
        subject = "This case differs" if standing.has_other_inputs else "Today's figures differ"
        return f"{subject} from published revision {latest}"
    return f"Published as revision {latest}"


def show_status(space: Workspace, standing: Standing | InputError | None, has_result: bool) -> None:
    if standing:  # This keeps the height of a button, so that the first edit does not move the table under the pointer.
        st.container(width=1).space(_BUTTON_HEIGHT)
    if isinstance(standing, InputError):
        st.badge(status_text(standing), icon=":material/cloud_off:", color="orange")
        _share_button(space, "See why")
    elif standing and standing.unseen:
        st.badge(status_text(standing), color="orange")
    elif standing and standing.differs:
        st.badge(status_text(standing), icon=":material/sync_problem:", color="orange")
        if name := publishers_name(space, standing.note):
            st.button(
                f"Publish revision {standing.next_number}",
                space.key(f"publish-at-once-{standing.next_number}"),
                help=f"Publishes under the name {plain(name)}, with any note that you have typed under Share.",
                on_click=partial(publish_as_typed, space, standing.note),
                disabled=not has_result,
                icon=":material/publish:",
                type="tertiary",
            )
        else:
            _share_button(space, "Publish…")
    elif standing:
        st.badge(status_text(standing), icon=":material/cloud_done:")


def show_publishing_warnings(space: Workspace, standing: Standing | InputError | None) -> None:
    if fault := last_fault(space):
        st.error(plain(fault), icon=":material/error:")
    if isinstance(standing, Standing) and standing.unseen:
        latest = standing.unseen[-1]
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(
                f"Revision {latest.number} was published {credit(latest)}. This case does not have its changes.",
                icon=":material/sync_problem:",
            )
            _share_button(space, "See what changed")
    if standing and keeper_notes().is_failing:
        st.warning(NOT_SAVED, icon=":material/key:")


def last_fault(space: Workspace) -> str:
    attempt = space.state(LastAttempt)
    return attempt.fault if attempt.case is space.case else ""


def _share_button(space: Workspace, label: str) -> None:
    st.button(label, space.key(f"to-share-{label}"), on_click=open_menu, args=("Share",), type="tertiary")
