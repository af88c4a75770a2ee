"""A file that is dropped on the Overview: it joins the case that it fits, or starts a new one."""

from contextlib import suppress
from dataclasses import dataclass, field

import streamlit as st

from engine import InputError
from engine.files.importing.tables import tables_in
from engine.files.matching import FileMatch, matching_cases
from engine.model.schema import Table
from engine.text.wording import count, quoted

from .. import routes
from ..state.library import library, workspace
from ..state.workspace import Workspace
from ..text import plain
from .importing import hand_over
from .importing.upload import Upload, forget_upload, upload_of
from .open_menu import is_saved_case, open_file
from .your_cases import go_to_case

_CASES_TRIED = 12  # The latest so many are fetched from the browser, to be compared with the file.
_CASES_OFFERED = 4


@dataclass
class _Matches:
    tried: object = None  # the file and the cases
    by_case: dict[str, FileMatch] = field(default_factory=dict)


def show_own_file() -> None:
    st.markdown("## Bring your own file", anchors=False)
    if not (file := st.file_uploader("New data for one of your cases, a first table, or a saved case", key="own-file")):
        return
    space = workspace(routes.METHOD_PAGES[0])  # any will do for a saved case, or to say why the file cannot be read
    with suppress(InputError):
        if not is_saved_case(upload := upload_of(space, file), file.name):
            yours = _your_cases()
            with st.container(gap="xsmall"):
                is_offered = _offer_cases(space, upload, yours)
            kinds = {routes.PAGES[name].starts_from: name for name in routes.METHOD_PAGES}
            label = "Or start a new case. " * is_offered + "What does it hold?"
            if not (kind := st.selectbox(label, list(kinds), None, key=f"kind-{upload.id}", placeholder="Choose")):
                return
            if not is_offered and (yours is None or not _starts_anew(space, upload, yours, kinds[kind])):
                return
            space = _settled_page(kinds[kind])
    if method := open_file(space, file):
        routes.go_to(method)


def _offer_cases(page: Workspace, upload: Upload, spaces: dict[str, Workspace] | None) -> bool:
    if spaces is None:
        st.caption("Looking for the case that it fits…")
        return False
    matches, tried = page.state(_Matches), (upload.id, [(each.id, each.browser.time) for each in spaces.values()])
    if matches.tried != tried:
        matches.by_case = matching_cases(upload.source, {key: space.case for key, space in spaces.items()})
        matches.tried = tried
    for at, (case_id, match) in enumerate(list(matches.by_case.items())[:_CASES_OFFERED]):
        space = spaces[case_id]
        _offer(page, upload, space, match.table, is_likely=at == 0 and 2 * match.known > match.names)
        known = f" It has {match.known:,} of the file's {count(match.names, 'item')}." if match.names else ""
        st.caption(f"{space.method.title}, under {match.table.label}.{known} You see the changes before they are made.")
    return bool(matches.by_case)


def _starts_anew(page: Workspace, upload: Upload, spaces: dict[str, Workspace], method: str) -> bool:
    """A file in a site's own words fits no case by its headers, but may be new data for one all the same."""
    alike = [each for each in spaces.values() if each.method.name == method][:_CASES_OFFERED]
    if not alike:
        return True
    with st.container(horizontal=True):
        for space in alike:
            held = [space.method.table(name) for name in tables_in(space.case, upload.source)]
            _offer(page, upload, space, next(filter(None, held), space.method.tables[0]))
        return st.button("Start a new case")


def _offer(page: Workspace, upload: Upload, space: Workspace, table: Table, is_likely: bool = False) -> None:
    label = f"Add it to {plain(quoted(space.title))}"
    if st.button(label, space.key("takes-file"), type="primary" if is_likely else "secondary"):
        hand_over(space, upload, table)
        forget_upload(page)
        go_to_case(space.method.name, space.id)


def _settled_page(method: str) -> Workspace:
    """After a reload, a page is about to reopen its last case, and would drop a file that waits on its sample."""
    cases = library()
    opening = cases.openings.get(method)
    space = cases.spaces[opening.id] if opening and opening.id in cases.spaces else workspace(method)
    cases.show(space)
    return space


def _your_cases() -> dict[str, Workspace] | None:
    """None while the browser is handing them over."""
    cases = library()
    ids = [each.id for each in cases.listed() if each.id not in cases.spaces or cases.spaces[each.id].is_touched]
    asked_for = set(cases.wanted)
    found = {case_id: cases.find(case_id) for case_id in ids[:_CASES_TRIED]}
    if cases.wanted - asked_for:
        st.rerun()  # The browser is asked at the top of the page, which this run has passed.
    return None if cases.wanted else {case_id: space for case_id, space in found.items() if space}
