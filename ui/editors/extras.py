"""Which of a table's columns stay out of the way, and the button that brings them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

import streamlit as st

from engine import InputError
from engine.model.case import Case, Row, cell_text
from engine.model.schema import Table
from engine.text.wording import count, listing

from ..state.jobs import started_job
from ..state.workspace import Workspace


@dataclass
class Extras:
    table: Table
    shows_all: bool = False
    refused_paste: bool = False
    case: Case | None = None  # as the table's own grid last saw or left it
    spare: list[str] = field(default_factory=list)  # the columns that can be done without

    @property
    def hidden(self) -> Sequence[str]:
        return () if self.shows_all else self.spare

    def follow(self, space: Workspace, rows: Sequence[Row], unused: Collection[str]) -> None:
        """Decides which columns to hide. It looks again only after a change from elsewhere than the grid, so that
        a column does not vanish while the user is clearing it.
        """
        if self.case is not space.case:
            blank = (name for name in self.table.extras if not any(cell_text(row.get(name)) for row in rows))
            self.case, self.spare, self.refused_paste = space.case, list(dict.fromkeys([*blank, *unused])), False
        faulty = _faulty_columns(space, self.table)
        self.spare = [name for name in self.spare if name not in faulty]

    def edited(self, case: Case, rows: Sequence[Row]) -> None:
        self.case, self.refused_paste = case, False
        if self.shows_all:
            self.spare = [name for name in self.spare if not any(cell_text(row.get(name)) for row in rows)]

    def overflowed(self, is_refused: bool) -> None:
        self.shows_all, self.refused_paste = True, is_refused

    def switch(self) -> None:
        self.shows_all, self.refused_paste, self.case = not self.shows_all, False, None

    def button(self, space: Workspace) -> None:
        if labels := [column.label for column in self.table.columns if column.name in self.spare]:
            st.button(
                "Fewer columns" if self.shows_all else count(len(labels), "more column"),
                space.key(f"extras-{self.table.name}"),
                listing(labels, 30),
                on_click=self.switch,
                type="tertiary",
                icon=":material/remove:" if self.shows_all else ":material/add:",
            )

    def warning(self) -> None:
        if self.refused_paste:
            st.warning(
                "Nothing was pasted, because the block was wider than the columns in view. All columns are shown now, "
                "so paste it again.",
                icon=":material/content_paste_off:",
            )


class _ByTable(dict[str, Extras]):
    """The state of each table's further columns."""


def extras_of(space: Workspace, table: Table) -> Extras:
    return space.state(_ByTable).setdefault(table.name, Extras(table))


def _faulty_columns(space: Workspace, table: Table) -> set[str]:
    job = started_job(space, "result", space.case)
    problems = job.outcome.problems if job and isinstance(job.outcome, InputError) else ()
    return {problem.column for problem in problems if problem.table == table.name and not problem.within}
