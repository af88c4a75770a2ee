"""Which questions still fit a case that may have changed since they were asked."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..model.case import Case
from ..shared.hierarchy.judgements import alternative_names
from ..shared.hierarchy.outline import Outline, read_outline
from ..text.wording import quoted
from .questions import Item, Question, Questionnaire, item_at


@dataclass(frozen=True)
class Place:
    """Where in the case the answers to a question go."""

    ids: tuple[str, ...]  # the indicator that is scored, or the two items that are compared
    criterion: str = ""


@dataclass(frozen=True)
class Fit:
    places: Mapping[str, Place]  # by the key of each question that fits
    misfits: Mapping[str, str]  # why each of the others does not
    has_rewording: bool  # an indicator has its ID, under another name or guidance
    unasked: list[str]  # the names of the case's indicators that lack a question, of a kind which was asked


class _MisfitError(Exception):
    pass


def fit(asked: Questionnaire, case: Case, accept_rewording: bool = False) -> Fit:
    finder = _Finder(read_outline(case.rows("indicators")), alternative_names(case), accept_rewording)
    places: dict[str, Place] = {}
    misfits, seen = {}, set()
    for key, question in asked.questions.items():
        try:
            place = finder.place_of(question)
            if (identity := (frozenset(place.ids), place.criterion)) in seen or len(identity[0]) < len(place.ids):
                raise _MisfitError("Two of the indicators that were asked about are now one.")
            seen.add(identity)
            places[key] = place
        except _MisfitError as error:
            misfits[key] = str(error)
    return Fit(places, misfits, finder.has_rewording, _unasked(asked, finder.outline, places))


@dataclass
class _Finder:
    outline: Outline
    alternatives: list[str]
    accept_rewording: bool
    has_rewording: bool = False

    def place_of(self, question: Question) -> Place:
        outline, items = self.outline, question.items
        if question.group.are_alternatives:
            for item in items:
                if item.id not in self.alternatives:
                    raise _MisfitError(f"{quoted(item.name)} is no longer an alternative.")
            return Place(tuple(item.id for item in items), self._leaf(question.group.subject))
        if question.is_score:
            return Place((self._leaf(items[0]),))
        first, second = map(self._node, items)
        if outline.tree.parents[first] != outline.tree.parents[second]:
            raise _MisfitError(f"{quoted(items[0].name)} and {quoted(items[1].name)} are now in different groups.")
        return Place((outline.ids[first], outline.ids[second]))

    def _leaf(self, item: Item) -> str:
        if (node := self._node(item)) in self.outline.tree.groups:
            raise _MisfitError(f"{quoted(item.name)} is now a group.")
        return self.outline.ids[node]

    def _node(self, item: Item) -> int:
        """The name comes first: it is what the expert saw, and IDs get renumbered."""
        outline = self.outline
        node = outline.labels.index(item.name) if item.name in outline.labels else outline.nodes.get(item.id)
        if node is None:
            raise _MisfitError(f"{quoted(item.name)} is no longer an indicator.")
        now = item_at(outline, node)
        if (now.name, now.guidance) != (item.name, item.guidance):
            self.has_rewording = True
            if not self.accept_rewording:
                change = "has other guidance now" if now.name == item.name else f"is now {quoted(now.name)}"
                raise _MisfitError(f"{quoted(item.name)} {change}.")
        return node


def _unasked(asked: Questionnaire, outline: Outline, places: Mapping[str, Place]) -> list[str]:
    scored = {place.ids[0] for place in places.values() if len(place.ids) == 1}
    compared = {name for place in places.values() if len(place.ids) == 2 and not place.criterion for name in place.ids}
    nodes = [leaf for leaf in outline.tree.leaves if asked.scale and outline.ids[leaf] not in scored]
    for children in outline.tree.groups.values():
        lacking = [child for child in children if outline.ids[child] not in compared]
        nodes += lacking if len(lacking) < len(children) else []
    return [outline.labels[node] for node in sorted(set(nodes))]
