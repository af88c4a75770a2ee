"""Tabs and folds, of which only the open ones are computed."""

from collections.abc import Callable, Mapping
from functools import partial

import streamlit as st

Contents = Mapping[str, Callable[[], None]]


def lazy_tabs(key: str, contents: Contents) -> None:
    for tab, content in zip(st.tabs(list(contents), key=key, on_change="rerun"), contents.values(), strict=True):
        if tab.open:
            with tab:
                content()


def under_one_tab(key: str, label: str, contents: Contents) -> Contents:
    """Gathers several contents into one tab, with buttons to pick among them. A single one keeps its own tab."""
    return {label: partial(_pick, key, contents)} if len(contents) > 1 else contents


def lazy_fold(key: str, label: str, content: Callable[[], None]) -> None:
    fold = st.expander(label, key=key, on_change="rerun")
    if fold.open:
        with fold:
            content()


def _pick(key: str, contents: Contents) -> None:
    names = list(contents)
    chosen = st.pills(
        "Show",
        names,
        default=names[0],
        required=True,
        key=f"{key}-{hash(tuple(names)):x}",
        label_visibility="collapsed",
        persist_state="session",
    )
    contents[chosen]()
