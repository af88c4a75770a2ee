"""A table of (a, b, value) rows, seen and edited as one square matrix."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..text.numbers import NumberError, parse_number
from .case import Case, Row, cell_text
from .schema import Table

NEUTRAL = {"reciprocal": 1, "complementary": 0.5, "symmetric": 1}  # on the diagonal


@dataclass(frozen=True)
class PairMatrix:
    table: Table
    items: Sequence[str]
    scope: Row  # the cells that all its rows share, such as the expert and the criterion

    def texts(self, case: Case) -> list[list[str]]:
        """The cells of the square, row by row. One that was not typed is worked out from its mirror."""
        typed = {self._place(row): cell_text(row.get("value")) for row in case.rows(self.table.name)}

        def text_at(row: int, column: int) -> str:
            if row == column:
                return cell_text(NEUTRAL[str(self.table.pairs)])
            return typed.get((row, column)) or self._mirrored(typed.get((column, row), ""))

        positions = range(len(self.items))
        return [[text_at(row, column) for column in positions] for row in positions]

    def with_texts(self, case: Case, cells: Mapping[tuple[int, int], str]) -> Case:
        """A cell replaces its mirror, unless both were pasted at once: then evaluation checks that they agree."""
        cells = {(row, column): text for (row, column), text in cells.items() if row != column}
        replaced = {*cells, *((column, row) for row, column in cells)}
        kept = [row for row in case.rows(self.table.name) if self._place(row) not in replaced]
        scope = {name: cell for name, cell in self.scope.items() if cell}
        added = (
            {"a": self.items[row], "b": self.items[column], "value": text, **scope}
            for (row, column), text in cells.items()
            if text
        )
        return case.with_table(self.table.name, [*kept, *added])

    def _place(self, row: Row) -> tuple[int, int] | None:
        """The row and column of a judgement in this square, or None for one that belongs to another square."""
        a, b = cell_text(row.get("a")), cell_text(row.get("b"))
        is_own = (
            a in self.items
            and b in self.items
            and all(cell_text(row.get(name)) == cell for name, cell in self.scope.items())
        )
        return (self.items.index(a), self.items.index(b)) if is_own else None

    def _mirrored(self, text: str) -> str:
        try:
            value = parse_number(text)
        except NumberError:
            return ""
        if self.table.pairs != "reciprocal":
            return f"{1 - value:g}"
        if value <= 0:
            return ""
        return f"1/{value:.4g}" if value > 1 else f"{1 / value:.4g}"
