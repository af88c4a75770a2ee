"""Attaching one of Your cases to another, from either side, and the list of a case's attached cases."""

from collections import defaultdict
from collections.abc import Collection
from functools import partial

import streamlit as st

from engine import InputError, Result
from engine.files.entries import Join
from engine.methods import get_method
from engine.model.attachments import Slot, attach, dated_for, detach, slot_for
from engine.model.products import Product
from engine.model.scenarios import snapshot, unused_name
from engine.text.wording import count, listing, quoted

from ..panels.joins import has_lost_its_source, open_attached
from ..panels.menu import close_menu, menu
from ..panels.toolbar import Action
from ..panels.your_cases import choose_case, go_to_case
from ..state.library import library
from ..state.results import result_of
from ..state.workspace import Workspace
from ..text import plain

_WIDTH = 420
_FROM_SOURCE, _FROM_HOLDER = "Attach", "Attach a case"  # the names of the two menus
_NAME_CHARACTERS = 120
_NAMES_IN_A_LINE = 12  # More of them go into a box that scrolls.


def attached_cases(space: Workspace, result: Result | None) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        menu(space, _FROM_HOLDER, "attach_file", partial(_choose_source, space))
        st.caption("The result here follows every change to an attached case.", width="content")
    verdicts = {}
    if result and "attached" in result.tables:
        verdicts = dict(zip(result.tables["attached"]["name"], result.tables["attached"]["verdict"], strict=True))
    for name, case in space.case.cases.items():
        with st.container(border=True):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(f"**{plain(name)}** :gray-badge[{get_method(case.method).title}]", width="stretch")
                is_off = case.method not in space.method.attaches or has_lost_its_source(space, name)
                if st.button("Open this case", space.key(f"open-attached-{name}"), disabled=is_off):
                    open_attached(space, name)
                detach_it = partial(detach, space.method.slots, name=name)
                arguments = detach_it, "Detached. Undo brings it back.", f"{quoted(name)} was detached"
                st.button("Detach", space.key(f"detach-{name}"), on_click=space.change, args=arguments)
            if name in verdicts:
                st.caption(plain(verdicts[name]))


def attach_to(holder_method: str) -> dict[str, Action]:
    """The Attach menu of a page whose cases the named method can hold."""

    def choose_holder(source: Workspace) -> None:
        with st.container(width=_WIDTH):
            if holder := choose_case(source, f"Attach this case to the {holder_method}", [holder_method]):
                _attach_form(source, holder, source)

    return {_FROM_SOURCE: ("attach_file", choose_holder)}


def _choose_source(holder: Workspace) -> None:
    with st.container(width=_WIDTH):
        if source := choose_case(holder, "One of your cases", holder.method.attaches):
            _attach_form(holder, holder, source)


def _attach_form(page: Workspace, holder: Workspace, source: Workspace) -> None:
    """`page` is whichever of the two the user is looking at."""
    kind, slot = holder.method.name, slot_for(holder.method.slots, source.method.name)
    try:
        product = result_of(snapshot(source.case)).product()
    except InputError:
        st.warning(f"**{plain(source.title)}** has no result yet. Mend its input first.", icon=":material/warning:")
        return
    if product.refusal:
        st.warning(plain(product.refusal), icon=":material/warning:")
        return
    all_groups = slot.items(holder.case)
    groups = {item: group for item, group in all_groups.items() if not product.lacks(item)}
    _show_left_out(slot, kind, product, all_groups)
    if not groups:
        st.caption(f"The {kind} has no {slot.item} that this case can serve.")
        return
    taken = holder.taken_names()
    with st.form(page.key(f"attach-{holder.id}-{source.id}"), border=False):
        preselected = None if product.items is None else list(groups)
        items = st.multiselect(f"{slot.item.capitalize()}s", list(groups), preselected)
        whole = []
        if slot.grouped_by and (areas := sorted({*groups.values()} - {""})):
            whole = st.multiselect(f"Whole {slot.grouped_by}s", areas)
        name = st.text_input(f"Its name in the {kind}", holder.name_for(source), max_chars=_NAME_CHARACTERS).strip()
        may_replace = bool(taken) and st.checkbox("Replace an attached case of this name")
        st.caption(
            f"It {slot.effect}, and the {kind} follows every later change to it. A copy is a separate case, to fill "
            f"in again for other {slot.item}s."
        )
        with st.container(horizontal=True):
            is_itself = st.form_submit_button(f"Attach to the {kind}", type="primary")
            is_copy = st.form_submit_button("Attach a copy")
    if not (is_itself or is_copy):
        return
    is_own_name = taken.get(name) == source.id
    if is_copy and is_own_name and not may_replace:
        name = unused_name(name, taken)
    elif name in taken and not is_own_name and not may_replace:
        st.error(
            f"The {kind} or one of its scenarios has another case of this name. Choose a new one, or tick the box."
        )
        return
    chosen = [item for item, group in groups.items() if item in items or group in whole]
    try:
        _attach(holder, source, name, chosen, is_copy)
    except InputError as error:
        st.error(plain(error), icon=":material/error:")
        return
    close_menu(page, _FROM_HOLDER if page is holder else _FROM_SOURCE)
    go_to_case(kind, holder.id)


def _attach(holder: Workspace, source: Workspace, name: str, items: Collection[str], is_copy: bool) -> None:
    slots = holder.method.slots
    attach(slots, holder.case, name, source.case, items)  # It raises for bad choices before any copy is made.
    if is_copy:
        source = library().duplicate(source, name if name != source.title else f"{name} (copy)")
    # The holder follows the source, so a date that attaching fills in must stand in the source itself.
    source.edit(dated_for(slot_for(slots, source.method.name), source.case))
    replaces = f"{quoted(name)} was replaced" if name in holder.case.cases and holder.source(name) is not source else ""
    message = f"Attached to {count(len(items), slot_for(slots, source.method.name).item)}."
    holder.edit(attach(slots, holder.case, name, source.case, items), message, replaces, {name: Join(source.id)})


def _show_left_out(slot: Slot, kind: str, product: Product, items: Collection[str]) -> None:
    """Names every item that one of the two cases has and that cannot be joined, with the reason."""
    by_reason = defaultdict(list)
    for item in items:
        if lack := product.lacks(item):
            by_reason[f"of the {kind}, for which the case has {lack}"].append(item)
    for item in product.items or ():
        if item not in items:
            by_reason[f"of the case that the {kind} does not list. Use the same {slot.item} in both"].append(item)
    is_long = sum(map(len, by_reason.values())) > 3 * _NAMES_IN_A_LINE
    with st.container(height=160 if is_long else "content", border=is_long, gap="xsmall"):
        for reason, names in by_reason.items():
            st.caption(f"**Left out: {count(len(names), slot.item)} {reason}.** {plain(listing(names, len(names)))}.")
