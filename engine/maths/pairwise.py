"""Weights from pairwise judgements, by the analytic hierarchy process (Saaty 1980).

Entry (i, j) of an (n, n) matrix says how many times item i outweighs item j. Entry (j, i) is its reciprocal, and NaN
marks a pair that nobody judged. If the judgements agreed fully, each would be the ratio of two weights, and the
largest eigenvalue λmax would be n. The consistency ratio measures how far λmax is above n, as a share of the same
figure for random judgements. Nothing here has a unit.
"""

import math
from dataclasses import dataclass

import numpy as np

from .arrays import Array
from .graph import reachable
from .perron import complete, principal_vectors

# The mean consistency index of random matrices of 3 to 15 items, from Saaty (1980) and Saaty (2005).
RANDOM_INDICES = {
    "saaty_1980": (0.58, 0.90, 1.12, 1.24, 1.32, 1.41, 1.45, 1.49, 1.51, 1.48, 1.56, 1.57, 1.59),
    "saaty_2005": (0.52, 0.89, 1.11, 1.25, 1.35, 1.40, 1.45, 1.49, 1.52, 1.54, 1.56, 1.58, 1.59),
}
ACCEPTABLE_RATIO = 0.1
SAATY_SCALE = (*(1 / step for step in range(9, 1, -1)), *range(1, 10))

_MOST_CORRECTIONS = 3
_MOST_PAIRS_TRIED = 30  # Each try solves the matrix twice, and a group can have over a thousand pairs.
_SAME_JUDGEMENT = 0.05  # Judgements this close, such as 0.33 and 1/3, are the same step of the scale.


@dataclass(frozen=True)
class Priorities:
    """The weights that a matrix gives, and how far its judgements are from agreeing."""

    weights: Array  # (n,), summing to 1
    lambda_max: float
    index: float  # the consistency index, (λmax − n) / (n − 1)
    random_index: float
    ratio: float  # the consistency ratio, index / random_index
    # The ratio, allowing for blanks. It is None where the judgements form no loop, and so cannot contradict each other.
    adjusted_ratio: float | None

    @property
    def is_inconsistent(self) -> bool:
        return self.adjusted_ratio is not None and self.adjusted_ratio > ACCEPTABLE_RATIO


@dataclass(frozen=True)
class Correction:
    """A step of the 1–9 scale that would make a matrix more consistent, in place of one of its judgements."""

    first: int  # the row
    second: int  # the column, which is after the row
    judged: float
    suggested: float
    priorities: Priorities  # of the matrix with this one change


def random_index(size: int, table: str) -> float:
    """The mean consistency index of random matrices of `size` items. `table` is a key of `RANDOM_INDICES`."""
    if size <= 2:
        return 0.0
    if size <= 15:
        return RANDOM_INDICES[table][size - 3]
    return (1.7699 * size - 4.3513) / (size - 1)  # the fit of Alonso and Lamata (2006)


def priorities(judgements: Array, weighting: str, index_table: str) -> Priorities:
    """Weighs the items of an (n, n) matrix, whose judgements must connect them all.

    `weighting` is "eigenvector", "column_mean" or "geometric_mean". `index_table` is a key of `RANDOM_INDICES`.
    """
    matrix = complete(judgements)
    size = len(matrix)
    if weighting == "eigenvector":
        weights, _ = principal_vectors(matrix)
    elif weighting == "column_mean":
        weights = (matrix / matrix.sum(axis=0)).mean(axis=1)
    else:
        weights = np.exp(np.log(matrix).mean(axis=1))
        weights /= weights.sum()
    lambda_max = float(np.mean(matrix @ weights / weights))
    index = (lambda_max - size) / (size - 1) if size > 2 and lambda_max - size > 1e-10 else 0.0
    expected = random_index(size, index_table)
    ratio = index / expected if expected else 0.0
    return Priorities(weights, lambda_max, index, expected, ratio, _adjusted(ratio, judgements))


