"""The place of each item in the risk matrix."""

from collections import Counter
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...maths.arrays import Array
from ...model.inputs import Inputs
from ...shared.frames import output_frame
from .declarations import CONSEQUENCE_CATEGORIES, OUTPUTS

EDGE = 1 + 1e-9  # a product that should equal a limit may miss it in its last digit


def categories(frequency: Array, consequence: Array, inputs: Inputs) -> dict[str, NDArray[Any]]:
    """Two columns: each item's probability category, 1 to 5, and its consequence category, A to E or None."""
    places = np.where(np.isnan(consequence), -1, letter_places(consequence, inputs))
    return {
        "probability_category": _places(frequency, inputs, "frequency") + 1,
        "consequence_category": np.array([*CONSEQUENCE_CATEGORIES, None])[places],
    }


def letter_places(consequence: Array, inputs: Inputs) -> NDArray[np.intp]:
    """The category of each consequence, from 0 for A to 4 for E. NaN comes out as 4."""
    return _places(consequence, inputs, "consequence")


def letter_costs(inputs: Inputs) -> dict[str, float]:
    """What each letter counts as: its category's upper limit. E has none, and counts as ten times D's."""
    tops = upper_limits(inputs, "consequence").tolist()
    return dict(zip(CONSEQUENCE_CATEGORIES, [*tops, 10 * tops[-1]], strict=True))


def risk_matrix(items: pd.DataFrame) -> pd.DataFrame:
    """How many items each cell has, with the likeliest category in the top row."""
    counts = Counter(zip(items["probability_category"].tolist(), items["consequence_category"].tolist(), strict=True))
    rows = ((row, *(counts[row, column] for column in CONSEQUENCE_CATEGORIES)) for row in range(5, 0, -1))
    return output_frame(OUTPUTS["risk_matrix"], rows)


def _places(figures: Array, inputs: Inputs, column: str) -> NDArray[np.intp]:
    return (upper_limits(inputs, column) * EDGE).searchsorted(figures)


def upper_limits(inputs: Inputs, column: str) -> Array:
    return np.sort(np.array([row[column] for row in inputs.tables["categories"]], dtype=float))
