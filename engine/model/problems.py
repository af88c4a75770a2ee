"""Bad input, described by its place and its remedy."""

from collections.abc import Iterable
from dataclasses import dataclass, field

SETTINGS = "settings"


@dataclass(frozen=True)
class Problem:
    """One fault. `message` says what was found and what is allowed; the other fields say where."""

    message: str
    table: str = ""  # a table's name, or SETTINGS with the setting's name in `column`
    row: str = ""  # the row's name
    column: str = ""
    line: int | None = None  # the row's position, from 1
    within: str = ""  # the file, attached case or scenario that holds the place
    method: str = field(default="", compare=False)  # of the attached case that holds the place
    page_message: str = field(default="", compare=False)  # with labels, where `message` has a file's own names

    @property
    def worded(self) -> str:
        """The message for a page."""
        return self.page_message or self.message

    def __str__(self) -> str:
        row = f"row {self.row}" if self.row else f"row {self.line}" if self.line else ""
        if self.table == SETTINGS:
            parts = [f"setting {self.column}" if self.column else SETTINGS]
        else:
            parts = [self.table and f"table {self.table}", row, self.column and f"column {self.column}"]
        place = ", ".join(part for part in (self.within, *parts) if part)
        return f"{place}: {self.message}" if place else self.message


class InputError(ValueError):
    """The input cannot be used as it is. `problems` lists every fault that was found."""

    def __init__(self, *problems: Problem | str) -> None:
        self.problems = tuple(Problem(each) if isinstance(each, str) else each for each in problems)
        super().__init__(*self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def refuse(problems: Iterable[Problem]) -> None:
    """Raise if there is any problem."""
    if found := list(problems):
        raise InputError(*found)
