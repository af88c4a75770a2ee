"""The cases that the browser keeps: listing them, choosing one, and what to do where they cannot be saved."""

from collections import Counter
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from typing import NoReturn

import streamlit as st

from engine.files.case_file import write_case
from engine.files.csv_export import file_stem
from engine.model import limits
from engine.model.size import cell_count
from engine.text.wording import listing, shorten

from .. import routes
from ..state.address import Copies, is_saved_elsewhere
from ..state.browser_sync import list_cases
from ..state.library import Listed, Opening, library
from ..state.opening import OtherVersion
from ..state.workspace import Workspace
from ..text import plain
from .menu import close_menu
from .result_tables import download

_FAILURES = {
    "full": "its storage is full. Delete cases or earlier versions under Open, or download the case file.",
    "blocked": "it blocks storage for this site. Download the case file before you close or reload the tab.",
}


def show_your_cases(menu_of: Workspace | None = None) -> None:
    """On the Overview, or in the Open menu of a page."""
    chosen = list_cases(is_in_menu=menu_of is not None)
    if chosen and chosen["method"] in routes.METHOD_PAGES:
        if menu_of:
            close_menu(menu_of, "Open")
        go_to_case(chosen["method"], chosen["id"])
    cases = library()
    unsaved = [space for space in cases.spaces.values() if space.id in cases.unsaved and space is not menu_of]
    if unsaved:
        st.caption("Open in this tab, but not saved")
    for space in unsaved:
        if st.button(plain(space.title), space.key("show-unsaved"), width="stretch"):
            go_to_case(space.method.name, space.id)


def go_to_case(method: str, case_id: str) -> NoReturn:
    library().show_saved(method, Opening(case_id))
    routes.go_to(method)


def choose_case(page: Workspace, label: str, methods: Sequence[str]) -> Workspace | None:
    """A list of Your cases of these methods. Returns None until one is chosen and the browser has handed it over.

    A case is preselected only where it is plainly the one that is meant.
    """
    cases = library()
    if len(methods) == 1 and methods[0] not in cases.openings:
        cases.on_page(methods[0])  # Someone who has no case yet can try this on the page's sample.
    listed = cases.listed(methods)
    if not listed:
        pages = listing((routes.PAGES[name].title for name in methods), last="or")
        st.caption(f"You have no such case yet. Start one on the page {pages}.")
        return None
    yours = [each.id for each in listed if each.id not in cases.spaces or cases.spaces[each.id].is_touched]
    likely = [case_id for case_id in yours if case_id in cases.ids_on_pages()] or yours
    ids = list(dict.fromkeys([*yours, *(each.id for each in listed)]))
    likely = likely or ids
    chosen = st.selectbox(
        label,
        ids,
        ids.index(likely[0]) if len(likely) == 1 else None,
        _labels(listed, with_method=len(methods) > 1).__getitem__,
        page.key(f"choose-{'-'.join(methods)}"),
        placeholder="Choose one of your cases",
    )
    return _fetched(chosen) if chosen else None


def _labels(cases: Sequence[Listed], with_method: bool) -> dict[str, str]:
    """By id, a label that tells each case from the others, even where their titles are the same."""
    labels, seen = {}, Counter[str]()
    for each in cases:
        space = library().spaces.get(each.id)
        edited = datetime.fromtimestamp(each.time, UTC) - timedelta(minutes=st.context.timezone_offset or 0)
        page = routes.PAGES[each.method].title
        parts = [
            shorten(each.title or page, 40),
            page if with_method else "",
            f"{edited:%d %b, %H:%M}" if space is None or space.browser.is_worth_saving else "not edited",
            "open now" if each.id in library().ids_on_pages() else "",
        ]
        label = " · ".join(filter(None, parts))
        seen[label] += 1
        labels[each.id] = label if seen[label] == 1 else f"{label} ({seen[label]})"
    return labels


def _fetched(case_id: str) -> Workspace | None:
    """A case that was chosen from a list. Until the browser has handed it over, this says so and returns None."""
    cases = library()
    was_asked_for = case_id in cases.wanted
    if space := cases.find(case_id):
        return space
    if fault := cases.faults.get(case_id):
        st.error(plain(fault), icon=":material/error:")
    elif was_asked_for:
        st.caption("Opening it…")
    else:
        st.rerun()  # The browser is asked at the top of the page, which this run has passed.
    return None


def show_save_warnings(space: Workspace) -> None:
    if space.warning:
        st.warning(plain(space.warning), icon=":material/warning:")
    if (reason := library().unsaved.get(space.id)) and not is_saved_elsewhere(space):
        message, offer = st.columns([5, 1], vertical_alignment="center")
        message.warning(f"This case is not saved in this browser: {_FAILURES[reason]}", icon=":material/save:")
        with offer:
            case_file_button(space, "unsaved-case-file")
    if space.case.cases and cell_count(space.case) > limits.CELLS:
        st.warning(
            f"With the cases that it uses, this one has over {limits.CELLS:,} cells, so its case file or link would "
            "not open again. Drop scenarios, or detach a case.",
            icon=":material/warning:",
        )
    _offer_other_version(space)


def _offer_other_version(space: Workspace) -> None:
    other = space.state(OtherVersion)
    if other.case is None or space.past:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("This is the case as it was last saved. The address held another version of it.", width="content")
        if st.button("Open that as a separate case"):
            library().open(other.case, save=False)
            other.case = None
            st.rerun()


def case_file_button(space: Workspace, key: str) -> None:
    def make() -> bytes:
        space.state(Copies).downloaded = space.case
        return write_case(space.case)

    download(space, "Case file (JSON)", key, f"{file_stem(space.case)}.json", make)
