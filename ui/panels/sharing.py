"""The Share menu: a link to read, and a link to edit."""

import streamlit as st

from engine.files.links import for_reading, self_contained_link, short_link
from engine.files.store import StoreError, store_case
from engine.model import limits

from .. import routes
from ..state.address import Copies, note_stored, stored_id
from ..state.join_doubts import case_as_sent
from ..state.workspace import Workspace
from ..text import plain
from .your_cases import case_file_button


def show_links(space: Workspace) -> None:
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
    st.markdown("**Reader's link**, for a manager: the verdict, the charts and the sliders, with no tables.")
    st.container(key="reader-link").code(for_reading(link), language=None, width=560)
    st.markdown("**Link to edit**, for a colleague: this page, with a copy of the case.")
    st.container(key="edit-link").code(link, language=None, width=560)
    st.caption(
        f"Point at a link for its copy button. {kind} Either lets its holder see and copy every input. Later edits "
        "need a new link.",
        width=560,
    )
    if case.made_on:
        st.caption(
            f"As of is blank, so the reader's link stays at {case.made_on}. The link to edit takes the day on which "
            "it is opened.",
            width=560,
        )
    if routes.is_loopback():
        st.caption("This address works on this computer only. For someone without plantrisk, download the report.")


def _offer_to_store(space: Workspace) -> None:
    st.markdown(
        f"This case is too large for a self-contained link of {limits.LINK_CHARACTERS:,} characters. It can be "
        "stored on this server for good, under a short link. Anyone who has that link can read the case."
    )
    if st.button("Store it and make a short link", type="primary"):
        try:
            sent = case_as_sent(space)
            note_stored(space, store_case(sent), sent)
        except StoreError as error:
            st.error(plain(error), icon=":material/error:")
        else:
            st.rerun()
    case_file_button(space, "share-case-file")
