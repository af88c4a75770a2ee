"""Finds square matrices among the other things on a sheet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ....model.case import cell_text
from ....model.pairs import NEUTRAL
from ....text.wording import listing, quoted
from ..formats.cells import Block, Sheet
from ..formats.quantities import figure_in, has_figure, is_placeholder
from ..non_data import hints_at_summary, is_non_data_header, is_summary
from ..options import LEFT_OUT, ImportOptions, Question
from ..target import Target
from .found import Head, Layout
from .headers import chosen_uses, unmet_uses

_CELLS_SEARCHED = 200_000
_MOST_ITEMS = 100


@dataclass(frozen=True)
class _Matrix:
    top: int | None  # the row that names the columns
    side: int | None  # the column that names the rows
    rows: Sequence[int]
    columns: Sequence[int]
    names: Sequence[str]  # of the columns
    has_diagonal: bool  # unlike the normalised copy that often stands beside it

    @property
    def block(self) -> Block:
        top, left = self.rows[0] if self.top is None else self.top, self.columns[0] if self.side is None else self.side
        return Block(range(top, self.rows[-1] + 1), range(left, self.columns[-1] + 1))


def propose_matrix(
    sheet: Sheet, area: Block, rows: Sequence[int], target: Target, options: ImportOptions
) -> Layout | None:
    found = list(_Search(sheet, area, rows, target).matrices())
    if options.block and not found:  # the user may have chosen the figures alone
        everywhere = _Search(sheet, sheet.extent, sheet.filled_rows, target).matrices()
        found = [each for each in everywhere if {*each.rows} <= {*area.rows} and {*each.columns} <= {*area.columns}]
    if not found:
        return _without_names(sheet, area, rows, target)

    def merit(matrix: _Matrix) -> tuple[bool, bool]:
        return matrix.has_diagonal, all(name in target.row_names for name in matrix.names)

    best, *rivals = (each for each in found if merit(each) == max(map(merit, found)))
    key, _, value = (column.name for column in target.table.columns[:3])
    heads = [Head(at, (name,), value) for at, name in zip(best.columns, best.names, strict=True)]
    heads = [Head(best.side, (), key), *heads] if best.side is not None else heads
    dropped = {at for at, use in chosen_uses(heads, options.uses).items() if use == LEFT_OUT}
    heads = [Head(head.position, head.parts, is_chosen=True) if head.position in dropped else head for head in heads]
    one_sided = []
    if None in (best.top, best.side):
        one_sided = ["The matrix has names on one side only, so its rows are taken to be in the order of its columns."]
    others, problems = tuple(each.block for each in rivals), tuple(unmet_uses(heads, options.uses))
    header_rows, fit = int(best.top is not None), 2 + sum(merit(best)) - len(one_sided)
    return Layout(
        sheet,
        best.block,
        header_rows,
        "matrix",
        tuple(heads),
        list(best.rows),
        fit,
        others,
        problems,
        doubts=tuple(one_sided),
    )


def _without_names(sheet: Sheet, area: Block, rows: Sequence[int], target: Target) -> Layout | None:
    """A bare square of figures, for the one group of the case's items that has its size."""
    columns = sorted({at for row in rows[:_MOST_ITEMS] for at in sheet.filled(row, area.columns)})
    if not target.row_table or not 2 <= len(rows) == len(columns) <= _MOST_ITEMS:
        return None
    texts = (sheet.text(row, at) for row in rows for at in sheet.filled(row, area.columns))
    if not all(has_figure(text) or is_placeholder(text) for text in texts):
        return None
    groups: dict[str, list[str]] = {}
    for item in target.row_table.rows_in_force(target.case):
        if name := cell_text(item.get(target.row_table.key[0])):
            groups.setdefault(cell_text(item.get("parent")), []).append(name)
    member = target.scope.get("a")
    fitting = [names for names in groups.values() if len(names) == len(rows) and (not member or member in names)]
    block = Block(range(rows[0], rows[-1] + 1), range(columns[0], columns[-1] + 1))
    names = fitting[0] if fitting else [""] * len(rows)
    heads = tuple(Head(at, (name,), target.table.columns[2].name) for at, name in zip(columns, names, strict=True))
    layout = Layout(sheet, block, 0, "matrix", heads, list(rows), fit=1)
    if len(fitting) == 1:
        return layout.with_doubt(
            f"The matrix has no names, so its rows are taken to be {listing(map(quoted, names), 15)}, in that order."
        )
    if not fitting:
        return layout.with_problem(
            f"The matrix has no names, and no group of {len(rows)} items fits it. Add the names along its top."
        )
    answers = {listing(names, 4): ImportOptions(values={"a": names[0]}) for names in fitting[:10]}
    return layout.with_problem(
        Question("The matrix has no names, and several groups have its size. Which is it for?", answers=answers)
    )


