"""Finds and removes the answers that a case still has from a sample, so that none counts unasked beside a panel's."""

from collections.abc import Iterator

from ..files.samples import load_sample
from ..methods import get_method
from ..model.case import Case, Row, cell_text
from ..shared.hierarchy.judgements import alternative_names

_Answer = tuple[str, ...]  # who gave it, what it is about, and its value


def sample_rows(case: Case) -> dict[str, list[Row]]:
    """By table, the rows that hold a sample's answers."""
    found = {table: _sample_answers(case, table) for table in ("scores", "comparisons", "memberships")}
    return {
        table: [row for row in case.rows(table) if not answers.isdisjoint(_answers(table, row))]
        for table, answers in found.items()
        if answers
    }


def without_sample_answers(case: Case) -> Case:
    """The sample's experts go too, once they have no answer left. The indicators and alternatives stay."""
    own, authors = case, set[str]()
    for table in sample_rows(case):
        gone, rows = _sample_answers(case, table), []
        authors |= {answer[0] for answer in gone}
        for row in case.rows(table):
            answers = set(_answers(table, row))
            if not answers or not answers <= gone:
                columns = {answer[0] for answer in answers & gone} if table == "scores" else set()
                rows.append({name: cell for name, cell in row.items() if name not in columns})
        own = own.with_table(table, rows)
    for table in ("scores", "comparisons"):
        authors -= {answer[0] for row in own.rows(table) for answer in _answers(table, row)}
    own = own.with_table("experts", (row for row in own.rows("experts") if cell_text(row.get("name")) not in authors))
    if alternative_names(own) != alternative_names(case):  # Only the comparisons that have gone named them.
        own = own.with_table("alternatives", ({"name": name} for name in alternative_names(case)))
    return own


def _sample_answers(case: Case, table: str) -> set[_Answer]:
    """There are none unless they are at least half of those that came from no reply, as a few may agree by chance."""
    samples = map(load_sample, get_method(case.method).samples)
    known = {answer for sample in samples for row in sample.rows(table) for answer in _answers(table, row)}
    panel = {cell_text(row.get("name")) for row in case.rows("experts") if row.get("reply")}
    typed = {answer for row in case.rows(table) for answer in _answers(table, row) if answer[0] not in panel}
    return typed & known if 2 * len(typed & known) >= len(typed) else set()


def _answers(table: str, row: Row) -> Iterator[_Answer]:
    """A row of scores holds an answer of each expert. Any other row is one answer."""
    cells = {name: text for name, cell in row.items() if (text := cell_text(cell))}
    if table == "scores":
        indicator = cells.pop("indicator", "")
        yield from ((expert, indicator, score) for expert, score in cells.items())
    elif cells:
        yield cells.get("expert", ""), *(f"{name}={text}" for name, text in sorted(cells.items()))
