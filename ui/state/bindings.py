"""Carries each widget's changes into the case exactly once.

A callback alone is not enough: a quick second action can interrupt it, and Streamlit then never calls it again. So
every run starts by applying whatever is still pending.
"""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

import streamlit as st


@dataclass
class _Binding:
    applied: Any
    apply: Callable[[Any], None]


def bind(key: str, current: Any, apply: Callable[[Any], None]) -> Callable[[], None]:
    """Watch the widget of this key, whose value `current` is already in the case. Returns its callback."""
    _bindings()[key] = _Binding(deepcopy(current), apply)
    return apply_pending


def apply_pending() -> None:
    bindings = _bindings()
    for key, binding in list(bindings.items()):
        if key not in st.session_state:
            del bindings[key]
        elif (value := st.session_state[key]) != binding.applied:
            binding.apply(value)
            binding.applied = deepcopy(value)


def _bindings() -> dict[str, _Binding]:
    return st.session_state.setdefault("bindings", {})
