"""The address bar. It holds the page's case where that fits, and the identity under which the browser keeps it."""

from collections.abc import Mapping
from dataclasses import dataclass

import streamlit as st

from engine import Case
from engine.files.links import (
    CASE_PARAMETER,
    KEEPER_PARAMETER,
    PUBLISHED_PARAMETER,
    READ_VIEW,
    STORED_PARAMETER,
    VIEW_PARAMETER,
    decode_case,
    encode_case,
)
from engine.model import limits
from engine.model.size import tables_by_place

from .. import routes
from .stored import shared_stored_case
from .workspace import Workspace

SAVED_PARAMETER = "saved"

_ADDRESS_ALLOWANCE = 60  # for the page's path, the names of the parameters, and the identity
_TOO_LARGE_BYTES = 500_000  # No real table of this size packs into an address, so it is not tried at every edit.


@dataclass
class Copies:
    """Where else the case is, each with the case as it was when it was put there."""

    downloaded: Case | None = None
    stored: Case | None = None
    stored_id: str = ""
    stored_as: Case | None = None  # It is what the store holds, with the day and the cautions that were added.
    in_address: Case | None = None
    token: str | None = None


def stored_id(space: Workspace) -> str:
    """Of the short link that holds the case as it is now, if there is one."""
    copies = space.state(Copies)
    return copies.stored_id if copies.stored is space.case else ""


def note_stored(space: Workspace, case_id: str, sent: Case) -> None:
    copies = space.state(Copies)
    copies.stored, copies.stored_id, copies.stored_as = space.case, case_id, sent


def is_saved_elsewhere(space: Workspace) -> bool:
    return space.state(Copies).downloaded is space.case or bool(stored_id(space))


def is_for_reading() -> bool:
    asks_to_read = st.query_params.get(VIEW_PARAMETER) == READ_VIEW or PUBLISHED_PARAMETER in st.query_params
    return asks_to_read and KEEPER_PARAMETER not in st.query_params


def link_query() -> dict[str, str]:
    """The part of the address that holds or names a whole case."""
    return {name: st.query_params[name] for name in (CASE_PARAMETER, STORED_PARAMETER) if name in st.query_params}


def linked_case(query: Mapping[str, str]) -> Case:
    return (
        decode_case(query[CASE_PARAMETER]) if CASE_PARAMETER in query else shared_stored_case(query[STORED_PARAMETER])
    )


def query_for(space: Workspace) -> dict[str, str]:
    """Empty where the case is too large for an address and is not stored."""
    if stored_id(space):
        return {STORED_PARAMETER: stored_id(space)}
    copies, case = space.state(Copies), space.case
    if copies.in_address is not case:
        is_too_large = sum(rows.json_bytes for _, rows in tables_by_place(case)) > _TOO_LARGE_BYTES
        copies.in_address, copies.token = case, None if is_too_large else encode_case(case)
    room = limits.LINK_CHARACTERS - len(routes.base_url()) - _ADDRESS_ALLOWANCE
    return {CASE_PARAMETER: copies.token} if copies.token and len(copies.token) <= room else {}


def write_address(space: Workspace) -> None:
    query = query_for(space) if space.is_touched else {}
    if space.browser.is_worth_saving:
        query[SAVED_PARAMETER] = space.id
    note_seen(query)
    if st.query_params.to_dict() != query:
        st.query_params.from_dict(query)


def unseen_query() -> dict[str, str]:
    """Empty for an address that this session wrote or has opened.

    During fast edits the browser still sends an earlier address, which must not undo them.
    """
    query = link_query()
    if SAVED_PARAMETER in st.query_params:
        query[SAVED_PARAMETER] = st.query_params[SAVED_PARAMETER]
    return {} if hash(frozenset(query.items())) in _seen_queries() else query


def unseen_secret() -> str | None:
    """That of a keeper's link which this session has not opened."""
    secret = st.query_params.get(KEEPER_PARAMETER)
    return None if hash(frozenset({(KEEPER_PARAMETER, secret)})) in _seen_queries() else secret


def note_seen(query: Mapping[str, str]) -> None:
    _seen_queries().add(hash(frozenset(query.items())))


def _seen_queries() -> set[int]:
    return st.session_state.setdefault("seen_queries", set())
