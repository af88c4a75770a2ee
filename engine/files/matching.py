"""Finds the cases to which a file of tables could be added, from its headers and the names in it."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

from ..methods import NAMES, get_method
from ..model.case import Case, cell_text
from ..model.problems import InputError
from ..model.schema import Table
from .importing.formats.source import Source
from .importing.layout.found import Layout
from .importing.layout.proposal import propose
from .importing.names import Names
from .importing.options import ImportOptions
from .importing.remembered import recalled
from .importing.tables import tables_in
from .importing.target import Target


@dataclass(frozen=True)
class FileMatch:
    table: Table  # that the file would fill
    names: int  # how many items the file names; 0 where it is no list
    known: int  # how many of those the case has


def matching_cases(source: Source, cases: Mapping[str, Case]) -> dict[str, FileMatch]:
    """The cases that understand as many of the file's headers as any method does, the likeliest first.

    Wall readings have a tag and a date, as work orders do, but a thickness case understands more of them.
    """
    found = {key: layout for key, case in cases.items() if (layout := _best_layout(case, source))}
    blanks = (_best_layout(get_method(name).blank(), source) for name in NAMES) if found else ()
    best = max((layout.fit for _, layout in filter(None, blanks)), default=0)
    matches = {key: _match(cases[key], table, layout) for key, (table, layout) in found.items() if layout.fit >= best}
    return dict(sorted(matches.items(), key=lambda pair: -pair[1].known))


def _best_layout(case: Case, source: Source) -> tuple[Table, Layout] | None:
    """With the answers that the case has kept about an earlier file."""
    with suppress(InputError):
        for name in tables_in(case, source)[:1]:
            target = Target(case, name)
            options = recalled(source, target, ImportOptions()) or ImportOptions()
            layout = propose(source, target, options)
            # A colleague's copy of a case has none of the kept answers, so a header that nearly fits a missing column
            # is taken as that column here. The import itself still asks about it.
            offers = {head.offer: layout.key(head) for head in reversed(layout.heads) if head.offer in layout.missing}
            if offers:
                uses = {key: use for use, key in offers.items()}
                layout = propose(source, target, options.merged(ImportOptions(uses=uses)))
            if layout.fit and not layout.missing:
                return target.table, layout
    return None


def _match(case: Case, table: Table, layout: Layout) -> FileMatch:
    key = table.key[0]
    in_file = {text for head in layout.used if head.use == key for text in layout.texts(head) if text}
    in_case = {cell_text(row.get(key)) for rows in case.tables.values() for row in rows}
    known = Names((name, "") for name in in_case)
    return FileMatch(table, len(in_file), sum(name in known for name in in_file))
