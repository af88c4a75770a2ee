"""Works out the failures, hours and rates of each tag, of each group and of the whole, and fits each group's lives."""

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
from .groups import SIGNIFICANCE, AssetGroup, rises_with_age, spread
from .log import WorkOrderLog, read_log

_FEWEST_TO_BLAME = 3  # A tag with fewer failures never stands out, however few hours it ran.
# These columns add up from tags to groups and to the whole. `_with_figures` derives all the others from them.
_SUMS = ["failures", "hours", "watched_hours", "up_hours", "lateness", "lateness_variance", "repairs", "repair_hours"]


@dataclass(frozen=True)
class History:
    """All that is worked out for a failure history. Its tables, messages and charts are made from this."""

    inputs: Inputs
    log: WorkOrderLog | None  # None where lives were typed in place of a log.
    lives: pd.DataFrame  # One row for each life, from the log or as typed.
    tags: pd.DataFrame  # The rows of `log.tags` under the same labels, with their rates, the most failures first.
    records: pd.DataFrame  # The sums and rates of each group, labelled by its name, the most failures first.
    groups: Mapping[str, AssetGroup]  # What each group's record and lives show, in the same order.
    whole: Mapping[str, Any]  # The sums and rates over all groups.

    @property
    def confidence(self) -> float:
        return self.inputs.settings["confidence"]

    @property
    def worst(self) -> "pd.Series[Any] | None":
        """The tag with the most failures. None if there is no log, or nothing failed."""
        return self.tags.iloc[0] if self.log and self.whole["failures"] else None

    @property
    def leading(self) -> AssetGroup:
        """The group with the most failures."""
        return next(iter(self.groups.values()))

    def tags_of(self, group: str) -> pd.DataFrame:
        return self.tags[self.tags["group"] == group]


def estimated_seconds(inputs: Inputs) -> float:
    return 3e-5 * sum(map(len, inputs.tables.values()))


def calculate(inputs: Inputs, context: Context) -> History:
    confidence = inputs.settings["confidence"]
    log = None if inputs.tables["lives"] else read_log(inputs)
    if log:
        lives = log.lives
        parts = log.tags
        tags = _ranked(_with_figures(log.tags, confidence))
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
    """Adds the mean times, the availability and the trend to a table that has the columns `_SUMS`."""
    column = {name: sums[name].to_numpy(dtype=float) for name in _SUMS}
    mtbf, lower, upper = rates.mean_times(column["failures"], column["hours"], confidence)
    return with_columns(
        sums,
        mtbf=mtbf,
        mtbf_lower=lower,
        mtbf_upper=upper,
        availability=quotient(column["up_hours"], column["watched_hours"]),
        mttr=quotient(column["repair_hours"], column["repairs"]),
        laplace=quotient(column["lateness"], np.sqrt(column["lateness_variance"])),
    )


def _ranked(tags: pd.DataFrame) -> pd.DataFrame:
    """Sorts the tags, the most failures first, and marks those that fail more than their group's rate explains."""
    failures, hours = (tags.groupby("group")[name].transform("sum").to_numpy(float) for name in ("failures", "hours"))
    share = quotient(tags["hours"].to_numpy(), hours)
    chance = rates.chance_of_so_many(tags["failures"].to_numpy(float), failures, share)
    # Among many tags, one will do badly by chance. So each tag's chance is multiplied by the number that ran.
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
) -> Iterator[AssetGroup]:
    confidence = inputs.settings["confidence"]
    tags = tags[tags["hours"] > 0]
    # The columns are taken out as arrays once, since slicing a DataFrame for each of 2,000 groups is slow.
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
        planned_cost, failure_cost = costs.get(name, (None, None))
        yield AssetGroup(
            name=str(name),
            failures=record["failures"],
            hours=record["hours"],
            laplace=record["laplace"],
            spread=spread(failures, hours),
            lives=own_lives,
            life=life,
            bounds=bounds,
            rises_with_age=rises_with_age(_watched_lives(ages, failed, counts, test_entry), bounds, confidence),
            confidence=confidence,
            planned_cost=planned_cost,
            failure_cost=failure_cost,
        )
