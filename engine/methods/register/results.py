"""The values and tables of a register."""

import pandas as pd

from .calculation import Ranking
from .declarations import OUTPUTS


def values(ranking: Ranking) -> dict[str, object]:
    return {
        "total_frequency": ranking.total_frequency,
        "total_risk": ranking.total_risk,
        "main_items": ranking.main_items,
    }


def tables(ranking: Ranking) -> dict[str, pd.DataFrame]:
    return {
        "equipment": ranking.items[list(OUTPUTS["equipment"].columns)],
        "mechanisms": ranking.mechanisms,
        "attached": ranking.attached.table(),
        "risk_matrix": ranking.matrix,
    }
