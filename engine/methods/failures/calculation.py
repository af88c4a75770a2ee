"""The record of each tag, of each group and of the whole."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...maths import rates, weibull
from ...maths.arrays import Array, Mask, quotient
from ...model.inputs import Inputs
from ...model.method import Context
from ...shared.frames import column_arrays, with_columns
from .declarations import LIVES
from .groups import SIGNIFICANCE, Group, rises_with_age, spread
from .log import Log, read_log

_FEWEST_TO_BLAME = 3  # failures, however unlikely fewer are in a tag's hours
_SUMS = ["failures", "hours", "watched_hours", "up_hours", "lateness", "lateness_variance", "repairs", "repair_hours"]


@dataclass(frozen=True)
class History:
    inputs: Inputs
    log: Log | None  # None where lives were given in its place
    lives: pd.DataFrame
    tags: pd.DataFrame  # the worst first, and labelled by their place in the log's
    records: pd.DataFrame  # of the groups, by name, the most failures first
    groups: Mapping[str, Group]  # in that order
    whole: Mapping[str, Any]

    @property
    def confidence(self) -> float:
        return self.inputs.settings["confidence"]

    @property
    def worst(self) -> "pd.Series[Any] | None":
        return self.tags.iloc[0] if self.log and self.whole["failures"] else None

    @property
    def leading(self) -> Group:
        return next(iter(self.groups.values()))

    def tags_of(self, group: str) -> pd.DataFrame:
        return self.tags[self.tags["group"] == group]


def estimated_seconds(inputs: Inputs) -> float:
    return 3e-5 * sum(map(len, inputs.tables.values()))


def calculate(inputs: Inputs, context: Context) -> History:
    confidence = inputs.settings["confidence"]
    log = None if inputs.tables["lives"] else read_log(inputs)
    if log:
        lives, parts, tags = log.lives, log.tags, _ranked(_with_figures(log.tags, confidence))
    else:
        lives = _typed_lives(inputs)
        hours = (lives["hours"] - lives["entry"]) * lives["count"]
        parts = lives.assign(**dict.fromkeys(_SUMS, 0.0)).assign(hours=hours, failures=lives["failed"] * lives["count"])
        tags = pd.DataFrame(columns=["tag", "group", "failures", "hours"])
    sums = parts.groupby("group")[_SUMS].sum().astype({"failures": int})
    records = _with_figures(sums, confidence).sort_values("failures", ascending=False, kind="stable")
    whole = _with_figures(pd.DataFrame({name: [sums[name].sum()] for name in _SUMS}), confidence).to_dict("records")[0]
    groups = {group.name: group for group in _groups(inputs, records, tags, lives, context)}
    return History(inputs, log, lives, tags, records, groups, {str(name): value for name, value in whole.items()})


def _typed_lives(inputs: Inputs) -> pd.DataFrame:
    lives = pd.DataFrame(column_arrays(LIVES, inputs.tables["lives"]))
    return lives.assign(failed=lives["failed"] == "yes", test_entry=lives["entry"])


def _with_figures(sums: pd.DataFrame, confidence: float) -> pd.DataFrame:
    of = {name: sums[name].to_numpy(dtype=float) for name in _SUMS}
    mtbf, lower, upper = rates.mean_times(of["failures"], of["hours"], confidence)
    return with_columns(
        sums,
        mtbf=mtbf,
        mtbf_lower=lower,
        mtbf_upper=upper,
        availability=quotient(of["up_hours"], of["watched_hours"]),
        mttr=quotient(of["repair_hours"], of["repairs"]),
        laplace=quotient(of["lateness"], np.sqrt(of["lateness_variance"])),
    )


def _ranked(tags: pd.DataFrame) -> pd.DataFrame:
    failures, hours = (tags.groupby("group")[name].transform("sum").to_numpy(float) for name in ("failures", "hours"))
    share = quotient(tags["hours"].to_numpy(), hours)
    chance = rates.chance_of_so_many(tags["failures"].to_numpy(float), failures, share)
    # Some tag always comes first, so the chance is that of any tag's doing as badly.
    stands_out = (
        (chance * (tags["hours"] > 0).sum() < SIGNIFICANCE) & (share > 0) & (tags["failures"] >= _FEWEST_TO_BLAME)
    )
    tags = with_columns(tags, expected=share * failures, share=share, stands_out=stands_out)
    return tags.sort_values(["failures", "down_hours", "cost", "hours"], ascending=[False, False, False, True])


def _watched_lives(hours: Array, failed: Mask, counts: Array, entry: Array) -> weibull.Lives:
    """Leaves out the lives that ended at or before their entry, since no failure could have been seen in them."""
    watched = hours > entry
    return weibull.Lives(hours[watched], failed[watched], counts[watched], entry[watched])


def _groups(
    inputs: Inputs, records: pd.DataFrame, tags: pd.DataFrame, lives: pd.DataFrame, context: Context
) -> Iterator[Group]:
    tags, confidence = tags[tags["hours"] > 0], inputs.settings["confidence"]
    tag_rows, life_rows = tags.groupby("group").indices, lives.groupby("group").indices
    tag_columns = [tags[name].to_numpy(float) for name in ("failures", "hours")]
    life_columns = [lives[name].to_numpy() for name in ("hours", "failed", "count", "entry", "test_entry")]
    costs = {row["name"]: (row["planned_cost"], row["failure_cost"]) for row in inputs.tables["groups"]}
    for done, (name, record) in enumerate(records.to_dict("index").items()):
        context.progress(done / len(records))
        failures, hours = (column[tag_rows.get(name, [])] for column in tag_columns)
        ages, failed, counts, entry, test_entry = (column[life_rows.get(name, [])] for column in life_columns)
        own_lives = _watched_lives(ages, failed, counts, entry)
        life = weibull.fit(own_lives)
        bounds = weibull.bounds(own_lives, life, confidence) if life else weibull.Bounds()
        yield Group(
            str(name),
            record["failures"],
            record["hours"],
            record["laplace"],
            spread(failures, hours),
            own_lives,
            life,
            bounds,
            rises_with_age(_watched_lives(ages, failed, counts, test_entry), bounds, confidence),
            confidence,
            *costs.get(name, (None, None)),
        )
