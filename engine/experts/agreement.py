"""How far an expert agrees with themselves, and the panel with one another."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ..maths.pairwise import connected_parts, corrections, priorities
from ..text.wording import listing
from .questions import Question, Questionnaire
from .replies import Reply

_WEIGHTING, _INDEX_TABLE = "eigenvector", "saaty_1980"  # The questions do not carry the case's settings.
_CLOSE_SHARE = 0.25  # of the scale
CLOSE_FACTOR = 3  # between two comparisons that agree, which is too little for them to take opposite sides


@dataclass(frozen=True)
class Contradiction:
    question: Question
    answer: float
    implied: int  # by the expert's other answers

    def __str__(self) -> str:
        said, implied = map(self.question.in_words, (self.answer, self.implied))
        return f"You said that {said}. Your other answers suggest that {implied}."


@dataclass(frozen=True)
class Spread:
    """The answers to one question that at least two experts judged."""

    question: Question
    answers: Mapping[str, float]  # by expert
    agreement: float  # the share of the pairs of experts who agree

    def extremes(self) -> Iterator[str]:
        for end in min(self.answers.values()), max(self.answers.values()):
            names = (name for name, answer in self.answers.items() if answer == end)
            yield f"{listing(names, 4)}: {self.question.in_words(end)}"


def ratio(answer: float) -> float:
    """How many times better, or more important, the first item is than the second."""
    return answer if answer > 0 else -1 / answer


def contradictions(asked: Questionnaire, answers: Mapping[str, float | None]) -> Iterator[Contradiction]:
    """Up to three from each group whose consistency ratio is over the limit, the worst first."""
    for group in (group for group in asked.groups if group.pairs):
        matrix, given = np.where(np.eye(len(group.items)), 1, np.nan), {}
        for question in asked.questions_in(group):
            answer = answers.get(question.key)
            if not question.is_score and answer and asked.allows(question.key, answer):
                given[question.places] = question, answer
                matrix[question.places], matrix[question.places[::-1]] = ratio(answer), 1 / ratio(answer)
        for part in connected_parts(matrix):
            judgements = matrix[np.ix_(part, part)]
            if not priorities(judgements, _WEIGHTING, _INDEX_TABLE).is_inconsistent:
                continue
            for correction in corrections(judgements, _WEIGHTING, _INDEX_TABLE):
                question, answer = given[part[correction.first], part[correction.second]]
                yield Contradiction(question, answer, _as_answer(correction.suggested))


def score_reach(asked: Questionnaire) -> float:
    """How far apart two scores may be and still agree."""
    return _CLOSE_SHARE * (asked.scale.high - asked.scale.low) if asked.scale else 0


def spreads(asked: Questionnaire, replies: Sequence[Reply], names: Mapping[str, str]) -> list[Spread]:
    """The least agreed first. `names` is by the reply's id."""
    found = []
    reach = score_reach(asked)
    for key, question in asked.questions.items():
        answers = {names[reply.id]: answer for reply in replies if (answer := reply.answers.get(key)) is not None}
        if question.is_score:
            agree = [abs(a - b) <= reach for a, b in combinations(answers.values(), 2)]
        else:
            ratios = sorted(map(ratio, answers.values()))
            agree = [high / low <= CLOSE_FACTOR + 1e-9 for low, high in combinations(ratios, 2)]
        if agree:
            found.append(Spread(question, answers, sum(agree) / len(agree)))
    return sorted(found, key=lambda spread: spread.agreement)


def overall_agreement(found: Sequence[Spread], of_scores: bool) -> float | None:
    shares = [spread.agreement for spread in found if spread.question.is_score == of_scores]
    return sum(shares) / len(shares) if shares else None


def _as_answer(step: float) -> int:
    """The reverse of `ratio`, for a step of the scale."""
    return round(step if step >= 1 else -1 / step)
