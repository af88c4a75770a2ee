"""Tabs of which only the open one is computed."""

from collections.abc import Callable, Mapping

import streamlit as st


def lazy_tabs(key: str, contents: Mapping[str, Callable[[], None]]) -> None:
    for tab, content in zip(st.tabs(list(contents), key=key, on_change="rerun"), contents.values(), strict=True):
        if tab.open:
            with tab:
                content()
