"""What changed between two results, for a manager. It is all lines of text, which wrap on a phone."""

from collections.abc import Sequence

import streamlit as st

from engine.model.changes import NAMED, NOTHING, FigureChange, Mover, ResultChanges
from engine.text.wording import count, listing

from ..text import plain, with_whole_figures

_MOVERS_SHOWN = 5
_MOST_LINES = 200  # in a fold
_BADGES = {"worse": " :orange-badge[Worse]", "better": " :blue-badge[Better]", None: ""}


def show_changes(changes: ResultChanges) -> None:
    """The worst news first. It has no heading and no keyed widget, so a page may show it several times."""
    with st.container(gap="xsmall"):
        if not changes:
            st.markdown(NOTHING)
        _show_findings(changes)
        if changes.figures:
            st.markdown("  \n".join(map(_figure_line, changes.figures)))
        _show_movers(changes)
        if cleared := [each for each in changes.told_findings if each.fate == "cleared"]:
            st.markdown("  \n".join(f":blue[:material/check:] {plain(each.sentence())}" for each in cleared))
        _show_all_names(changes)
        if remarks := [*changes.remarks, *changes.basis]:
            st.caption("  \n".join(map(plain, remarks)))


def show_folded(label: str, lines: Sequence[str]) -> None:
    """A list of Markdown lines, a tap away."""
    with st.expander(label):
        st.markdown(_bullets(lines[:_MOST_LINES]))
        if len(lines) > _MOST_LINES:
            st.caption(f"The first {_MOST_LINES} of {len(lines):,}.")


def _show_findings(changes: ResultChanges) -> None:
    """What was bad and has only gone out of sight is no good news, so it stands in the warning too."""
    if findings := [each for each in changes.told_findings if each.fate != "cleared"]:
        lines = [f"**{plain(each.heading)}:** {plain(listing(each.items, NAMED))}" for each in findings]
        st.warning("\n\n".join(lines), icon=":material/warning:")


def _show_all_names(changes: ResultChanges) -> None:
    if long := [each for each in changes.told_findings if len(each.items) > NAMED]:
        with st.expander("All the names"):
            for each in long:
                st.markdown(f"**{plain(each.heading)}:** {plain(listing(each.items, _MOST_LINES))}")


def _show_movers(changes: ResultChanges) -> None:
    lines = list(map(_mover_line, changes.moved))
    shown = _MOVERS_SHOWN if len(lines) > _MOVERS_SHOWN + 1 else len(lines)
    order = ", the largest change first" * (len(lines) > 1)
    if lines:
        st.markdown(f"**{plain(changes.after.table.heading)}**{order}\n\n{_bullets(lines[:shown])}")
    if lines[shown:]:
        show_folded(count(len(lines) - shown, "more change"), lines[shown:])


def _figure_line(change: FigureChange) -> str:
    before, after = map(with_whole_figures, change.texts)
    remark = f" ({change.remark})" if change.remark else ""
    return f"{plain(change.label)}: from {before} to **{after}**{remark}{_BADGES[change.direction]}"


def _mover_line(mover: Mover) -> str:
    return f"{plain(mover.name)}: {with_whole_figures(mover.text)}{_BADGES[mover.direction]}"


def _bullets(lines: Sequence[str]) -> str:
    return "\n".join(f"- {line}" for line in lines)
