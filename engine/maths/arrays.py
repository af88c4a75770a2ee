"""Short names for the kinds of NumPy array that the engine uses, and a division that gives no warning."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]


def quotient(above: Array, below: Array) -> Array:
    """Divides entry by entry, and gives NaN wherever `below` is not above 0."""
    return above / np.where(below > 0, below, np.nan)


def clipped(values: Array, low: float, high: float) -> Array:
    """`np.clip`, which takes three times as long on a few numbers."""
    return np.minimum(np.maximum(values, low), high)
