"""Fields for a case's settings."""

from collections.abc import Callable, Sequence

import streamlit as st

from engine import Case, Result
from engine.model.case import Cell, cell_text
from engine.model.edits import with_setting
from engine.model.schema import Column
from engine.text.numbers import with_thousands, without_thousands

from ..state.bindings import bound
from ..state.workspace import Workspace


def settings_tab(*names: str) -> Callable[[Workspace, Result | None], None]:
    def show(space: Workspace, result: Result | None) -> None:
        setting_fields(space, names)

    return show


def setting_fields(space: Workspace, names: Sequence[str], across: int = 2) -> None:
    for first in range(0, len(names), across):
        for place, name in zip(
            st.columns(across, vertical_alignment="bottom"), names[first : first + across], strict=False
        ):
            setting = space.method.setting(name)
            assert setting
            with place:
                _field(space, setting)


def _field(space: Workspace, setting: Column) -> None:
    def changed(case: Case, value: Cell) -> Case:
        if setting.is_money:
            value = without_thousands(cell_text(value))
        return with_setting(
            space.method, case, setting.name, value.strip() or None if isinstance(value, str) else value
        )

    typed, label, note = space.case.settings.get(setting.name), setting.heading, setting.help or None
    try:
        value = setting.parse(typed)
    except ValueError:
        value = cell_text(typed)
    if setting.kind == "flag" and isinstance(value, bool):
        st.checkbox(label, value, help=note, **bound(space, setting.name, value, changed))
    elif setting.choices or setting.refers_to:
        choices = setting.choices or {"": "Not chosen"} | _row_names(space, setting)
        options = list(dict.fromkeys([*choices, cell_text(value)]))  # an invalid value stays until it is changed
        tie = bound(space, setting.name, cell_text(value), changed)
        st.selectbox(
            label, options, options.index(cell_text(value)), lambda name: choices.get(name, name), help=note, **tie
        )
    else:
        text = with_thousands(cell_text(typed)) if setting.is_money else cell_text(typed)
        tie = bound(space, setting.name, text, changed)
        st.text_input(label, text, help=note, placeholder=cell_text(setting.default), **tie)


def _row_names(space: Workspace, setting: Column) -> dict[str, str]:
    names = (cell_text(row.get("name")) for row in space.case.rows(setting.referred_table({})))
    return {name: name for name in names if name}
