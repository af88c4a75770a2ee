"""The values and tables of a prediction."""

import math
from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from ...maths import survival
from ...shared.frames import output_frame
from .calculation import Prediction
from .declarations import OUTPUTS


def values(prediction: Prediction) -> dict[str, object]:
    lower, upper = (math.exp(-hazard) for hazard in prediction.hazard_interval)
    chances = {"reliability": math.exp(-prediction.hazard), "unreliability": -math.expm1(-prediction.hazard)}
    return chances | {"lower": lower, "upper": upper}


def tables(prediction: Prediction) -> dict[str, pd.DataFrame]:
    posteriors = (
        (unit.name, unit.likeliest("prior_failures"), unit.likeliest("prior_hours"), group.shape, group.exposure)
        for unit, group in zip(prediction.units, prediction.groups, strict=True)
    )
    cuts = ((alpha, math.exp(-most), math.exp(-least)) for alpha, most, least in prediction.cuts)
    return {
        "units": output_frame(OUTPUTS["units"], _unit_rows(prediction)),
        "posteriors": output_frame(OUTPUTS["posteriors"], posteriors),
        "alpha_cuts": output_frame(OUTPUTS["alpha_cuts"], cuts),
        "attached": prediction.attached.table(),
    }


def _unit_rows(prediction: Prediction) -> Iterator[tuple[object, ...]]:
    ends = [(1 - prediction.confidence) / 2, (1 + prediction.confidence) / 2]
    rows = zip(prediction.units, prediction.groups, prediction.hazards, prediction.shares, strict=True)
    for unit, group, hazard, share in rows:
        one = survival.reliability([replace(group, count=1, required=1)], prediction.hours)
        yield unit.name, group.shape / group.exposure, *group.rate_quantile(ends), one, math.exp(-hazard), share
