"""From work orders to each tag's failures, hours and lives. Days are counted from 1970."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from ...maths.arrays import Array
from ...model.inputs import Inputs, Record
from .declarations import ASSETS
from .kinds import order_types, spelling

_HOUR_DECIMALS = 9  # so that a rounding error is no running time


class Use(StrEnum):
    FAILURE = "Counted as a failure"
    REPLACEMENT = "Counted as a replacement"
    MERGED = "Merged into a failure"
    IGNORED = "Ignored"
    OUTSIDE = "Outside the window"


@dataclass(frozen=True)
class Log:
    tags: pd.DataFrame  # each with its watch, from the day `first` to `last`, and its sums
    events: pd.DataFrame  # every work order with its `use`; `asset` is its place among the tags
    stops: pd.DataFrame  # the counted failures and replacements, by asset and day
    lives: pd.DataFrame

    def used_as(self, use: Use) -> pd.DataFrame:
        return self.events[self.events["use"] == use]

    @property
    def row_counts(self) -> dict[Use, int]:
        counts = self.events["use"].value_counts()
        return {use: int(counts.get(use, 0)) for use in Use}


def read_log(inputs: Inputs) -> Log:
    tags = _watched_tags(inputs)
    events = _classed_events(inputs, tags)
    stops, merged = _stops(events, inputs.settings["merge_days"])
    events.loc[merged, "use"] = Use.MERGED.value
    following = stops.groupby("asset")["day"].shift(-1)
    stops["until"] = following.fillna(stops["asset"].map(tags["last"]))
    return Log(_with_sums(tags, stops), events, stops, _lives(tags, stops))


def days(dates: Sequence[str | None]) -> Array:
    """NaN for a blank."""
    stamps = np.array(dates, dtype="datetime64[D]")
    return np.where(np.isnat(stamps), np.nan, stamps.astype(float))


def dates(numbers: ArrayLike) -> list[str]:
    return np.asarray(numbers).astype(int).astype("datetime64[D]").astype(str).tolist()


def cells(records: Sequence[Record], name: str, kind: type = object) -> NDArray[Any]:
    return np.array([record[name] for record in records], dtype=kind)


def _watched_tags(inputs: Inputs) -> pd.DataFrame:
    assets: Sequence[Mapping[str, Any]] = inputs.tables["assets"]
    if not assets:
        blanks = {column.name: column.default for column in ASSETS.columns}
        assets = [blanks | {"tag": tag} for tag in {event["tag"] for event in inputs.tables["events"]}]
    assets = sorted(assets, key=lambda asset: asset["tag"])
    start, end = days([inputs.settings["start"], inputs.settings["end"]])
    installed, removed = (days([asset[name] for asset in assets]) for name in ("installed", "removed"))
    first, last = np.fmax(start, installed), np.fmin(end, removed)
    tags = pd.DataFrame({name: [asset[name] for asset in assets] for name in ("tag", "group", "running")})
    return tags.assign(first=first, last=last, is_new=(installed >= start) & (first <= last))


def _classed_events(inputs: Inputs, tags: pd.DataFrame) -> pd.DataFrame:
    records = inputs.tables["events"]
    events = pd.DataFrame({name: cells(records, name) for name in ("tag", "date", "kind", "note")}, dtype=object)
    classed = {spelling(each.text): each.kind for each in order_types(inputs.case)}
    by_text = {text: classed.get(spelling(text), "failure") for text in set(events["kind"])}
    kinds = np.array([by_text[text] for text in events["kind"].tolist()], dtype=object)
    asset, day = pd.Index(tags["tag"]).get_indexer(pd.Index(events["tag"])), days(events["date"].tolist())
    is_outside = (day < tags["first"].to_numpy()[asset]) | (day > tags["last"].to_numpy()[asset])
    uses = {Use.IGNORED: kinds == "ignore", Use.OUTSIDE: is_outside, Use.FAILURE: kinds == "failure"}
    names = np.array([use.value for use in (*uses, Use.REPLACEMENT)], dtype=object)
    return events.assign(
        row=np.array([record.line for record in records], dtype=int),
        asset=asset,
        day=day,
        failed=kinds == "failure",
        down_hours=np.nan_to_num(cells(records, "down_hours", float)),
        cost=np.nan_to_num(cells(records, "cost", float)),
        use=names[np.select(list(uses.values()), list(range(len(uses))), len(uses))],
    )


def _stops(events: pd.DataFrame, merge_days: float) -> tuple[pd.DataFrame, "pd.Index[int]"]:
    """Also the events that were merged into an earlier one."""
    columns = ["asset", "day", "failed", "down_hours", "cost"]
    orders = events.loc[events["use"] == Use.FAILURE, columns].sort_values(["asset", "day"])
    is_repeat = (orders["asset"].diff() == 0) & (orders["day"].diff() <= merge_days)
    alike = orders.groupby((~is_repeat).cumsum())
    failures = orders.assign(
        down_hours=alike["down_hours"].transform("max"),
        cost=alike["cost"].transform("sum"),
        span=alike["day"].transform("max") - orders["day"],
    )
    stops = pd.concat([failures[~is_repeat], events.loc[events["use"] == Use.REPLACEMENT, columns].assign(span=0.0)])
    # On one day the failure comes first, or the replacement that mends it would hide it as a suspension.
    order = stops.sort_values(["asset", "day", "failed", "down_hours"], ascending=[True, True, False, True])
    return order.reset_index(drop=True), orders.index[is_repeat]


def _with_sums(tags: pd.DataFrame, stops: pd.DataFrame) -> pd.DataFrame:
    def total(values: "pd.Series[Any]") -> Array:
        return np.bincount(stops["asset"], values.astype(float), len(tags)).astype(float)

    failed, span = stops["failed"], (tags["last"] - tags["first"]).clip(lower=0)
    failures, watched = total(failed), 24 * span
    up_hours = (watched - total(stops["down_hours"])).clip(lower=0)
    return tags.assign(
        failures=failures.astype(int),
        hours=(up_hours * tags["running"]).round(_HOUR_DECIMALS),
        watched_hours=watched,
        up_hours=up_hours,
        down_hours=total(stops["down_hours"] * failed),
        planned_hours=total(stops["down_hours"] * ~failed),
        cost=total(stops["cost"] * failed),
        # Laplace's statistic is the first over the root of the second. Both add up over tags.
        lateness=total(stops["day"] * failed) - failures * (tags["first"] + tags["last"]) / 2,
        lateness_variance=failures * span**2 / 12,
    )


def _lives(tags: pd.DataFrame, stops: pd.DataFrame) -> pd.DataFrame:
    """A tag's age is known only from its installation, or from its first stop."""
    new = tags[tags["is_new"]]
    births = pd.DataFrame({"asset": new.index, "day": new["first"], "failed": False, "down_hours": 0.0})
    starts = pd.concat([births, stops[births.columns]], ignore_index=True).sort_values("asset", kind="stable")
    asset = starts["asset"].to_numpy()
    goes_on = starts["asset"].shift(-1) == starts["asset"]
    until = np.where(goes_on, starts["day"].shift(-1), tags["last"].to_numpy()[asset])
    hours = (24 * (until - starts["day"]) - starts["down_hours"]).clip(lower=0) * tags["running"].to_numpy()[asset]
    lives = {name: tags[name].to_numpy()[asset] for name in ("group", "tag")} | {"from": starts["day"], "to": until}
    failed = goes_on & np.roll(starts["failed"].to_numpy(dtype=bool), -1)
    return pd.DataFrame(lives).assign(hours=hours.round(_HOUR_DECIMALS), failed=failed, count=1.0, entry=0.0)
