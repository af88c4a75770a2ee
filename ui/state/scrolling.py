"""Shows a page from its top after a change of view, which Streamlit would leave scrolled as it was."""

import secrets

import streamlit as st

_KEY = "start_at_the_top"
_SCRIPT = 'document.querySelector("[data-testid=stMain]")?.scrollTo(0, 0)'


def start_at_the_top() -> None:
    st.session_state[_KEY] = secrets.token_hex(4)


def scroll_if_asked() -> None:
    """The script runs once for each new mark. It stays on the page, so that a run which is cut short cannot lose it."""
    if mark := st.session_state.get(_KEY):
        st.html(f"<script>{_SCRIPT} // {mark}</script>", unsafe_allow_javascript=True)
