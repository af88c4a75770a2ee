"""The shape of the hierarchy, read from the indicators.

Reading it never fails, so that the editors can use it on a case that is only half typed. `outline_problems` then
reports what was wrong.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...maths.tree import TOP, Tree
from ...model.case import Row, cell_text
from ...model.inputs import Inputs, Record
from ...model.problems import Problem
from ...text.wording import quoted
from .declarations import MAX_DEPTH, MAX_INDICATORS

TOP_LABEL = "Top level"


@dataclass(frozen=True)
class Outline:
    """The indicators that hang from the top, depth first."""

    tree: Tree
    rows: Sequence[Row]

    @cached_property
    def ids(self) -> list[str]:
        return [cell_text(row.get("id")) for row in self.rows]

    @cached_property
    def nodes(self) -> dict[str, int]:
        """The number of each node, by its ID."""
        return {name: node for node, name in enumerate(self.ids)}

    @cached_property
    def labels(self) -> list[str]:
        """Names where there are any, with the ID added where two are the same."""
        names = [cell_text(row.get("name")) or name for row, name in zip(self.rows, self.ids, strict=True)]
        counts = Counter(names)
        return [name if counts[name] == 1 else f"{name} ({id_})" for name, id_ in zip(names, self.ids, strict=True)]

    @cached_property
    def titles(self) -> list[str]:
        """The labels for sliders and sentences. A bare code tells a reader nothing, so it is "U1.3 in Process"."""
        titles = list(self.labels)
        for node, row in enumerate(self.rows):
            if not cell_text(row.get("name")) and any(map(str.isdigit, self.ids[node])):
                group = self.tree.parents[node]
                while group != TOP and not cell_text(self.rows[group].get("name")):
                    group = self.tree.parents[group]
                titles[node] += "" if group == TOP else f" in {self.labels[group]}"
        return titles

    @property
    def leaf_ids(self) -> list[str]:
        return [self.ids[leaf] for leaf in self.tree.leaves]

    def id_of(self, node: int) -> str:
        return "" if node == TOP else self.ids[node]

    def label_of(self, node: int) -> str:
        return TOP_LABEL if node == TOP else self.labels[node]


def read_outline(indicators: Sequence[Row]) -> Outline:
    """An indicator with an unknown parent goes to the top. A repeated ID, or a circle of parents, is left out."""
    named: dict[str, Row] = {}
    for row in indicators[:MAX_INDICATORS]:
        named.setdefault(cell_text(row.get("id")), row)
    named.pop("", None)
    children: dict[str, list[str]] = {}
    for name, row in named.items():
        parent = cell_text(row.get("parent"))
        children.setdefault(parent if parent in named else "", []).append(name)
    parents: list[int] = []
    rows: list[Row] = []
    waiting = [(name, TOP) for name in reversed(children.get("", []))]
    while waiting:
        name, parent_node = waiting.pop()
        waiting += [(child, len(rows)) for child in reversed(children.get(name, []))]
        parents.append(parent_node)
        rows.append(named[name])
    return Outline(Tree(tuple(parents)), rows)


def outline_of(inputs: Inputs) -> Outline:
    return read_outline(inputs.tables["indicators"])


def outline_problems(outline: Outline, indicators: Sequence[Record]) -> Iterator[Problem]:
    for record in indicators:
        if record["id"] is None:
            continue
        if record["id"] not in outline.nodes:
            message = f"Following the parents from {quoted(record['id'])} goes round in a circle. Change one of them."
            yield record.problem("parent", message)
        elif len(outline.tree.lineage(outline.nodes[record["id"]])) == MAX_DEPTH + 1:
            yield record.problem("parent", f"The hierarchy is deeper than the limit of {MAX_DEPTH} levels. Flatten it.")
