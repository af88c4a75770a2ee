"""Weights from a three-scale precedence matrix: 1 where the row's item comes first, 0.5 for a tie, else 0."""

import numpy as np

from .arrays import Array
from .graph import reachable


def from_ranks(ranks: Array) -> Array:
    """Rank 1 comes first."""
    return (np.sign(ranks - ranks[:, None]) + 1) / 2


def consistent_form(precedence: Array) -> Array:
    sums = precedence.sum(axis=1)
    return (sums[:, None] - sums) / (2 * len(sums)) + 0.5


def weights(precedence: Array, weighting: str) -> Array:
    size = len(precedence)
    if size == 1:
        return np.ones(1)
    if weighting == "linear":
        return (precedence.sum(axis=1) + size / 2 - 1) / (size * (size - 1))
    means = np.exp(np.log(consistent_form(precedence)).mean(axis=1))
    return means / means.sum()


def circular_items(precedence: Array) -> list[int]:
    """The items that, by some chain of strict preferences, come before themselves."""
    return np.flatnonzero(reachable(precedence == 1).diagonal()).tolist()
