"""An uploaded file, and what its visitor has said about how to read it."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from engine import Case, InputError
from engine.files.importing.formats.source import Source
from engine.files.importing.layout.found import Layout
from engine.files.importing.layout.proposal import propose
from engine.files.importing.options import ImportOptions
from engine.files.importing.tables import Request, TableImport, import_tables, tables_in
from engine.files.importing.target import Target
from engine.model.case import Row

from ...state.workspace import Workspace

_Outcome = tuple[Case, dict[str, TableImport]]
_Headers = tuple[str, ...]  # the method and table, then the headers


@dataclass
class Upload:
    id: str
    data: bytes
    options: dict[str, ImportOptions] = field(default_factory=dict)  # by table
    recalled: set[str] = field(default_factory=set)  # tables whose mapping is that of an earlier file
    _held: list[str] | None = None
    _last: tuple[Case, dict[str, Request], _Outcome] | None = None

    @cached_property
    def source(self) -> Source:
        return Source(self.data)

    def tables_for(self, case: Case, table: str) -> list[str]:
        """That table, and the empty ones that the file holds beside it."""
        if self._held is None:
            self._held = tables_in(case, self.source)
        return [table, *(name for name in self._held if table in self._held and name != table and not case.rows(name))]

    def change(self, table: str, **parts: Any) -> None:
        self.options[table] = replace(self.options[table], **parts)

    def imported(self, case: Case, tables: Sequence[str], scopes: Mapping[str, Row]) -> _Outcome:
        for table in tables:
            if table not in self.options:
                self.options[table] = self._first_options(case, table)
        requests = {table: Request(self.source, self.options[table], scopes.get(table, {})) for table in tables}
        if self._last is None or self._last[:2] != (case, requests):
            self._last = case, requests, import_tables(case, requests)
        return self._last[2]

    def remember(self, imports: Mapping[str, TableImport]) -> None:
        """For the next file with the same headers. Its block, marks and date order are its own."""
        for table, imported in imports.items():
            said, layout = self.options[table], imported.layout
            if layout and (said.uses or said.units):
                kept = ImportOptions(header_rows=said.header_rows, shape=said.shape, uses=said.uses, units=said.units)
                _mappings()[_headers(imported.target, layout)] = kept

    def _first_options(self, case: Case, table: str) -> ImportOptions:
        """The latest mapping under which this file has the headers that it was made for."""
        target = Target(case, table)
        for headers, earlier in reversed(_mappings().items()):
            with suppress(InputError):
                if headers[:2] == (case.method, table) and headers == _headers(
                    target, propose(self.source, target, earlier)
                ):
                    self.recalled.add(table)
                    return earlier
        return ImportOptions()


def upload_of(space: Workspace, file: UploadedFile) -> Upload:
    upload: Upload | None = space.memory.get("upload")
    if upload is None or upload.id != file.file_id:
        upload = space.memory["upload"] = Upload(file.file_id, file.getvalue())
    return upload


def forget_upload(space: Workspace) -> None:
    space.memory.pop("upload", None)


def _mappings() -> dict[_Headers, ImportOptions]:
    return st.session_state.setdefault("import_mappings", {})


def _headers(target: Target, layout: Layout) -> _Headers:
    return (target.case.method, target.table.name, *(head.text for head in layout.heads))
