"""How firm a survey's verdict is, against the choice of experts and doubt about the weights."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...maths.arrays import Array
from ...maths.pairwise import connected_parts
from ...maths.tree import Tree
from ...model.inputs import Inputs
from ..hierarchy.weights import judge
from .assessment import Survey

# Random numbers are drawn a block at a time, so changing this size would change what a seed gives.
_CELLS_PER_BLOCK = 400_000
# Each block is scored in parts that are small enough for the processor's cache.
_PARTS_PER_BLOCK = 4
_CELLS_CACHED = 600_000  # Draws of up to this size, 5 MB, are cached for the next edit.


def panel(survey: Survey) -> list[int]:
    """The experts whose scores count."""
    return [int(at) for at in np.flatnonzero((survey.expert_weights > 0) & ~np.isnan(survey.scores).all(axis=0))]


def score_with_panel(survey: Survey, local: Array, expert_weights: Array) -> Array:
    """The scores (…) under other weights of the nodes (…, nodes) and of the experts (…, experts).

    A leaf that none of the experts with a weight has scored keeps its present row.
    """
    grading = survey.grading
    if not grading.is_linear:
        rows = survey.panel_rows(expert_weights)
        return grading.score(survey.tree, local, np.where(np.isnan(rows), survey.leaf_rows, rows))
    own = survey.panel_scores(expert_weights)
    own = np.where(np.isnan(own), survey.leaf_rows @ grading.values, own)
    return np.asarray(np.einsum("...l,...l->...", survey.tree.global_weights(local)[..., survey.tree.leaves], own))


def drawn_scores(survey: Survey, inputs: Inputs, progress: Callable[[float], None]) -> Array:
    """The score in each random draw, (draws,).

    A draw multiplies every weight by a lognormal factor, and picks a panel of the same size with replacement.
    """
    settings, members = inputs.settings, panel(survey)
    wanted = _Draws(
        settings["draws"],
        max(_CELLS_PER_BLOCK // survey.leaf_rows.size, 1),
        settings["seed"],
        settings["weight_spread"],
        survey.tree,
        tuple(survey.hierarchy.local),
        len(survey.experts),
        tuple(members if settings["resample_experts"] and len(members) > 1 else ()),
    )
    is_small = wanted.count * (len(wanted.local) + wanted.experts) <= _CELLS_CACHED
    scores = []
    for done, (local, seats) in enumerate(_cached_blocks(wanted) if is_small else _blocks(wanted)):
        progress(done * wanted.block / wanted.count)
        for part in np.array_split(np.arange(len(local)), min(_PARTS_PER_BLOCK, len(local))):
            scores.append(score_with_panel(survey, local[part], seats[part] * survey.expert_weights))
    return np.concatenate(scores)


@dataclass(frozen=True)
class _Draws:
    """All that the random draws depend on. No score is among it, so an edit of a score can use the same draws."""

    count: int
    block: int
    seed: int
    spread: float
    tree: Tree
    local: tuple[float, ...]
    experts: int
    resampled: tuple[int, ...]  # the experts from whom each panel is drawn; none where the panel stays


def _blocks(draws: _Draws) -> Iterator[tuple[Array, Array]]:
    """Gives the nodes' weights (block, nodes), and how many times each expert is on the panel (block, experts)."""
    random, members, present = np.random.default_rng(draws.seed), list(draws.resampled), np.array(draws.local)
    for start in range(0, draws.count, draws.block):
        size = min(draws.block, draws.count - start)
        seats = np.ones((size, draws.experts))
        if members:
            seats[:, members] = random.multinomial(len(members), np.full(len(members), 1 / len(members)), size)
        local = present * random.lognormal(0, draws.spread, (size, len(present)))
        for children in draws.tree.members.values():
            local[:, children] *= present[children].sum() / local[:, children].sum(axis=1, keepdims=True)
        yield local, seats


@lru_cache(4)
def _cached_blocks(draws: _Draws) -> list[tuple[Array, Array]]:
    return list(_blocks(draws))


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
    scores = survey.scores[:, panel(survey)]
    leaves = np.flatnonzero((~np.isnan(scores)).sum(axis=1) > 1)
    if len(leaves):
        rows = scores[leaves]
        figures = np.nanmin(rows, axis=1), np.nanmax(rows, axis=1), np.nanstd(rows, axis=1, ddof=1)
        yield from zip(leaves.tolist(), *figures, strict=True)
