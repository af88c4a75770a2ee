"""Ties the dialog's fields to the import options. Each shows what is in force, whether it was proposed or chosen."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import streamlit as st

from engine.files.importing.options import ImportOptions
from engine.files.importing.tables import TableImport

from ...state.bindings import bind
from .upload import Upload

WIDTH, WIDE = 165, 240


@dataclass(frozen=True)
class Fields:
    """Those of one table that the file is to fill."""

    upload: Upload
    imported: TableImport

    @property
    def is_recalled(self) -> bool:
        return self.table in self.upload.recalled

    @property
    def table(self) -> str:
        return self.imported.target.table.name

    @property
    def options(self) -> ImportOptions:
        return self.upload.options[self.table]

    def change(self, **parts: Any) -> None:
        self.upload.change(self.table, **parts)

    def move(self, **parts: Any) -> None:
        """Other cells now make the header, so what was said about its columns no longer holds."""
        self.upload.recalled.discard(self.table)
        self.change(uses={}, units={}, column_dates={}, meanings={}, **parts)

    def select(
        self,
        label: str,
        options: Mapping[Any, str],
        current: Any,
        choose: Callable[[Any], None],
        width: Any = WIDTH,
        name: str = "",
    ) -> None:
        texts = {text: value for value, text in options.items()}
        shown = options.get(current, next(iter(texts)))
        bound = self.bound(name or label, shown, lambda text: choose(texts[text]), index=list(texts).index(shown))
        st.selectbox(label, list(texts), width=width, **bound)

    def key(self, name: str) -> str:
        return f"import-{self.upload.id}-{self.table}-{name}"

    def bound(self, name: str, current: Any, choose: Callable[[Any], None], **default: Any) -> dict[str, Any]:
        """`default` gives `current` as the widget takes it. A widget that is slow to load starts from that alone."""
        key = self.key(name)
        if st.session_state.get(key, current) != current:
            st.session_state[key], default = current, {}  # Streamlit warns if it is given both
        return {"key": key, "on_change": bind(key, current, choose), **default}
