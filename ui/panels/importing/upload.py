"""An uploaded file, and what its visitor has said about how to read it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from streamlit.runtime.uploaded_file_manager import UploadedFile

from engine import Case
from engine.files.importing.formats.source import Source
from engine.files.importing.options import ImportOptions, Mode
from engine.files.importing.remembered import recalled
from engine.files.importing.tables import Request, TableImport, import_tables, tables_in
from engine.files.importing.target import Target
from engine.files.own_data import is_placeholder_table
from engine.model.case import Row

from ...state.workspace import Workspace

_Outcome = tuple[Case, dict[str, TableImport]]


@dataclass
class Upload:
    id: str
    name: str
    data: bytes
    options: dict[str, ImportOptions] = field(default_factory=dict)  # by table
    recalled: set[str] = field(default_factory=set)  # tables whose options are those of an earlier file
    mode: str = ""  # what is to happen to the rows that are there, once the user has chosen it
    _held: dict[tuple[str, ...], list[str]] = field(default_factory=dict)  # by the tables that the case has
    _recent: list[tuple[Case, dict[str, Request], _Outcome]] = field(default_factory=list)

    @cached_property
    def source(self) -> Source:
        return Source(self.data)

    def tables_for(self, table: str, case: Case, adds: bool) -> list[str]:
        """That table and those that the file holds beside it, or else the table that the file has in its place.

        Unless the import `adds`, no other table that has rows is proposed.
        """
        if tuple(case.tables) not in self._held:
            self._held[tuple(case.tables)] = tables_in(case, self.source)
        held = self._held[tuple(case.tables)]
        if table not in held:
            return [name for name in held if table in Target(case, name).table.in_place_of] or [table]
        others = (name for name in held if adds or not case.rows(name) or is_placeholder_table(case, name))
        return list(dict.fromkeys([table, *others]))

    def change(self, table: str, **parts: Any) -> None:
        self.options[table] = replace(self.options[table], **parts)

    def imported(self, case: Case, tables: Sequence[str], scopes: Mapping[str, Row], mode: Mode) -> _Outcome:
        requests = {
            table: Request(self.source, self._said(case, table), scopes.get(table, {}), mode) for table in tables
        }
        for earlier_case, earlier_requests, outcome in self._recent:
            if (earlier_case, earlier_requests) == (case, requests):
                return outcome
        outcome = import_tables(case, requests)
        self._recent = [*self._recent[-1:], (case, requests, outcome)]  # a sample is tried beside a new case
        return outcome

    def _said(self, case: Case, table: str) -> ImportOptions:
        """A field for one value that is still empty says nothing."""
        if table not in self.options:
            earlier = recalled(self.source, Target(case, table), ImportOptions())
            self.options[table] = earlier or ImportOptions()
            self.recalled.update([table] if earlier else [])
        options = self.options[table]
        return replace(options, values={name: text for name, text in options.values.items() if text})


@dataclass
class _Latest:
    upload: Upload | None = None


def upload_of(space: Workspace, file: UploadedFile) -> Upload:
    latest = space.state(_Latest)
    if latest.upload is None or latest.upload.id != file.file_id:
        latest.upload = Upload(file.file_id, file.name, file.getvalue())
    return latest.upload


def forget_upload(space: Workspace) -> None:
    space.state(_Latest).upload = None