class _Search:
    """Works on the texts of the area, without its blank rows and columns."""

    def __init__(self, sheet: Sheet, area: Block, rows: Sequence[int], target: Target) -> None:
        self.rows = rows[: _CELLS_SEARCHED // len(area.columns)]
        self.columns = sorted({at for row in self.rows for at in sheet.filled(row, area.columns)})
        self.texts = [[sheet.text(row, at) for at in self.columns] for row in self.rows]
        self.names, self.neutral = target.row_names, NEUTRAL[str(target.table.pairs)]
        self.taken: set[tuple[int, int]] = set()

    def matrices(self) -> Iterator[_Matrix]:
        for find in (self._named_twice, self._named_once):
            for row in range(len(self.rows) - 1):
                for column in range(len(self.columns) - 1):
                    if (row, column) not in self.taken and (matrix := find(row, column)):
                        yield matrix

    def _at(self, row: int, column: int) -> str:
        return self.texts[row][column] if 0 <= row < len(self.rows) and 0 <= column < len(self.columns) else ""

    def _is_name(self, text: str) -> bool:
        return text in self.names or not (not text or has_figure(text) or is_placeholder(text))

    def _run(self, row: int, column: int, down: int, across: int) -> list[str]:
        """The different texts that follow one another from here."""
        names: dict[str, str] = {}
        while (row, column) not in self.taken and (text := self._at(row, column)) and self._key(text) not in names:
            names[self._key(text)] = text
            row, column = row + down, column + across
        return list(names.values())

    def _key(self, text: str) -> str:
        return self.names.key(text).casefold()

    def _named_twice(self, row: int, column: int) -> _Matrix | None:
        """A matrix with names along its top and down its side, whose corner cell is at this place."""
        corner, first = self._at(row, column), self._at(row, column + 1)
        if has_figure(corner) or not first or not self._at(row + 1, column):
            return None
        if corner and not (self._is_name(first) and self._is_name(self._at(row + 1, column))):
            return None
        top = self._run(row, column + 1, 0, 1)
        unmatched, size = set[str](), 0
        for at, name in enumerate(top):
            if not (beside := self._at(row + 1 + at, column)):
                break
            unmatched ^= {self._key(name)} ^ {self._key(beside)}
            is_extra = name not in self.names and (is_non_data_header(name) or is_summary(name))
            if not unmatched and not (is_extra and not self._is_neutral(row + 1 + at, column + 1 + at)):
                size = at + 1
        places = {self._key(name): at for at, name in enumerate(top)}
        diagonal = [
            self._at(row + 1 + at, column + 1 + places[self._key(self._at(row + 1 + at, column))]) for at in range(size)
        ]
        has_diagonal = all(not has_figure(text) or figure_in(text) == self.neutral for text in diagonal)
        # A further 1 on the diagonal means a slip in a name, unless it is the sum of a column of weights.
        above, beside = self._at(row, column + 1 + size), self._at(row + 1 + size, column)
        is_cut_short = self._is_neutral(row + 1 + size, column + 1 + size) and self._is_name(above)
        if size < 2 or (is_cut_short and beside and not hints_at_summary(beside)):
            return None
        return self._take(row + 1, column + 1, top[:size], (row, column), has_diagonal)

    def _named_once(self, row: int, column: int) -> _Matrix | None:
        """A matrix with names on one side only, whose first figure is at this place. The diagonal gives its size."""
        size = 0
        if self._is_name(self._at(row - 1, column)) or self._is_name(self._at(row, column - 1)):
            while self._is_neutral(row + size, column + size) and (row + size, column + size) not in self.taken:
                size += 1
        if size < 2:
            return None
        top, side = self._run(row - 1, column, 0, 1)[:size], self._run(row, column - 1, 1, 0)[:size]
        top, side = ([name for name in names if self._is_name(name)] for names in (top, side))
        # Names that agree in part are a slip or another order, which must not be read by position.
        if {*map(self._key, top)} & {*map(self._key, side)}:
            self._take(row, column, [""] * size, (None, None), has_diagonal=True)
            return None
        known_top, known_side = (sum(name in self.names for name in names) for names in (top, side))
        if len(side) == size and (len(top) < size or known_side >= known_top):
            return self._take(row, column, side, (None, column - 1), has_diagonal=True)
        return self._take(row, column, top, (row - 1, None), has_diagonal=True) if len(top) == size else None

    def _is_neutral(self, row: int, column: int) -> bool:
        return figure_in(self._at(row, column)) == self.neutral

    def _take(
        self, row: int, column: int, names: Sequence[str], edges: tuple[int | None, int | None], has_diagonal: bool
    ) -> _Matrix:
        size, (top, side) = len(names), edges
        self.taken.update((row + down, column + across) for down in range(size) for across in range(size))
        return _Matrix(
            None if top is None else self.rows[top],
            None if side is None else self.columns[side],
            self.rows[row : row + size],
            self.columns[column : column + size],
            names,
            has_diagonal,
        )
