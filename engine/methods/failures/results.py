"""The values and tables of a failure history."""

import math
from dataclasses import asdict

import numpy as np
import pandas as pd

from ...shared.days import to_dates
from ...shared.frames import output_frame
from .calculation import History
from .declarations import OUTPUTS, VALUE_LABELS
from .groups import Group

_NONE = math.nan, math.nan


def values(history: History) -> dict[str, object]:
    worst = {"worst_tag": None if history.worst is None else history.worst["tag"]}
    return {name: (worst | dict(history.whole))[name] for name in VALUE_LABELS}


def tables(history: History) -> dict[str, pd.DataFrame]:
    found = {}
    if history.groups:  # there is none where no asset is listed and every work order is ignored
        fits = pd.DataFrame(map(_fitted, history.groups.values()))
        found["groups"] = pd.concat([history.records.reset_index(names="name"), fits], axis=1)
    if log := history.log:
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


def _fitted(group: Group) -> dict[str, object]:
    return {
        **dict(zip(("prior_failures", "prior_hours"), group.spread.prior or _NONE, strict=True)),
        **{name: getattr(group.life, name, math.nan) for name in ("shape", "scale", "b10")},
        **asdict(group.bounds),
        **dict(zip(("replace_at", "saving"), group.replacement or _NONE, strict=True)),
        "pattern": group.pattern.value,
    }
