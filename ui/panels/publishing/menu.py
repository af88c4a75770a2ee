"""The first part of the Share menu: publishing, the reader's link, and what only the keeper may do."""

from contextlib import suppress
from functools import partial

import streamlit as st

from engine import InputError, Result
from engine.files.links import keeper_link, published_link
from engine.model.changes import changes_between
from engine.publishing.reading import Publication, kept_with
from engine.text.wording import count, shorten

from ... import routes
from ...state import publishing
from ...state.keeper_notes import KeeperNote, keeper_notes
from ...state.publishing import Standing
from ...state.stored import published_changes, published_summary
from ...state.workspace import Workspace
from ...text import plain
from ..changes import show_changes
from ..tabs import lazy_fold
from .form import publish_as_typed, show_fields
from .history import credit, show_revision, visitors_zone
from .status import NOT_SAVED, last_fault


def show_publishing(space: Workspace, standing: Standing | InputError | None, result: Result | None) -> None:
    with st.container():
        if fault := last_fault(space):
            st.error(plain(fault), icon=":material/error:")
    if isinstance(standing, InputError):
        _show_unreachable(space, standing)
    elif standing is None:
        st.markdown("**Publish** gives a manager one link that stays current, and says what changed.")
        _show_form(space, None, result)
        st.caption("The case is kept on this server until you withdraw it. Anyone with the link can read every input.")
        _offer_earlier_publications(space)
    else:
        _show_readers_link(standing.publication)
        if standing.unseen:
            _show_unseen(space, standing)
        else:
            _show_next(space, standing, result)
        lazy_fold(space.key("keeper"), "Hand over or withdraw", partial(_show_keeping, space, standing))


def _show_readers_link(publication: Publication) -> None:
    st.markdown("**The reader's link** always shows the latest revision.")
    link = published_link(routes.base_url(), publication.method, publication.id)
    st.container(key="published-link").code(link, language=None, wrap_lines=True)
    st.caption(f"The latest is revision {publication.latest.number}, published {credit(publication.latest)}.")


def _show_next(space: Workspace, standing: Standing, result: Result | None) -> None:
    if not standing.differs:
        st.markdown("This page is the same as that revision. You can still publish another, to add a note.")
    elif result:
        with suppress(InputError):  # The new revision is the way to mend a damaged one.
            before = published_summary(standing.publication.latest)
            changes = changes_between(before, publishing.summary_for(space, result))
            st.markdown(f"**What revision {standing.next_number} would tell the reader**")
            with st.container(height=190 if changes else "content", border=True):
                show_changes(changes)
    _show_form(space, standing, result)


def _show_form(space: Workspace, standing: Standing | None, result: Result | None) -> None:
    note, number = (standing.note, standing.next_number) if standing else (None, 1)
    show_fields(space, note)
    st.button(
        f"Publish revision {number}" if standing else "Publish",
        space.key(f"publish-{number}"),
        on_click=partial(publish_as_typed, space, note),
        type="primary",
        icon=":material/publish:",
        disabled=result is None,
    )
    if result is None:
        st.caption("A case can be published once it has a final result.")


def _show_unseen(space: Workspace, standing: Standing) -> None:
    publication, latest = standing.publication, standing.publication.latest
    st.warning(
        f"Publishing is stopped, because this case lacks {count(len(standing.unseen), 'newer revision')}.",
        icon=":material/sync_problem:",
    )
    with st.container(height=240, border=True):
        for revision in reversed(standing.unseen):
            show_revision(revision)
        with suppress(InputError):  # Its room may have been freed.
            seen = publication.revision(standing.note.seen)
            changes = published_changes(seen, latest)
            st.markdown(f"**What changed since revision {seen.number}**")
            show_changes(changes)
    with st.container(horizontal=True):
        st.button(
            f"Go on from revision {latest.number}",
            space.key(f"open-revision-{latest.number}"),
            on_click=partial(publishing.catch_up, space, standing.publication, standing.note),
            type="primary",
        )
        st.button(
            "Go on with my case",
            space.key(f"pass-over-{latest.number}"),
            on_click=partial(publishing.go_on_with, space, publication, standing.note.secret, latest.number),
        )
    st.caption(
        "If you go on from theirs, any edits of yours are set aside under Open, so that you can make them again. If "
        "you go on with yours, your next revision will not have their changes. Readers can still open theirs."
    )


def _show_keeping(space: Workspace, standing: Standing) -> None:
    note, publication = standing.note, standing.publication
    st.markdown("**The keeper's link** opens the latest revision to edit, for a colleague or on another computer.")
    link = keeper_link(routes.base_url(), publication.method, note.secret)
    st.container(key="keeper-link").code(link, language=None, wrap_lines=True)
    st.caption(
        "Whoever has it can publish and withdraw, so never send it to a reader. Save it somewhere safe: the server "
        "cannot show it again, and this browser's storage may be cleared."
    )
    if keeper_notes().is_failing:
        st.warning(NOT_SAVED, icon=":material/key:")
    if standing.has_other_inputs and not standing.unseen:
        st.button(
            f"Set my edits aside, and go back to revision {publication.latest.number}",
            on_click=partial(publishing.catch_up, space, publication, note),
        )
    st.button(
        "Replace the keeper's link",
        space.key(f"replace-secret-{publication.keeper[:6]}"),
        help="The present keeper's link stops working for everyone else. The reader's link stays.",
        on_click=partial(publishing.replace_secret, space, note),
    )
    is_sure = st.checkbox(
        f"Delete {count(len(publication.revisions), 'revision')} from the server for good, and end the reader's link",
        key=space.key(f"sure-{publication.id}-{publication.latest.number}"),
    )
    st.button("Withdraw the publication", on_click=partial(publishing.withdraw, space, note), disabled=not is_sure)


def _show_unreachable(space: Workspace, error: InputError) -> None:
    st.error(f"This case was published, but cannot be now. {plain(error)}", icon=":material/cloud_off:")
    st.button("Part this case from that publication", on_click=keeper_notes().untie, args=(space.id,))
    st.caption("It can then be published under a new link. The case itself stays as it is.")


def _offer_earlier_publications(space: Workspace) -> None:
    """The next revision may come as another case, such as a file that was edited elsewhere."""
    notes: dict[str, KeeperNote] = {}
    for note in sorted(keeper_notes().by_case().values(), key=lambda each: each.seen):
        if note.method == space.method.name:
            notes[note.publication] = note
    found: dict[str, Publication] = {}
    for note in notes.values():
        with suppress(InputError):
            found[note.publication] = kept_with(note.secret)
    if not found:
        return

    def label(publication_id: str) -> str:
        latest = found[publication_id].latest
        title = shorten(latest.title or space.method.title, 40)
        return f"{title} · revision {latest.number} of {latest.day(visitors_zone())}"

    chosen = st.selectbox(
        "Or keep a link that your readers have already",
        list(found),
        None,
        label,
        space.key("earlier-publication"),
        placeholder="Choose one of your publications",
    )
    if chosen:
        go_on = partial(publishing.go_on_with, space, found[chosen], notes[chosen].secret, notes[chosen].seen)
        st.button("Make this its next revision", on_click=go_on, help="Nothing is published until you say so.")
