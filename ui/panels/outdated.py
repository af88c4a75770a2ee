"""Says where an attached case is not the one that its own page shows, since attaching makes a copy."""

from collections.abc import Iterator
from functools import partial

import streamlit as st

from engine.model.attachments import with_attached
from engine.model.scenarios import snapshot

from .. import routes
from ..state.workspace import Workspace, workspaces
from ..text import plain

_DECLINED = "declined-copies"


def show_outdated_copies(holder: Workspace) -> None:
    for name, source in _outdated(holder):
        page = source.method.name
        with st.container(border=True, gap="xsmall"):
            st.warning(
                f"The figures here use an attached copy of **{plain(name)}**, which differs from the case now on the "
                f"page {routes.PAGES[page].title}.",
                icon=":material/sync_problem:",
            )
            with st.container(horizontal=True):
                update = partial(with_attached, name=name, case=source.case), "Updated. Undo brings the copy back."
                st.button("Update the copy", holder.key(f"update-{page}"), on_click=holder.change, args=update)
                decline = partial(holder.memory[_DECLINED].update, {page: source.case})
                st.button("Keep it as attached", holder.key(f"keep-{page}"), on_click=decline, type="tertiary")


def _outdated(holder: Workspace) -> Iterator[tuple[str, Workspace]]:
    """The title ties a copy to its source, since that outlasts a reload."""
    declined = holder.memory.setdefault(_DECLINED, {})
    for source in filter(None, map(workspaces().get, holder.method.attaches)):
        case = source.case
        if not source.is_touched or source.now.attached_as or declined.get(case.method) is case:
            continue
        copies = {
            name: held
            for name, held in holder.case.cases.items()
            if (held.method, held.title) == (case.method, case.title)
        }
        # One survey that is filled in again for each area has several copies, and may be the newest of them.
        if copies and snapshot(case) not in map(snapshot, copies.values()):
            yield list(copies)[-1], source
