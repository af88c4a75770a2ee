"""The values and tables of a failure history."""

import math
from dataclasses import asdict

import numpy as np
import pandas as pd

from ...shared.days import to_dates
from ...shared.frames import output_frame
from .calculation import History
from .declarations import OUTPUTS, VALUE_LABELS
from .groups import AssetGroup

_NONE = math.nan, math.nan


def values(history: History) -> dict[str, object]:
    worst = {"worst_tag": None if history.worst is None else history.worst["tag"]}
    return {name: (worst | dict(history.whole))[name] for name in VALUE_LABELS}


def tables(history: History) -> dict[str, pd.DataFrame]:
    found = {}
    if history.groups:  # There is none where no asset is listed and every work order is ignored.
        fits = pd.DataFrame(map(_fitted, history.groups.values()))
        found["groups"] = pd.concat([history.records.reset_index(names="name"), fits], axis=1)
    log = history.log
    if log:
        ends = {name: to_dates(log.lives[name]).tolist() for name in ("from", "to")}
        found |= {
            "assets": history.tags,
            "row_counts": output_frame(OUTPUTS["row_counts"], ((use.value, n) for use, n in log.row_counts.items())),
            "events": log.events,
            "lives": log.lives.assign(**ends, failed=np.where(log.lives["failed"], "yes", "no")),
        }
    return {
        name: found[name][list(output.columns)].reset_index(drop=True) if name in found else output_frame(output, ())
        for name, output in OUTPUTS.items()
    }


def _fitted(group: AssetGroup) -> dict[str, object]:
    """The columns of the table `groups` that do not come from sums."""
    prior_failures, prior_hours = group.spread.prior or _NONE
    replace_at, saving = group.replacement or _NONE
    life = group.life
    return {
        "prior_failures": prior_failures,
        "prior_hours": prior_hours,
        "shape": life.shape if life else math.nan,
        "scale": life.scale if life else math.nan,
        "b10": life.b10 if life else math.nan,
        **asdict(group.bounds),
        "replace_at": replace_at,
        "saving": saving,
        "pattern": group.pattern.value,
    }
