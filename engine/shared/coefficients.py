"""From a grey score to the coefficient that corrects a leak frequency. The survey and the register both use it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..maths.arrays import Array, Mask, clipped
from ..maths.grading import band_index
from ..model.case import Row
from ..text.wording import number

LOWEST, HIGHEST = 1, 5
PUBLISHED_BANDS: Sequence[Row] = (  # Zhang et al., Table 1
    {"start": 1.0, "coefficient": 0.90},
    {"start": 1.5, "coefficient": 0.95},
    {"start": 2.0, "coefficient": 1.00},
    {"start": 2.5, "coefficient": 1.05},
    {"start": 3.0, "coefficient": 1.25},
    {"start": 3.5, "coefficient": 1.50},
    {"start": 4.0, "coefficient": 1.50, "end_coefficient": 2.00},
    {"start": 4.5, "coefficient": 2.00, "lower_bound": True},
)


@dataclass(frozen=True)
class CoefficientBands:
    """Bands of the score, in rising order. Within a band, the coefficient runs straight from `first` to `last`."""

    starts: Array
    first: Array  # the coefficient at each band's start
    last: Array  # the coefficient at each band's end
    is_lower_bound: Mask

    @classmethod
    def from_rows(cls, rows: Sequence[Row]) -> "CoefficientBands":
        in_order = sorted(rows, key=lambda row: float(row.get("start") or 0))

        def column(name: str) -> Array:
            return np.array([row.get(name) for row in in_order], dtype=float)

        first, last = column("coefficient"), column("end_coefficient")
        return cls(column("start"), first, np.where(np.isnan(last), first, last), column("lower_bound") == 1)

    @cached_property
    def ends(self) -> Array:
        return np.append(self.starts[1:], max(HIGHEST, self.starts[-1] + 0.5))

    def index(self, scores: ArrayLike) -> NDArray[np.intp]:
        """The band of each score. A score on an edge belongs to the higher band."""
        return band_index(scores, self.starts[1:], edge_goes_up=True)

    def outcome(self, scores: ArrayLike) -> Array:
        """The coefficient of each score."""
        at = self.index(scores)
        along = clipped((np.asarray(scores) - self.starts[at]) / (self.ends - self.starts)[at], 0, 1)
        return np.asarray(self.first[at] + (self.last - self.first)[at] * along.round(9))

    def verdict(self, score: float) -> float:
        return float(self.outcome(score))

    def describe(self, score: float) -> str:
        return f"a coefficient of {self.text(score)}"

    def text(self, score: float) -> str:
        coefficient = self.verdict(score)
        digits = f"{coefficient:.2f}" if round(coefficient, 2) == round(coefficient, 9) else number(coefficient)
        return f"at least {digits}" if self.is_lower_bound[self.index(score)] else digits

    def __len__(self) -> int:
        return len(self.starts)
