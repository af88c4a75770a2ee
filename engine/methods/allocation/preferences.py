"""The precedence matrices of the ranked-criteria scheme, from ranks or as typed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...maths import precedence
from ...maths.arrays import Array
from ...model.inputs import Inputs, Record
from ...model.problems import Problem
from ...text.wording import did_you_mean, listing, quoted
from .declarations import MAX_RANKED

AMONG_CRITERIA = ""  # Every other matrix goes by the name of its criterion, which is never blank.


@dataclass(frozen=True)
class Preferences:
    criteria: Sequence[str]
    subsystems: Sequence[str]
    matrices: dict[str, Array]  # The matrix of the criteria, then that of the subsystems under each criterion.
    weighting: str

    def items(self, group: str) -> Sequence[str]:
        """The names of the rows of the matrix `group`."""
        return self.criteria if group == AMONG_CRITERIA else self.subsystems

    def weights(self, group: str) -> Array:
        return precedence.weights(self.matrices[group], self.weighting)

    @property
    def contributions(self) -> Array:
        """What each criterion adds to each subsystem's weight: (subsystems, criteria)."""
        return np.column_stack([self.weights(criterion) for criterion in self.criteria]) * self.weights(AMONG_CRITERIA)


def read_preferences(inputs: Inputs) -> tuple[Preferences, list[Problem]]:
    """All the matrices, and what they lack. A matrix that is typed takes the place of the ranks."""
    criteria, subsystems = ([record["name"] for record in inputs.tables[name]] for name in ("criteria", "subsystems"))
    preferences = Preferences(criteria, subsystems, {}, inputs.settings["weighting"])
    if len(subsystems) > MAX_RANKED:
        return preferences, [
            Problem(f"At most {MAX_RANKED} can be ranked. Group them, or use another scheme.", "subsystems")
        ]
    ranks = {record["subsystem"]: record for record in inputs.tables["ranks"]}
    problems = list(_unknown_criteria(list(ranks.values()), criteria))
    for group in (AMONG_CRITERIA, *criteria):
        items = preferences.items(group)
        typed = [
            row
            for row in inputs.tables["precedences"]
            if (row["criterion"] or "") == group and row["value"] is not None
        ]
        if typed:
            matrix = np.where(np.eye(len(items)), 0.5, np.nan)
            problems += _enter(typed, items, matrix)
        else:
            if group == AMONG_CRITERIA:
                table, column = "criteria", "rank"
                rows: Sequence[Record | None] = inputs.tables["criteria"]
            else:
                table, column = "ranks", group
                rows = [ranks.get(name) for name in items]
            given = np.array([row.get(column) if row else None for row in rows], dtype=float)
            matrix = precedence.from_ranks(given if len(given) > 1 else np.ones(1))  # A lone item needs no rank.
            for name, row, rank in zip(items, rows, given, strict=True):
                if np.isnan(rank) and len(items) > 1 and (row is None or row.is_sound):
                    message = "This has no rank. Enter one, where 1 is the most important."
                    problems.append(Problem(message, table, name, column))
        preferences.matrices[group] = matrix
    return preferences, problems


def _unknown_criteria(ranks: Sequence[Record], criteria: Sequence[str]) -> Iterator[Problem]:
    """The columns of the table `ranks` that hold a rank, but are headed by no criterion."""
    for name in ranks[0] if ranks else ():
        if name not in ("subsystem", *criteria) and any(record[name] is not None for record in ranks):
            yield Problem(f"There is no such criterion. {did_you_mean(name, criteria)}", "ranks", column=name)


def _enter(rows: Sequence[Record], items: Sequence[str], matrix: Array) -> Iterator[Problem]:
    """Writes the typed pairs and their mirrors into `matrix`, and yields what is wrong or missing."""
    for row in rows:
        if row["a"] not in items or row["b"] not in items:
            continue  # The check of references has already reported the unknown name.
        first, second, value = items.index(row["a"]), items.index(row["b"]), row["value"]
        if value not in (0, 0.5, 1):
            yield row.problem("value", f"Found {value:g}. Enter 0, 0.5 or 1.")
        elif not np.isnan(matrix[first, second]) and matrix[first, second] != value:
            message = f"Found {value:g}, but its mirror or twin makes it {matrix[first, second]:g}."
            yield row.problem("value", f"{message} A pair's two values add up to 1.")
        matrix[first, second], matrix[second, first] = value, 1 - value
    gaps = [f"{items[first]} against {items[second]}" for first, second in np.argwhere(np.triu(np.isnan(matrix)))]
    if gaps:
        group = f"under {quoted(rows[0]['criterion'])}" if rows[0]["criterion"] else "of the criteria"
        message = f"The matrix {group} lacks {listing(gaps, 4)}. Fill it in, or clear it to use the ranks."
        yield Problem(message, "precedences", column="value")
