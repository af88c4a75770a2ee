"""Weights from a three-scale precedence matrix, as in the improved fuzzy AHP of Miao, Kang and Chen.

For n items the matrix is (n, n). A cell is 1 where its row's item comes before its column's, 0.5 for a tie, and else 0.
The row sums r say how many items each one beats. They give a consistent matrix, (rᵢ − rⱼ)/2n + 0.5, and the weights.
"""

import numpy as np

from .arrays import Array
from .graph import reachable


def from_ranks(ranks: Array) -> Array:
    """The (n, n) matrix of n ranks, where rank 1 comes first and equal ranks tie."""
    return (np.sign(ranks - ranks[:, None]) + 1) / 2


def consistent_form(precedence: Array) -> Array:
    """The (n, n) matrix with the same order of row sums, in which no preferences contradict each other."""
    sums = precedence.sum(axis=1)
    return (sums[:, None] - sums) / (2 * len(sums)) + 0.5


def weights(precedence: Array, weighting: str) -> Array:
    """The n weights, which sum to 1.

    With `weighting` at "linear" they are linear in the row sums. Otherwise they are the geometric means of the rows of
    the consistent form.
    """
    size = len(precedence)
    if size == 1:
        return np.ones(1)
    if weighting == "linear":
        return (precedence.sum(axis=1) + size / 2 - 1) / (size * (size - 1))
    means = np.exp(np.log(consistent_form(precedence)).mean(axis=1))
    return means / means.sum()


def circular_items(precedence: Array) -> list[int]:
    """The places of the items that, by some chain of strict preferences, come before themselves."""
    return np.flatnonzero(reachable(precedence == 1).diagonal()).tolist()
