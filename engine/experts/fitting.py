"""Which questions still fit a case that may have changed since they were asked."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..model.case import Case
from ..shared.hierarchy.judgements import alternative_names
from ..shared.hierarchy.outline import Outline, read_outline
from ..text.wording import quoted
from .questions import AskedItem, Question, Questionnaire, item_at


@dataclass(frozen=True)
class AnswerPlace:
    """Where in the case the answers to a question go."""

    ids: tuple[str, ...]  # the indicator that is scored, or the two items that are compared
    criterion: str = ""


@dataclass(frozen=True)
class QuestionFit:
    places: Mapping[str, AnswerPlace]  # by the key of each question that fits
    misfits: Mapping[str, str]  # why each of the others does not
    has_rewording: bool  # whether an indicator that was asked about now has another name or other guidance
    # The names of the indicators that have no question, although others were scored or their siblings were compared.
    unasked: list[str]


class _MisfitError(Exception):
    """A question no longer fits the case. The message says why."""


def fit(asked: Questionnaire, case: Case, accept_rewording: bool = False) -> QuestionFit:
    """With `accept_rewording`, an indicator still fits after a change to its name or guidance."""
    finder = _Finder(read_outline(case.rows("indicators")), alternative_names(case), accept_rewording)
    places: dict[str, AnswerPlace] = {}
    misfits, seen = {}, set()
    for key, question in asked.questions.items():
        try:
            place = finder.place_of(question)
            items = frozenset(place.ids)
            if (items, place.criterion) in seen or len(items) < len(place.ids):
                raise _MisfitError("Two of the indicators that were asked about are now one.")
            seen.add((items, place.criterion))
            places[key] = place
        except _MisfitError as error:
            misfits[key] = str(error)
    return QuestionFit(places, misfits, finder.has_rewording, _unasked(asked, finder.outline, places))


@dataclass
class _Finder:
    """Looks up the items of a question in the case as it is now, and notes whether any was reworded."""

    outline: Outline
    alternatives: list[str]
    accept_rewording: bool
    has_rewording: bool = False

    def place_of(self, question: Question) -> AnswerPlace:
        outline, items = self.outline, question.items
        if question.group.are_alternatives:
            for item in items:
                if item.id not in self.alternatives:
                    raise _MisfitError(f"{quoted(item.name)} is no longer an alternative.")
            return AnswerPlace(tuple(item.id for item in items), self._leaf(question.group.subject))
        if question.is_score:
            return AnswerPlace((self._leaf(items[0]),))
        first, second = map(self._node, items)
        if outline.tree.parents[first] != outline.tree.parents[second]:
            raise _MisfitError(f"{quoted(items[0].name)} and {quoted(items[1].name)} are now in different groups.")
        return AnswerPlace((outline.ids[first], outline.ids[second]))

    def _leaf(self, item: AskedItem) -> str:
        node = self._node(item)
        if node in self.outline.tree.groups:
            raise _MisfitError(f"{quoted(item.name)} is now a group.")
        return self.outline.ids[node]

    def _node(self, item: AskedItem) -> int:
        """Looks for the name before the ID, since the name is what the expert saw, and IDs get renumbered."""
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


def _unasked(asked: Questionnaire, outline: Outline, places: Mapping[str, AnswerPlace]) -> list[str]:
    scored = {place.ids[0] for place in places.values() if len(place.ids) == 1}
    compared = {name for place in places.values() if len(place.ids) == 2 and not place.criterion for name in place.ids}
    nodes = [leaf for leaf in outline.tree.leaves if asked.scale and outline.ids[leaf] not in scored]
    for children in outline.tree.groups.values():
        lacking = [child for child in children if outline.ids[child] not in compared]
        nodes += lacking if len(lacking) < len(children) else []
    return [outline.labels[node] for node in sorted(set(nodes))]
