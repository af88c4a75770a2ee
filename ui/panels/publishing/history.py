"""What a reader is told of a publication: this revision, what changed with it, and the others."""

from datetime import timedelta, timezone, tzinfo
from functools import partial

import streamlit as st

from engine import InputError
from engine.model.changes import ResultChanges
from engine.publishing.reading import Publication, Revision
from engine.text.wording import count

from ...charts.revisions import revisions_chart
from ...state.reading import go_to_revision
from ...state.stored import published_changes
from ...text import paragraphs, plain
from ..changes import show_changes
from ..charts import show_figure
from ..tabs import lazy_fold


def visitors_zone() -> tzinfo | None:
    minutes_behind = st.context.timezone_offset
    return None if minutes_behind is None else timezone(-timedelta(minutes=minutes_behind))


def credit(revision: Revision) -> str:
    """Completes “published …”, in Markdown."""
    return plain(revision.credit(visitors_zone()))


def changes_with(publication: Publication, revision: Revision) -> ResultChanges | None:
    """Since the revision before. Raises InputError where one is gone."""
    before = publication.before(revision)
    return published_changes(before, revision) if before else None


def show_superseded(publication: Publication, revision: Revision) -> None:
    if revision.number < publication.latest.number:
        latest = publication.latest
        st.error(
            f"**Superseded.** This is revision {revision.number}, and its figures are out of date. The latest is "
            f"revision {latest.number}, published {credit(latest)}.",
            icon=":material/history:",
        )
        go_to_latest_button()


def go_to_latest_button() -> None:
    st.button("Go to the latest revision", on_click=go_to_revision, type="primary")


def show_revision(revision: Revision) -> None:
    st.markdown(f"**Revision {revision.number}**, published {credit(revision)}")
    if revision.note:
        st.markdown(paragraphs(revision.note))


def show_history(publication: Publication, revision: Revision) -> None:
    with st.container(border=True, gap="xsmall", key="revision"):
        show_revision(revision)
    if revision.number > 1:
        st.subheader(f"What changed since revision {revision.number - 1}", anchor=False)
    try:
        if (changes := changes_with(publication, revision)) is not None:
            show_changes(changes)
    except InputError as error:
        st.warning(f"That cannot be told. {plain(error)}", icon=":material/warning:")
    if len(publication.revisions) > 1:
        _show_chart(publication, revision)
        label = f"All {count(len(publication.revisions), 'revision')}"
        lazy_fold("all-revisions", label, partial(_list_revisions, publication, revision))


def _show_chart(publication: Publication, revision: Revision) -> None:
    figure, caption = revisions_chart(publication.revisions, revision, visitors_zone())
    if figure:
        show_figure(figure, "revisions-chart", caption)
        st.caption(plain(caption))


def _list_revisions(publication: Publication, shown: Revision) -> None:
    with st.container(height=360 if len(publication.revisions) > 4 else "content", border=False):
        for revision in reversed(publication.revisions):
            with st.container(gap="xxsmall"):
                show_revision(revision)
                st.caption(plain(f"{revision.main.label}: {revision.main.shown}"))
                if revision != shown and revision.has_case:
                    number = None if revision == publication.latest else revision.number
                    st.button(f"Open revision {revision.number}", on_click=go_to_revision, args=(number,))
