"""The verdict, the headline figures and the warnings; or what is wrong with the input."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial

import streamlit as st

from engine import InputError, Notice, Result
from engine.methods import get_method
from engine.model.edits import without_unknown
from engine.model.headline_changes import headline_changes
from engine.model.method import Method
from engine.model.places import place_of
from engine.model.problems import Problem
from engine.model.result import Headline
from engine.model.summary import Summary
from engine.text.wording import count, shorten

from ..state.workspace import Workspace
from ..text import plain, with_whole_figures

_PROBLEMS_SHOWN = 200
_WARNINGS_SHOWN = 3
_CARD_WIDTH = 160  # two fit on a phone


def show_verdict(result: Result | Summary) -> None:
    st.subheader(with_whole_figures(result.verdict), anchor=False)


def show_figures(result: Result, baseline: Result | None, baseline_name: str) -> None:
    changes = headline_changes(baseline, result, get_method) if baseline else {}
    with st.grid(len(result.headlines) or 1, min_column_width=_CARD_WIDTH, gap="xsmall", border=True):
        for headline in result.headlines:
            with st.container(gap=None):
                _figure(headline, changes.get(headline.label, ""), baseline_name)


def show_published_figures(summary: Summary) -> None:
    """As they were stored, with no calculation."""
    with st.grid(len(summary.figures) or 1, min_column_width=_CARD_WIDTH, gap="xsmall", border=True):
        for figure in summary.figures:
            with st.container(gap=None):
                _figure(Headline(figure.label, figure.value, figure.text, figure.note), "", "")


def show_warnings(warnings: Sequence[Notice], most: int = _WARNINGS_SHOWN) -> None:
    """The first warnings share one box, and the rest are folded away, to leave room for the chart."""
    shown = len(warnings) if most > 1 and len(warnings) == most + 1 else most  # A fold takes the room of one.
    _warning_box(warnings[:shown])
    if warnings[shown:]:
        with st.expander(count(len(warnings) - shown, "more warning"), icon=":material/warning:"):
            _warning_box(warnings[shown:])


def _warning_box(warnings: Sequence[Notice]) -> None:
    if warnings:
        bullet = "- " * (len(warnings) > 1)
        st.warning(
            "\n".join(bullet + with_whole_figures(notice.message) for notice in warnings), icon=":material/warning:"
        )


def show_notices(notices: Iterable[Notice]) -> None:
    notices = list(notices)
    _warning_box([notice for notice in notices if notice.level == "warning"])
    for notice in (notice for notice in notices if notice.level == "info"):
        st.caption(f":material/info: {with_whole_figures(notice.message)}")


def show_problems(space: Workspace, error: InputError, setting_tabs: Mapping[str, str]) -> None:
    problems = count(len(error.problems), "problem")
    st.error(f"There is no result yet, because the input has {problems}.", icon=":material/error:")
    list_problems(space.method, error, 114, setting_tabs)
    if without_unknown(space.method, space.case) != space.case:
        remove = partial(without_unknown, space.method)
        action = partial(space.change, remove, replaces="unknown entries were removed")
        st.button("Remove the entries that this method does not have", on_click=action)


def list_problems(
    method: Method, error: InputError, height: int | None = None, setting_tabs: Mapping[str, str] | None = None
) -> None:
    lines = [f"- {_problem_line(method, problem, setting_tabs or {})}" for problem in error.problems[:_PROBLEMS_SHOWN]]
    if len(error.problems) > _PROBLEMS_SHOWN:
        lines.append(f"- And {len(error.problems) - _PROBLEMS_SHOWN:,} more, which show once these are mended.")
    with st.container(border=True, height=height or (160 if len(lines) > 4 else "content")):
        st.markdown("\n".join(lines))


def _problem_line(method: Method, problem: Problem, setting_tabs: Mapping[str, str]) -> str:
    place = place_of(problem, method, get_method, setting_tabs)
    return f"**{plain(place)}** — {plain(problem.worded)}" if place else plain(problem.worded)


def _figure(headline: Headline, change: str, baseline_name: str) -> None:
    is_signed = change.startswith(("+", "-"))
    is_better = change.startswith("+") == (headline.better == "higher")
    against = f"vs {shorten(baseline_name, 30)}" if baseline_name else "since opened"
    st.metric(
        plain(headline.label),
        plain(headline.text),
        (change if is_signed else plain(change)) or None,
        "off" if not (is_signed and headline.better) else "blue" if is_better else "orange",
        help=headline.help,
        delta_arrow="auto" if is_signed else "off",
        delta_description=plain(against) if change else None,
    )
    st.caption(with_whole_figures(headline.note))
