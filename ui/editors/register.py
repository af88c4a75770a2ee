"""Attaching cases to the register, and opening them from it."""

from functools import partial

import streamlit as st

from engine import InputError, Result
from engine.case import cell_text
from engine.methods import get_method
from engine.methods.register.attachments import attach, detach
from engine.scenarios import snapshot
from engine.wording import count

from .. import routes
from ..panels.menu import close_menu
from ..panels.toolbar import Action
from ..state.workspace import Workspace, open_attached, workspace
from ..text import plain


def attached_cases(space: Workspace, result: Result | None) -> None:
    st.caption("Open a case to change it; the ranking follows. To add one, use Attach on the grey or JC page.")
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
                    routes.go_to(open_attached(name))
                message = "Detached from its items. Undo brings it back."
                st.button(
                    "Detach",
                    space.key(f"detach-{at}"),
                    on_click=space.change,
                    args=(partial(detach, name=name), message),
                )
            if name in verdicts:
                st.caption(plain(verdicts[name]))


def _attach_form(space: Workspace) -> None:
    register = workspace("register")
    areas = {cell_text(row.get("tag")): cell_text(row.get("area")) for row in register.case.rows("equipment")}
    areas.pop("", None)
    with st.form(space.key("attach"), border=False, width=380):
        st.markdown(f"Attach this case to items of **{plain(register.case.title or 'the register')}**.")
        suggested = space.now.attached_as or space.case.title or space.method.title
        name = st.text_input("Its name in the register", suggested, max_chars=120).strip()
        tags = st.multiselect("Tags", list(areas))
        whole = st.multiselect("Whole areas", sorted(set(areas.values()) - {""}))
        effect = "replaces their grey score or survey" if space.method.name == "grey" else "becomes a mechanism of each"
        st.caption(f"It {effect}.")
        may_replace = st.checkbox("Replace a case of this name, for every item that uses it")
        if not st.form_submit_button("Attach to the register", type="primary"):
            return
    chosen = [tag for tag, area in areas.items() if tag in tags or area in whole]
    held = register.case.cases.get(name)
    if held and snapshot(held) != snapshot(space.case) and not may_replace:
        st.error(
            "The register has another case of this name. Choose a new name, or tick the box.", icon=":material/error:"
        )
        return
    try:
        register.edit(attach(register.case, name, space.case, chosen), f"Attached to {count(len(chosen), 'item')}.")
    except InputError as error:
        st.error(plain(error), icon=":material/error:")
    else:
        close_menu(space, "Attach")
        routes.go_to("register")


ATTACH: dict[str, Action] = {"Attach": ("attach_file", _attach_form)}
