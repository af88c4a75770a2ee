"""The place of each item in the risk matrix."""

from collections import Counter

import numpy as np
import pandas as pd

from ...maths.arrays import Array
from ...model.inputs import Inputs
from ...shared.frames import output_frame
from .declarations import CONSEQUENCE_CATEGORIES, OUTPUTS

EDGE = 1 + 1e-9  # a product that should equal a limit may miss it in its last digit


def categorised(items: pd.DataFrame, inputs: Inputs) -> pd.DataFrame:
    """Adds each item's probability category, 1 to 5, and its consequence category, A to E or blank."""
    places = _limits(inputs, "consequence").searchsorted(items["consequence"])
    letters = np.array(list(CONSEQUENCE_CATEGORIES))[places]
    return items.assign(
        probability_category=_limits(inputs, "frequency").searchsorted(items["corrected_frequency"]) + 1,
        consequence_category=pd.Series(letters).where(items["consequence"].notna()),
    )


def risk_matrix(items: pd.DataFrame) -> pd.DataFrame:
    """How many items each cell has, with the likeliest category in the top row."""
    counts = Counter(zip(items["probability_category"].tolist(), items["consequence_category"].tolist(), strict=True))
    rows = ((row, *(counts[row, column] for column in CONSEQUENCE_CATEGORIES)) for row in range(5, 0, -1))
    return output_frame(OUTPUTS["risk_matrix"], rows)


def _limits(inputs: Inputs, column: str) -> Array:
    return np.sort(np.array([row[column] for row in inputs.tables["categories"]], dtype=float)) * EDGE
