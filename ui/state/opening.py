"""Brings a case onto its page: from a link, from the browser's storage, or from before a reload or a restart."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import streamlit as st

from engine import Case, InputError
from engine.files.links import CASE_PARAMETER, KEEPER_PARAMETER, STORED_PARAMETER
from engine.methods import NAMES
from engine.model.made_on import to_edit
from engine.publishing.reading import kept_with

from .. import routes
from . import address
from .keeper_notes import keeper_notes
from .library import Opening, library
from .publishing import catch_up, open_latest
from .workspace import Workspace

_LAST_EDIT_LOST = (
    "The connection was lost before your last edit arrived. Check it, and enter it again if it is missing."
)


@dataclass
class OtherVersion:
    """What the address held, where the browser has saved the same case differently."""

    case: Case | None = None


def case_for_page(method: str) -> Workspace | None:
    """None while the browser is being asked for it. Raises InputError for an address that cannot be opened."""
    cases = library()
    if (secret := address.unseen_secret()) is not None:
        kept_with(secret)
        keeper_notes().opening = secret
        address.note_seen({KEEPER_PARAMETER: secret})
    if keeper_notes().opening:
        if keeper_notes().held is None:
            return None
        _open_keepers_link(method)
    elif query := address.unseen_query():
        link = address.link_query()
        if address.SAVED_PARAMETER in query:
            cases.show_saved(method, Opening(query[address.SAVED_PARAMETER], link))
            address.note_seen(query)
        else:
            opened = _open_link(link)
            address.note_seen(query)
            _go_to_its_page(opened, method)
    if opening := cases.openings.get(method):
        if opening.id in cases.wanted:
            return None
        del cases.openings[method]
        _go_to_its_page(_finish(method, opening), method)
    space = cases.on_page(method)
    space.warning = cases.page_warnings.pop(method, space.warning)
    return space


def place_of(space: Workspace) -> dict[str, Any]:
    """What the tab notes of a page, so that a reload brings its case back."""
    return {"id": space.id} if space.browser.is_worth_saving else {"link": address.query_for(space)}


def recall(recalled: Mapping[str, Any]) -> None:
    """Puts back what each page showed in this tab before the session began."""
    cases = library()
    for method, place in recalled["places"].items():
        if method not in NAMES or method in cases.openings:
            continue
        shown = cases.pages.get(method)
        is_free = shown is None or not shown.is_touched
        # After a quick reload the address can lag behind the first edit, and so still lack the case's identity.
        address_lags = shown is not None and recalled["isReturn"] and not shown.browser.is_worth_saving
        if place.get("id") and (is_free or address_lags):
            cases.show_saved(method, Opening(place["id"], is_asked_for=False))
        elif place.get("link") and is_free:
            try:
                _open_link(place["link"])
            except InputError as error:
                cases.page_warnings[method] = f"The case that this page had open is not showing. {error}"
    if recalled["interrupted"] in NAMES:
        cases.page_warnings[recalled["interrupted"]] = _LAST_EDIT_LOST


def _open_keepers_link(method: str) -> None:
    """Where this browser has the publication's case already, that is shown, so that no twin of it is made."""
    notes = keeper_notes()
    secret, notes.opening = notes.opening, ""
    st.query_params.clear()
    publication = kept_with(secret)
    notes.set_secret(publication.id, secret)
    seen = {key: note.seen for key, note in notes.by_case().items() if note.publication == publication.id}
    case_id = max(seen, key=seen.__getitem__, default="")
    if case_id:
        library().show_saved(publication.method, Opening(case_id, {KEEPER_PARAMETER: secret}))
    else:
        open_latest(publication, secret)
    if publication.method != method:
        routes.go_to(publication.method)


def _open_link(link: Mapping[str, str]) -> Workspace:
    if secret := link.get(KEEPER_PARAMETER):
        return open_latest(kept_with(secret), secret)
    case = address.linked_case(link)
    space = library().open(case, save=False)
    if CASE_PARAMETER not in link:
        address.note_stored(space, link[STORED_PARAMETER], case)
    return space


def _finish(method: str, opening: Opening) -> Workspace:
    cases = library()
    if space := cases.spaces.get(opening.id):
        cases.show(space)
        if KEEPER_PARAMETER in opening.link:
            _go_on_as_keeper(space, opening.link[KEEPER_PARAMETER])
        elif opening.link:
            with suppress(InputError):  # The saved case is the one that counts.
                _compare_with_address(space, opening.link)
        return space
    if opening.link:  # It is another browser's address, or this one could not save the case.
        return _open_link(opening.link)
    space = cases.on_page(method)
    if opening.is_asked_for or not space.is_touched:
        asked = "That case" if opening.is_asked_for else "The case that this page had open"
        space.warning = f"{asked} is not showing. {cases.faults.get(opening.id, '')}"
    return space


def _go_on_as_keeper(space: Workspace, secret: str) -> None:
    publication, note = kept_with(secret), keeper_notes().of(space.id)
    if note and note.seen < publication.latest.number:
        catch_up(space, publication, note)
    else:
        space.say("This browser has that publication's case already, so it is shown as you left it.")


def _compare_with_address(space: Workspace, link: Mapping[str, str]) -> None:
    linked = address.linked_case(link)
    if to_edit(linked) != space.case:
        space.state(OtherVersion).case = linked
    elif CASE_PARAMETER not in link:
        address.note_stored(space, link[STORED_PARAMETER], linked)


def _go_to_its_page(space: Workspace, method: str) -> None:
    if space.method.name != method:
        routes.go_to(space.method.name)
