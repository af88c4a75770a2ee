"""The quick ways to weights, reliabilities and scores, against plain ones."""

import math
from decimal import Decimal, localcontext

import numpy as np
import pytest

from engine import Case, evaluate
from engine.maths.grading import OPERATORS, Grade, Grading
from engine.maths.perron import complete, principal_vectors
from engine.maths.survival import UnitGroup
from engine.maths.tree import TOP, Tree


def judgements(random, size, largest):
    """A chain, so that the items are connected, and any share of the other pairs."""
    logs = np.triu(random.uniform(-1, 1, (size, size)) * math.log(largest), 1)
    blank = np.triu(random.random((size, size)) < random.uniform(0.1, 1.1), 2)
    return np.where(blank | blank.T, np.nan, np.exp(logs - logs.T))


def plain_vector(matrix):
    values, vectors = np.linalg.eig(matrix)
    vector = np.abs(vectors[:, values.real.argmax()])
    return vector / vector.sum()


@pytest.mark.parametrize("seed", range(60))
def test_no_blank_can_move_so_as_to_lower_the_largest_eigenvalue(seed):
    random = np.random.default_rng(seed)
    given = judgements(random, random.choice([3, 4, 5, 8, 15, 50]), random.choice([2, 9, 100]))
    filled, blank = complete(given), np.isnan(given)
    assert filled[~blank] == pytest.approx(given[~blank])
    assert filled * filled.T == pytest.approx(1)
    right, _ = principal_vectors(filled)
    balanced = filled * right / right[:, None]  # the same eigenvalues, on a scale that `eig` can resolve
    assert plain_vector(balanced) == pytest.approx(1 / len(given), rel=1e-9)
    # λmax is convex in the logarithms of the blanks, so it is least where these slopes cancel.
    slopes = plain_vector(balanced.T)[:, None] * balanced
    assert slopes[blank] == pytest.approx(slopes.T[blank], rel=1e-6)


def test_a_chain_of_the_strongest_judgements_keeps_its_smallest_weight():
    given = np.where(np.eye(50), 1, np.nan)
    given[range(49), range(1, 50)], given[range(1, 50), range(49)] = 1e4, 1e-4
    weights, _ = principal_vectors(complete(given))
    assert weights[:-1] / weights[1:] == pytest.approx(1e4)


@pytest.mark.parametrize(("items", "is_limited"), [(150, False), (151, True)])
def test_the_result_says_when_some_inputs_were_not_moved(items, is_limited):
    case = Case("ahp", tables={"indicators": [{"id": at, "weight": at + 1} for at in range(items)]})
    result = evaluate(case, what_if=True)
    assert len(result.tables["drivers"]) == 150
    assert ("drivers_limited" in [notice.code for notice in result.notices]) == is_limited


def exact_hazard(shape, scale, count, required):
    """The alternating sum, with 150 digits beyond those of its largest coefficient."""
    largest = max(math.comb(alive - 1, required - 1) * math.comb(count, alive) for alive in range(required, count + 1))
    with localcontext(prec=150 + len(str(largest))):
        survives = sum(
            (-1) ** (alive - required)
            * math.comb(alive - 1, required - 1)
            * math.comb(count, alive)
            * (1 + alive * Decimal(scale)) ** -Decimal(shape)
            for alive in range(required, count + 1)
        )
        return float(-survives.ln())


@pytest.mark.parametrize("seed", range(80))
def test_running_spares_agree_with_the_closed_form(seed):
    random = np.random.default_rng(seed)
    count = int(random.choice([2, 3, 4, 10, 40, 1_000]))
    required = int(random.integers(1 if count < 100 else count - 12, count))
    shape = 10 ** random.uniform(-2, 6)
    scale = 10 ** random.uniform(-3, 1.5) * math.log(count / required) / shape
    expected = min(exact_hazard(shape, scale, count, required), 700)
    assert UnitGroup(shape, 1, count, required).hazard(scale) == pytest.approx(expected, rel=1e-9, abs=1e-100)


PLAIN_OPERATORS = {
    "weighted_average": lambda pairs: sum(weight * share for weight, share in pairs),
    "max_min": lambda pairs: max(map(min, pairs)),
    "max_product": lambda pairs: max(map(math.prod, pairs)),
    "bounded_sum": lambda pairs: min(sum(map(min, pairs)), 1),
}
GRADES = tuple(Grade(str(at), at, at - 2, at, at, at + 2) for at in range(1, 5))


def plain_row(grading, parents, local, scores, weights, node=TOP):
    if node in scores:
        given = [pair for pair in zip(scores[node], weights, strict=True) if not math.isnan(pair[0])]
        if grading.average_first:
            given = [(sum(map(math.prod, given)) / sum(weight for _, weight in given), 1)]
        row = [sum(weight * max(1 - abs(score - at) / 2, 0) for score, weight in given) for at in range(1, 5)]
    else:
        children = [child for child, parent in enumerate(parents) if parent == node]
        rows = [plain_row(grading, parents, local, scores, weights, child) for child in children]
        combine = PLAIN_OPERATORS[grading.operator]
        row = [combine(zip(local[children], shares, strict=True)) for shares in zip(*rows, strict=True)]
    return np.divide(row, sum(row))


@pytest.mark.parametrize("operator", OPERATORS)
@pytest.mark.parametrize("seed", range(6))
def test_batches_and_partial_updates_give_the_score_of_a_plain_recursion(operator, seed):
    random, grading = np.random.default_rng(seed), Grading(GRADES, bool(seed % 2), operator)
    tree = Tree(tuple(int(random.integers(TOP, node)) for node in range(14)))
    local, weights = random.random((3, 14)), random.random((3, 4))
    scores = random.uniform(1, 4, (len(tree.leaves), 4))
    scores[::2, 1] = np.nan

    def plain(draw):
        by_leaf = dict(zip(tree.leaves, scores, strict=True))
        return plain_row(grading, tree.parents, local[draw], by_leaf, weights[draw]) @ [1, 2, 3, 4]

    leaf_rows = grading.panel_rows(scores)(weights)
    assert grading.score(tree, local, leaf_rows) == pytest.approx([plain(draw) for draw in range(3)])
    assert grading.panel_scores(scores)(weights) == pytest.approx(leaf_rows @ [1, 2, 3, 4])
    rows = grading.compose(tree, local[0], leaf_rows[0])
    for leaf, node in enumerate(tree.leaves):
        scores[leaf] = random.uniform(1, 4, 4)
        changed = grading.leaf_rows(scores[[leaf]], weights[0])
        assert grading.score_with(tree, local[0], rows, node, changed) == pytest.approx([plain(0)])
        rows[node] = changed[0]
        grading.recompose(tree, local[0], rows, node)
        assert rows[TOP] @ grading.values == pytest.approx(plain(0))
    assert tree.global_weights(local[0]) == pytest.approx([local[0, tree.lineage(node)].prod() for node in range(14)])
