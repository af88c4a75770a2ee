"""The Share menu: publishing, and links that hold the case as it is now."""

import streamlit as st

from engine import InputError, Result
from engine.files.links import for_reading, self_contained_link, short_link
from engine.files.store import StoreError, store_case
from engine.model import limits

from .. import routes
from ..state.address import Copies, note_stored, stored_id
from ..state.join_doubts import case_as_sent
from ..state.publishing import Standing
from ..state.workspace import Workspace
from ..text import plain
from .publishing.menu import show_publishing
from .your_cases import case_file_button

_WIDTH = 560


def show_sharing(space: Workspace, standing: Standing | InputError | None, result: Result | None) -> None:
    with st.container(width=_WIDTH, gap="xsmall"):
        show_publishing(space, standing, result)
        st.markdown("**A snapshot** holds the case as it is now, and never changes.")
        _show_snapshot_links(space)
        if routes.is_loopback():
            st.caption("These addresses work on this computer only. For anyone else, download the report.")


def _show_snapshot_links(space: Workspace) -> None:
    case, base = case_as_sent(space), routes.base_url()
    link = self_contained_link(case, base)
    if link and len(for_reading(link)) <= limits.LINK_CHARACTERS:
        kind = "These are self-contained links: the whole case is inside them, and nothing is kept on the server."
    elif stored_id(space) and space.state(Copies).stored_as == case:
        link = short_link(case, base, stored_id(space))
        kind = "These are short links: the case is kept on this server."
    else:
        _offer_to_store(space)
        return
    st.caption("Snapshot to read: the verdict, the sliders and the charts, with nothing to edit")
    st.container(key="reader-link").code(for_reading(link), language=None)
    st.caption("Snapshot to edit: this page, with a copy of the case")
    st.container(key="edit-link").code(link, language=None)
    st.caption(f"Point at a link for its copy button. {kind} Either lets its holder see and copy every input.")
    if case.made_on:
        st.caption(
            f"As of is blank, so the snapshot to read stays at {case.made_on}. The one to edit takes the day on which "
            "it is opened."
        )


def _offer_to_store(space: Workspace) -> None:
    st.markdown(
        f"This case is too large for a self-contained link of {limits.LINK_CHARACTERS:,} characters. It can be "
        "stored on this server for good, under a short link. Anyone who has that link can read the case."
    )
    if st.button("Store it and make a short link"):
        try:
            sent = case_as_sent(space)
            note_stored(space, store_case(sent), sent)
        except StoreError as error:
            st.error(plain(error), icon=":material/error:")
        else:
            st.rerun()
    case_file_button(space, "share-case-file")
