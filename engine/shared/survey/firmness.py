"""How firm a survey's verdict is, against the choice of experts and doubt about the weights."""

from collections.abc import Callable, Iterator

import numpy as np

from ...maths.arrays import Array
from ...maths.pairwise import connected_parts
from ...model.inputs import Inputs
from ..hierarchy.weights import judge
from .assessment import Survey

# Random numbers are drawn a block at a time, so changing this size would change what a seed gives.
_CELLS_PER_BLOCK = 400_000
# Each block is scored in parts that are small enough for the processor's cache.
_PARTS_PER_BLOCK = 4


def panel(survey: Survey) -> list[int]:
    """The experts whose scores count."""
    return [int(at) for at in np.flatnonzero((survey.expert_weights > 0) & ~np.isnan(survey.scores).all(axis=0))]


def score_with_panel(survey: Survey, local: Array, expert_weights: Array) -> Array:
    """The scores (…) under other weights of the nodes (…, nodes) and of the experts (…, experts).

    A leaf that none of the experts with a weight has scored keeps its present row.
    """
    rows = survey.panel_rows(expert_weights)
    return survey.grading.score(survey.tree, local, np.where(np.isnan(rows), survey.leaf_rows, rows))


def drawn_scores(survey: Survey, inputs: Inputs, progress: Callable[[float], None]) -> Array:
    """The score in each random draw, (draws,).

    A draw multiplies every weight by a lognormal factor, and picks a panel of the same size with replacement.
    """
    settings, members = inputs.settings, panel(survey)
    random = np.random.default_rng(settings["seed"])
    block = max(_CELLS_PER_BLOCK // survey.leaf_rows.size, 1)
    scores = np.empty(settings["draws"])
    for start in range(0, len(scores), block):
        progress(start / len(scores))
        size = min(block, len(scores) - start)
        seats = np.ones((size, len(survey.experts)))  # how many times each expert is on each drawn panel
        if settings["resample_experts"] and len(members) > 1:
            seats[:, members] = random.multinomial(len(members), np.full(len(members), 1 / len(members)), size)
        factors = random.lognormal(0, settings["weight_spread"], (size, len(survey.tree.parents)))
        local = survey.hierarchy.local * factors
        for children in survey.tree.members.values():
            local[:, children] *= survey.hierarchy.local[children].sum() / local[:, children].sum(axis=1, keepdims=True)
        for part in np.array_split(np.arange(size), min(_PARTS_PER_BLOCK, size)):
            scores[start + part] = score_with_panel(survey, local[part], seats[part] * survey.expert_weights)
    return scores


def scores_without(survey: Survey, inputs: Inputs, progress: Callable[[float], None]) -> Iterator[tuple[str, float]]:
    """The score with each expert's scores and judgements left out in turn."""
    hierarchy, members = survey.hierarchy, panel(survey)
    if len(members) < 2:
        return
    for done, member in enumerate(members):
        progress(done / len(members))
        name, local = survey.experts[member], hierarchy.local.copy()
        for node, group in hierarchy.groups.items():
            if name in group.matrices:
                matrix = group.merged({**hierarchy.expert_weights, name: 0})
                if len(connected_parts(matrix)) == 1:  # Otherwise the group keeps its present weights.
                    local[survey.tree.groups[node]] = judge(matrix, inputs).weights
        others = np.where(np.arange(len(survey.experts)) == member, 0, survey.expert_weights)
        yield name, float(score_with_panel(survey, local, others))


def disagreements(survey: Survey) -> Iterator[tuple[int, float, float, float]]:
    """Each leaf that has several scores, with the lowest, the highest and their standard deviation."""
    for leaf, row in enumerate(survey.scores[:, panel(survey)]):
        given = row[~np.isnan(row)]
        if len(given) > 1:
            yield leaf, given.min(), given.max(), given.std(ddof=1)