def _adjusted(ratio: float, judgements: Array) -> float | None:
    """The consistency ratio, raised to allow for blanks (after Ágoston and Csató 2022).

    Each blank is filled so as to agree with the rest, so even random judgements look more consistent with blanks.
    """
    size, blanks = len(judgements), int(np.isnan(judgements).sum()) // 2
    if size <= 2:
        return 0.0
    spare_pairs = (size - 1) * (size - 2) // 2  # all the pairs, less the n − 1 that connect the items
    return ratio / (1 - blanks / spare_pairs) if blanks < spare_pairs else None


def merge(matrices: Array, expert_weights: Array) -> Array:
    """The weighted geometric mean of each judgement, over the experts who gave it.

    Takes matrices (experts, n, n) and weights (experts,). Gives (n, n), with NaN where nobody with a weight judged.
    """
    shares = ~np.isnan(matrices) * expert_weights[:, None, None]
    total = shares.sum(axis=0)
    logs = (np.nan_to_num(np.log(matrices)) * shares).sum(axis=0)
    return np.exp(np.divide(logs, total, out=np.full_like(logs, np.nan), where=total > 0))


def connected_parts(judgements: Array) -> list[list[int]]:
    """The sets of items that the judgements of an (n, n) matrix tie together, each as a list of row numbers."""
    reach = reachable(~np.isnan(judgements))
    part_of_each_item = [tuple(np.flatnonzero(row).tolist()) for row in reach]
    return [list(part) for part in dict.fromkeys(part_of_each_item)]


def corrections(judgements: Array, weighting: str, index_table: str) -> list[Correction]:
    """Up to three changes to a connected (n, n) matrix, each of which alone lowers its consistency ratio.

    The judgements are tried in order of how far they are from the ratio of their items' weights. A judgement pulls
    the weights towards itself, so its new value is found with it left out. A change that would not lower the ratio
    is passed over, so following the first correction again and again cannot go round in a circle.
    """
    now = priorities(judgements, weighting, index_table)
    rows, columns = np.nonzero(np.triu(~np.isnan(judgements), 1))
    distances = np.abs(np.log(judgements[rows, columns] * now.weights[columns] / now.weights[rows])).round(9)
    found: list[tuple[float, Correction]] = []
    for at in np.argsort(-distances, kind="stable")[:_MOST_PAIRS_TRIED]:
        first, second = int(rows[at]), int(columns[at])
        judged = float(judgements[first, second])
        suggested = _step_implied_by_the_rest(judgements, first, second)
        if suggested is None or math.isclose(suggested, judged, rel_tol=_SAME_JUDGEMENT):
            continue
        after = priorities(with_entry(judgements, first, second, suggested), weighting, index_table)
        if after.ratio < now.ratio - 1e-9:
            found.append((distances[at], Correction(first, second, judged, suggested, after)))
        if len(found) == _MOST_CORRECTIONS:
            break
    # The judgements of a single loop are all equally far off. The change that helps most then comes first.
    found.sort(key=lambda each: (-each[0], round(each[1].priorities.ratio, 9)))
    return [correction for _, correction in found]


def with_entry(judgements: Array, first: int, second: int, value: float) -> Array:
    """A copy of an (n, n) matrix with one judgement and its mirror replaced. NaN leaves the pair blank."""
    changed = judgements.copy()
    changed[first, second] = value
    changed[second, first] = 1 / value
    return changed


def _step_implied_by_the_rest(judgements: Array, first: int, second: int) -> float | None:
    """The step of the scale nearest to what a pair would get as a blank. None where nothing else links its items."""
    rest = with_entry(judgements, first, second, np.nan)
    if len(connected_parts(rest)) > 1:
        return None
    implied = complete(rest)[first, second]
    return min(SAATY_SCALE, key=lambda step: abs(math.log(step / implied)))
