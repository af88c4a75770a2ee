"""A list to choose from for each of the site's own terms, such as its order types or its fluids."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import streamlit as st

from engine import Case
from engine.model.classing import Term, spelling
from engine.text.wording import count, shorten

from ..state.bindings import bound
from ..state.workspace import Workspace
from ..text import plain

TERMS_SHOWN = 30
_ACROSS = 3


def class_terms(
    space: Workspace,
    noun: str,
    terms: Sequence[Term],
    kinds: Mapping[str, str],
    with_kind: Callable[[Case, str, str | None], Case],
) -> None:
    """`noun` says what a term is, `kinds` has the label of each choice, and `with_kind` writes one into the case."""

    def classed(text: str, case: Case, kind: str | None) -> Case:
        return with_kind(case, text, kind)

    for at, (text, rows, kind) in enumerate(terms[:TERMS_SHOWN]):
        if at % _ACROSS == 0:
            places = st.columns(_ACROSS, vertical_alignment="bottom")
        places[at % _ACROSS].selectbox(
            plain(f"{shorten(text, 40)} ({count(rows, 'row')})"),
            list(kinds),
            index=list(kinds).index(kind) if kind else None,
            format_func=kinds.__getitem__,
            placeholder="Choose",
            **bound(space, f"{noun}-{spelling(text)}", kind, partial(classed, text)),
        )
    if len(terms) > TERMS_SHOWN:
        st.caption(f"These are the {TERMS_SHOWN} commonest of {count(len(terms), noun)}.")
