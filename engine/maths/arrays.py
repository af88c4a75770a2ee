import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]


def quotient(above: Array, below: Array) -> Array:
    """NaN where there is nothing to divide by."""
    return above / np.where(below > 0, below, np.nan)
