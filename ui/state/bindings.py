"""Carries each widget's changes into the case exactly once.

A callback alone is not enough: a quick second action can interrupt it, and Streamlit then never calls it again. So
every run starts by applying whatever is still pending.
"""

from collections import Counter
from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

import streamlit as st

from engine import Case
from engine.model.case import Cell

from .workspace import Workspace


@dataclass
class _Binding:
    applied: Any
    apply: Callable[[Any], None]


class _WidgetCounts(Counter[str]):
    """How often each widget has been made anew."""


def bind(key: str, current: Any, apply: Callable[[Any], None]) -> Callable[[], None]:
    """Watch the widget of this key, whose value `current` is already in the case. Returns its callback."""
    _bindings()[key] = _Binding(deepcopy(current), apply)
    return apply_pending


def bound(space: Workspace, name: str, current: Cell, changed: Callable[[Case, Any], Case]) -> dict[str, Any]:
    """The arguments that tie a widget to the case, both ways. Give it `current` as its default.

    A change from elsewhere makes a new widget. A value written to the session state is sent only once, so a quick
    second run can lose it, and the widget would then show its default and write that into the case.
    """
    made = space.state(_WidgetCounts)
    if st.session_state.get(space.key(f"setting-{name}-{made[name]}"), current) != current:
        made[name] += 1
    key = space.key(f"setting-{name}-{made[name]}")
    return {"key": key, "on_change": bind(key, current, lambda value: space.edit(changed(space.case, value)))}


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
