"""Attaching a case to another, and opening it from there."""

from collections.abc import Callable, Collection
from functools import partial

import streamlit as st

from engine import InputError, Result
from engine.methods import get_method
from engine.model.attachments import attach, detach, slot_for
from engine.model.scenarios import snapshot
from engine.text.wording import count, listing

from .. import routes
from ..panels.menu import close_menu
from ..panels.toolbar import Action
from ..state.workspace import Workspace, open_attached, workspace
from ..text import plain

Served = Callable[[Workspace], Collection[str]]


def attached_cases(space: Workspace, result: Result | None) -> None:
    pages = listing((routes.PAGES[name].title for name in space.method.attaches), last="or")
    st.caption(f"Open a case to change it; the result here follows. To add one, use Attach on the page {pages}.")
    verdicts = (
        dict(zip(result.tables["attached"]["name"], result.tables["attached"]["verdict"], strict=True))
        if result
        else {}
    )
    for at, (name, case) in enumerate(space.case.cases.items()):
        with st.container(border=True):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(f"**{plain(name)}** :gray-badge[{get_method(case.method).title}]", width="stretch")
                if st.button("Open this case", space.key(f"open-attached-{at}")):
                    routes.go_to(open_attached(space, name))
                message = "Detached from its items. Undo brings it back."
                st.button(
                    "Detach",
                    space.key(f"detach-{at}"),
                    on_click=space.change,
                    args=(partial(detach, space.method.slots, name=name), message),
                )
            if name in verdicts:
                st.caption(plain(verdicts[name]))


def attach_to(holder: str, served: Served | None = None, lacking: str = "") -> dict[str, Action]:
    """The Attach menu of a page whose cases the named method can hold.

    A case that suits only some items gives them by `served`. `lacking` is shown where the holder has none of them.
    """
    return {"Attach": ("attach_file", lambda space: _attach_form(space, workspace(holder), served, lacking))}


def _attach_form(space: Workspace, holder: Workspace, served: Served | None, lacking: str) -> None:
    kind, slot = holder.method.name, slot_for(holder.method.slots, space.method.name)
    groups = slot.items(holder.case)
    if served:
        suited = set(served(space))
        groups = {item: group for item, group in groups.items() if item in suited}
        if not groups:
            st.caption(lacking, width=380)
            return
    with st.form(space.key("attach"), border=False, width=380):
        st.markdown(f"Attach a copy of this case to items of **{plain(holder.case.title or f'the {kind}')}**.")
        suggested = space.now.attached_as or space.case.title or space.method.title
        name = st.text_input(f"Its name in the {kind}", suggested, max_chars=120).strip()
        items = st.multiselect(f"{slot.item.capitalize()}s", list(groups), list(groups) if served else None)
        whole = (
            st.multiselect(f"Whole {slot.grouped_by}s", sorted({*groups.values()} - {""})) if slot.grouped_by else []
        )
        st.caption(f"It {slot.effect}.")
        may_replace = st.checkbox(f"Replace a case of this name, for every {slot.item} that uses it")
        if not st.form_submit_button(f"Attach to the {kind}", type="primary"):
            return
    chosen = [item for item, group in groups.items() if item in items or group in whole]
    held = holder.case.cases.get(name)
    if held and snapshot(held) != snapshot(space.case) and not may_replace:
        message = f"The {kind} has another case of this name. Choose a new name, or tick the box."
        st.error(message, icon=":material/error:")
        return
    try:
        attached = attach(holder.method.slots, holder.case, name, space.case, chosen)
    except InputError as error:
        st.error(plain(error), icon=":material/error:")
    else:
        holder.edit(attached, f"Attached to {count(len(chosen), slot.item)}.")
        close_menu(space, "Attach")
        routes.go_to(kind)
