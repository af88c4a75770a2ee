"""What a panel is asked. It holds names and guidance from the case, and none of its figures."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from itertools import combinations
from typing import Literal, Self

from pydantic import Field, NonNegativeInt, model_validator

from ..maths.tree import TOP
from ..methods import get_method
from ..model import limits
from ..model.case import Case, cell_text
from ..model.problems import InputError
from ..shared.hierarchy.declarations import MAX_GROUP
from ..shared.hierarchy.judgements import alternative_names, empty_groups
from ..shared.hierarchy.outline import Outline, read_outline
from ..text.wording import quoted
from .documents import Document, DocumentPart, Id

# Saaty's scale. A comparison's answer is one of these for the first item, its negative for the second, or 1.
STRENGTHS = {
    2: "slightly",
    3: "moderately",
    4: "moderately to strongly",
    5: "strongly",
    6: "strongly to very strongly",
    7: "very strongly",
    8: "very strongly to extremely",
    9: "extremely",
}
_RATIOS = (1, *STRENGTHS, *(-strength for strength in STRENGTHS))
# With the items set in a ring, each is compared with this many on either side. Up to 9 items, that is every pair.
_NEIGHBOURS = 4


class AskedItem(DocumentPart):
    """An indicator or an alternative, as the experts see it."""

    id: str
    name: str
    guidance: str = ""


class AnswerScale(DocumentPart):
    low: int = Field(ge=0, le=10)
    high: int = Field(ge=0, le=10)
    better: Literal["higher", "lower"]

    @property
    def allowed_scores(self) -> list[float]:
        """The scores to choose from. They go in halves where that many buttons fit across a phone."""
        parts = 2 if self.high - self.low <= 5 else 1
        return [step / parts for step in range(self.low * parts, self.high * parts + 1)]


class QuestionGroup(DocumentPart):
    """One screen of questions: the children of `subject`, or the alternatives under it."""

    subject: AskedItem
    items: tuple[AskedItem, ...]
    are_alternatives: bool = False
    scored: tuple[NonNegativeInt, ...] = ()  # These and the pairs are positions among the items.
    pairs: tuple[tuple[NonNegativeInt, NonNegativeInt], ...] = ()

    @model_validator(mode="after")
    def _asks_of_its_own_items(self) -> Self:
        asked = [*self.scored, *(second for _, second in self.pairs)]
        if not asked or max(asked) >= len(self.items) or any(first >= second for first, second in self.pairs):
            raise ValueError("no such item")
        if self.pairs and len(self.items) > MAX_GROUP:
            raise ValueError("too many items")
        return self


@dataclass(frozen=True)
class Question:
    """A score of one item, or a comparison of two."""

    key: str  # the positions of its group and its items, such as "2.0.1"
    group: QuestionGroup
    places: tuple[int, ...]  # among the group's items

    @property
    def is_score(self) -> bool:
        return len(self.places) == 1

    @property
    def items(self) -> list[AskedItem]:
        return [self.group.items[place] for place in self.places]

    def __str__(self) -> str:
        under = f" for {self.group.subject.name}" if self.group.are_alternatives else ""
        return " against ".join(item.name for item in self.items) + under

    def in_words(self, answer: float) -> str:
        if self.is_score:
            return f"{answer:g}"
        if abs(answer) == 1:
            return "the two are equal"
        more = "better" if self.group.are_alternatives else "more important"
        return f"{quoted(self.items[answer < 0].name)} is {STRENGTHS[int(abs(answer))]} {more}"


class Questionnaire(Document):
    """All the questions of one round."""

    NOUN = "list of questions"
    MAX_BYTES = limits.QUESTIONS_BYTES

    round: Id
    method: Literal["ahp", "grey", "fuzzy"]
    title: str
    scale: AnswerScale | None
    groups: tuple[QuestionGroup, ...] = Field(min_length=1)

    @model_validator(mode="after")
    def _can_be_answered(self) -> Self:
        has_scale = self.scale and self.scale.low < self.scale.high
        if _count(self.groups) > limits.QUESTIONS or (any(group.scored for group in self.groups) and not has_scale):
            raise ValueError("too many questions, or no scale")
        return self

    @cached_property
    def questions(self) -> dict[str, Question]:
        """Every question, by its key."""
        questions = {}
        for at, group in enumerate(self.groups):
            singles = [(place,) for place in group.scored]
            for places in (*singles, *group.pairs):
                key = ".".join(map(str, (at, *places)))
                questions[key] = Question(key, group, places)
        return questions

    def questions_in(self, group: QuestionGroup) -> list[Question]:
        return [question for question in self.questions.values() if question.group is group]

    def allows(self, key: str, answer: float | None) -> bool:
        """Whether there is such a question, and it can have that answer. None stands for “Cannot judge”."""
        if key not in self.questions:
            return False
        allowed = self.scale.allowed_scores if self.scale and self.questions[key].is_score else _RATIOS
        return answer is None or answer in allowed


def scale_of(method: str) -> AnswerScale | None:
    """None for a method that has no scores."""
    if get_method(method).table("scores") is None:
        return None
    scale = import_module(f"..methods.{method}.declarations", __package__).SCALE
    return AnswerScale(low=scale.low, high=scale.high, better=scale.better)


def item_at(outline: Outline, node: int) -> AskedItem:
    guidance = "" if node == TOP else cell_text(outline.rows[node].get("guidance"))
    return AskedItem(id=outline.id_of(node), name=outline.label_of(node), guidance=guidance)


def comparable_groups(case: Case) -> dict[str, str]:
    """The label of each group that can be compared, by the ID of its subject."""
    outline = read_outline(case.rows("indicators"))
    return {
        outline.id_of(node): ("Alternatives for " if group.criterion else "") + outline.label_of(node)
        for node, group in empty_groups(outline, _alternatives(case)).items()
        if 1 < len(group.items) <= MAX_GROUP
    }


def ask(case: Case, round_id: str, title: str, scores: bool, compared: Collection[str]) -> Questionnaire:
    """The questions for a case. `compared` holds the groups to compare, as keys of `comparable_groups`."""
    scale = scale_of(case.method) if scores else None
    groups = tuple(_groups(case, scale is not None, set(compared) & set(comparable_groups(case))))
    if not groups:
        raise InputError("There is nothing to ask. List the indicators first, and choose scores or a group to compare.")
    total = _count(groups)
    if total > limits.QUESTIONS:
        raise InputError(
            f"That makes {total:,} questions; the limit is {limits.QUESTIONS}. Compare fewer groups, or split the case."
        )
    parts = {"round": round_id, "method": case.method, "title": title.strip() or get_method(case.method).title}
    return Questionnaire.model_validate(parts | {"scale": scale, "groups": groups})


def _alternatives(case: Case) -> list[str]:
    return alternative_names(case) if get_method(case.method).table("alternatives") else []


def _groups(case: Case, scores: bool, compared: Collection[str]) -> Iterator[QuestionGroup]:
    outline = read_outline(case.rows("indicators"))
    for node, group in empty_groups(outline, _alternatives(case)).items():
        children = outline.tree.groups.get(node, [])
        items = [item_at(outline, child) for child in children] or [
            AskedItem(id=name, name=name) for name in group.items
        ]
        scored = tuple(at for at, child in enumerate(children) if scores and child not in outline.tree.groups)
        pairs = _pairs(len(items)) if outline.id_of(node) in compared else ()
        if scored or pairs:
            subject = item_at(outline, node)
            yield QuestionGroup(
                subject=subject, items=tuple(items), are_alternatives=not children, scored=scored, pairs=pairs
            )


def _pairs(size: int) -> tuple[tuple[int, int], ...]:
    return tuple((a, b) for a, b in combinations(range(size), 2) if min(b - a, size - b + a) <= _NEIGHBOURS)


def _count(groups: Sequence[QuestionGroup]) -> int:
    return sum(len(group.scored) + len(group.pairs) for group in groups)
