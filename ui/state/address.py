"""Keeps the case in the address bar, so that a reload or a bookmark restores it, and opens cases from links."""

from collections.abc import Mapping

import streamlit as st

from engine import Case, InputError
from engine.files.links import CASE_PARAMETER, READ_VIEW, STORED_PARAMETER, VIEW_PARAMETER, decode_case
from engine.files.store import stored_case
from engine.model import limits

from .. import routes
from .workspace import Workspace, workspace

_ADDRESS_ALLOWANCE = 30  # the page's path and the parameter's name


def is_for_reading() -> bool:
    return st.query_params.get(VIEW_PARAMETER) == READ_VIEW


def link_query() -> dict[str, str]:
    return {name: st.query_params[name] for name in (CASE_PARAMETER, STORED_PARAMETER) if name in st.query_params}


def follow_link(space: Workspace) -> InputError | None:
    """Open the case in the address, if it is new. Returns why it cannot be opened, if it cannot."""
    query = link_query()
    # During fast edits the browser still sends an earlier address of ours, which must not undo them.
    if set(map(hash, query.values())) <= _own_values():
        return None
    try:
        case = linked_case(query)
    except InputError as error:
        return error
    _own_values().update(map(hash, query.values()))
    target = workspace(case.method)
    target.restore(case)
    note_short_link(target, query)
    if target is not space:
        routes.go_to(case.method)
    return None


def linked_case(query: Mapping[str, str]) -> Case:
    return decode_case(query[CASE_PARAMETER]) if CASE_PARAMETER in query else stored_case(query[STORED_PARAMETER])


def note_short_link(space: Workspace, query: Mapping[str, str]) -> None:
    """Of a page that has just opened the case of this query."""
    if set(query) == {STORED_PARAMETER}:
        space.stored = space.case, query[STORED_PARAMETER]


def query_for(space: Workspace) -> dict[str, str]:
    """Empty where the case is too large for an address and is not stored."""
    if space.stored_id:
        return {STORED_PARAMETER: space.stored_id}
    token, room = space.token, limits.LINK_CHARACTERS - len(routes.base_url()) - _ADDRESS_ALLOWANCE
    return {CASE_PARAMETER: token} if token and len(token) <= room else {}


def write_address(space: Workspace) -> None:
    query = query_for(space) if space.is_touched else {}
    _own_values().update(map(hash, query.values()))
    if st.query_params.to_dict() != query:
        st.query_params.from_dict(query)


def _own_values() -> set[int]:
    return st.session_state.setdefault("own_addresses", set())
