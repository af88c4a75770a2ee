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
_CLOSE_SHARE = 0.25  # Scores within this share of the scale agree.
CLOSE_FACTOR = 3  # Comparisons within this factor agree. Opposite sides, 2 and 1/2 at the least, are further apart.


@dataclass(frozen=True)
class Contradiction:
    """A comparison that disagrees with the same expert's other ones."""

    question: Question
    answer: float
    implied: int  # by the expert's other answers

    def __str__(self) -> str:
        said, implied = map(self.question.in_words, (self.answer, self.implied))
        return f"You said that {said}. Your other answers suggest that {implied}."


@dataclass(frozen=True)
class PanelAnswers:
    """The answers to one question that at least two experts judged."""

    question: Question
    answers: Mapping[str, float]  # by expert
    agreement: float  # the share of the pairs of experts who agree

    def extremes(self) -> Iterator[str]:
        """The lowest answer and the highest, each with those who gave it."""
        for end in min(self.answers.values()), max(self.answers.values()):
            names = (name for name, answer in self.answers.items() if answer == end)
            yield f"{listing(names, 4)}: {self.question.in_words(end)}"


def ratio(answer: float) -> float:
    """How many times better, or more important, the first item is than the second."""
    return answer if answer > 0 else -1 / answer


def contradictions(asked: Questionnaire, answers: Mapping[str, float | None]) -> Iterator[Contradiction]:
    """Up to three from each group whose consistency ratio is over the limit, the worst first."""
    for group in (group for group in asked.groups if group.pairs):
        matrix = np.where(np.eye(len(group.items)), 1, np.nan)
        given = {}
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


def spreads(asked: Questionnaire, replies: Sequence[Reply], names: Mapping[str, str]) -> list[PanelAnswers]:
    """The panel's answers to each question, the least agreed first. `names` is by the reply's id."""
    found = []
    reach = score_reach(asked)
    judged = {names[reply.id]: reply.judged for reply in replies}
    for key, question in asked.questions.items():
        answers = {name: answers_of[key] for name, answers_of in judged.items() if key in answers_of}
        if question.is_score:
            agree = [abs(a - b) <= reach for a, b in combinations(answers.values(), 2)]
        else:
            ratios = sorted(map(ratio, answers.values()))
            agree = [high / low <= CLOSE_FACTOR + 1e-9 for low, high in combinations(ratios, 2)]
        if agree:
            found.append(PanelAnswers(question, answers, sum(agree) / len(agree)))
    return sorted(found, key=lambda spread: spread.agreement)


def overall_agreement(found: Sequence[PanelAnswers], of_scores: bool) -> float | None:
    """The mean agreement over the scores, or else over the comparisons. None where there is none of that kind."""
    shares = [spread.agreement for spread in found if spread.question.is_score == of_scores]
    return sum(shares) / len(shares) if shares else None


def _as_answer(step: float) -> int:
    """The reverse of `ratio`, for a step of the scale."""
    return round(step if step >= 1 else -1 / step)
