"""What a reader's link holds. Its case has a workspace that no browser keeps, so a reader can change nothing."""

import math
import time
from dataclasses import dataclass

import streamlit as st

from engine import Case
from engine.files.links import PUBLISHED_PARAMETER, READ_VIEW, REVISION_PARAMETER, VIEW_PARAMETER
from engine.files.samples import load_sample
from engine.model.method import Method
from engine.publishing.reading import Publication, Revision, publication_of

from .. import routes
from . import address
from .scrolling import start_at_the_top
from .stored import published_case
from .workspace import UndoStep, Workspace

_ADDRESS_LAG_SECONDS = 3


@dataclass(frozen=True)
class Published:
    publication: Publication  # as it is now
    revision: Revision  # the one on the page


@dataclass(frozen=True)
class SentCase:
    space: Workspace
    published: Published | None = None

    @property
    def is_moved(self) -> bool:
        return self.space.case != self.space.opened.case


@dataclass
class _Opened:
    """The revision stays on the page when a newer one comes, which then says that it is superseded."""

    address: object = None
    space: Workspace | None = None
    number: int | None = None


def as_sent(method: Method) -> SentCase:
    """Raises InputError for a link that cannot be opened."""
    _write_chosen_revision()
    names = [name for name in (PUBLISHED_PARAMETER, REVISION_PARAMETER) if name in st.query_params]
    is_published = PUBLISHED_PARAMETER in names
    query = {name: st.query_params[name] for name in names} if is_published else address.link_query()
    opened = st.session_state.get("reader", _Opened())
    if opened.address != (method.name, query):
        opened = st.session_state["reader"] = _Opened((method.name, query))
    published = None
    if is_published:
        publication = publication_of(query[PUBLISHED_PARAMETER])
        published = Published(publication, publication.revision(opened.number or query.get(REVISION_PARAMETER)))
    if opened.space is None:
        case = _case_of(method, query, published)
        if case.method != method.name:
            st.switch_page(routes.page(case.method), query_params={VIEW_PARAMETER: READ_VIEW, **query})
        opened.space, opened.number = Workspace(UndoStep(case)), published and published.revision.number
    return SentCase(opened.space, published)


def go_to_revision(number: int | None = None) -> None:
    """Without a number it goes to the latest, under the lasting address that a reader can bookmark."""
    st.session_state.pop("reader", None)
    st.session_state["revision_chosen"] = number, time.monotonic()
    start_at_the_top()


def _write_chosen_revision() -> None:
    """For a moment after the choice, the browser may still send the earlier address, which must not undo it."""
    number, chosen_at = st.session_state.get("revision_chosen", (None, -math.inf))
    if time.monotonic() - chosen_at > _ADDRESS_LAG_SECONDS:
        return
    if number is None:
        st.query_params.pop(REVISION_PARAMETER, None)
    elif st.query_params.get(REVISION_PARAMETER) != str(number):
        st.query_params[REVISION_PARAMETER] = str(number)


def _case_of(method: Method, query: dict[str, str], published: Published | None) -> Case:
    if published:
        return published_case(published.revision)
    return address.linked_case(query) if query else load_sample(method.samples[0])
