"""Which items of a directed graph lead to which, directly or through others.

The matrix of links is squared repeatedly. Each squaring doubles the longest chain that is accounted for, so about
log₂ n of them find every chain among n items.
"""

import numpy as np

from .arrays import Mask


def reachable(links: Mask) -> Mask:
    """Takes an (n, n) matrix whose entry (i, j) says whether i links directly to j.

    Gives an (n, n) matrix whose entry (i, j) says whether a chain of one or more links leads from i to j.
    """
    reach = links.astype(float)
    for _ in range(len(reach).bit_length()):
        reach = np.minimum(reach + reach @ reach, 1)
    return reach > 0
