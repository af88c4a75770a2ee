"""Which items lead to which."""

import numpy as np

from .arrays import Mask


def reachable(links: Mask) -> Mask:
    """Entry (i, j) says whether a chain of one or more links leads from i to j."""
    reach = links.astype(float)
    for _ in range(len(reach).bit_length()):  # each round doubles the longest chain
        reach = np.minimum(reach + reach @ reach, 1)
    return reach > 0
