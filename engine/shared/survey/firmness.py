"""How firm a survey's verdict is, against the choice of experts and doubt about the weights."""

from collections.abc import Callable, Iterator

import numpy as np

from ...maths.arrays import Array
from ...maths.pairwise import connected_parts
from ...model.inputs import Inputs
from ..hierarchy.weights import judge
from .assessment import Survey

_CELLS_PER_BLOCK = 400_000  # decides the order of the random numbers, and so what a seed gives
_PARTS_PER_BLOCK = 4  # scored in turn, to fit the processor's cache


def panel(survey: Survey) -> list[int]:
    """The experts whose scores count."""
    return [int(at) for at in np.flatnonzero((survey.expert_weights > 0) & ~np.isnan(survey.scores).all(axis=0))]


def score_with_panel(survey: Survey, local: Array, expert_weights: Array) -> Array:
    """A leaf that nobody on the panel scored keeps its row."""
    rows = survey.panel_rows(expert_weights)
    return survey.grading.score(survey.tree, local, np.where(np.isnan(rows), survey.leaf_rows, rows))


def drawn_scores(survey: Survey, inputs: Inputs, progress: Callable[[float], None]) -> Array:
    settings, members = inputs.settings, panel(survey)
    random = np.random.default_rng(settings["seed"])
    block = max(_CELLS_PER_BLOCK // survey.leaf_rows.size, 1)
    scores = np.empty(settings["draws"])
    for start in range(0, len(scores), block):
        progress(start / len(scores))
        size = min(block, len(scores) - start)
        seats = np.ones((size, len(survey.experts)))
        if settings["resample_experts"] and len(members) > 1:
            seats[:, members] = random.multinomial(len(members), np.full(len(members), 1 / len(members)), size)
        local = survey.hierarchy.local * random.lognormal(
            0, settings["weight_spread"], (size, len(survey.tree.parents))
        )
        for children in survey.tree.members.values():
            local[:, children] *= survey.hierarchy.local[children].sum() / local[:, children].sum(axis=1, keepdims=True)
        for part in np.array_split(np.arange(size), min(_PARTS_PER_BLOCK, size)):
            scores[start + part] = score_with_panel(survey, local[part], seats[part] * survey.expert_weights)
    return scores


def scores_without(survey: Survey, inputs: Inputs, progress: Callable[[float], None]) -> Iterator[tuple[str, float]]:
    """The score with each expert's scores and judgements left out in turn."""
    hierarchy, members = survey.hierarchy, panel(survey)
    for done, member in enumerate(members if len(members) > 1 else ()):
        progress(done / len(members))
        name, local = survey.experts[member], hierarchy.local.copy()
        for node, group in hierarchy.groups.items():
            if name in group.matrices:
                matrix = group.merged({**hierarchy.expert_weights, name: 0})
                if len(connected_parts(matrix)) == 1:  # else the group cannot be weighed without this expert
                    local[survey.tree.groups[node]] = judge(matrix, inputs).weights
        others = np.where(np.arange(len(survey.experts)) == member, 0, survey.expert_weights)
        yield name, float(score_with_panel(survey, local, others))


def disagreements(survey: Survey) -> Iterator[tuple[int, float, float, float]]:
    """For each leaf with several scores: the lowest, the highest and their standard deviation."""
    for leaf, row in enumerate(survey.scores[:, panel(survey)]):
        if len(given := row[~np.isnan(row)]) > 1:
            yield leaf, given.min(), given.max(), given.std(ddof=1)
