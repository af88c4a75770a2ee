"""From work orders to each tag's failures, hours and lives. Days are counted from 1970."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...maths.arrays import Array, Mask
from ...model.inputs import Inputs
from ...shared.days import to_days
from ...shared.frames import column_arrays, with_columns
from .declarations import ASSETS, EVENTS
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
    stops, merged = _stops(events, tags, inputs.settings["merge_days"])
    events.loc[merged.tolist(), "use"] = Use.MERGED.value
    return Log(_with_sums(tags, stops), events, stops, _lives(tags, stops))


def _watched_tags(inputs: Inputs) -> pd.DataFrame:
    assets: Sequence[Mapping[str, Any]] = inputs.tables["assets"]
    if not assets:
        blanks = {column.name: column.default for column in ASSETS.columns}
        assets = [blanks | {"tag": tag} for tag in {event["tag"] for event in inputs.tables["events"]}]
    assets = sorted(assets, key=lambda asset: asset["tag"])
    start, end = to_days([inputs.settings["start"], inputs.settings["end"]])
    installed, removed = (to_days([asset[name] for asset in assets]) for name in ("installed", "removed"))
    first, last = np.fmax(start, installed), np.fmin(end, removed)
    tags = pd.DataFrame({name: [asset[name] for asset in assets] for name in ("tag", "group", "running")})
    return with_columns(tags, first=first, last=last, is_new=(installed >= start) & (first <= last))


def _classed_events(inputs: Inputs, tags: pd.DataFrame) -> pd.DataFrame:
    records = inputs.tables["events"]
    cells = column_arrays(EVENTS, records)
    events = pd.DataFrame({name: cells[name] for name in ("tag", "date", "kind", "note")}, dtype=object)
    classed = {spelling(each.text): each.kind for each in order_types(inputs.case)}
    by_text = {text: classed.get(spelling(text), "failure") for text in set(events["kind"])}
    kinds = np.array([by_text[text] for text in events["kind"].tolist()], dtype=object)
    asset, day = pd.Index(tags["tag"]).get_indexer(pd.Index(events["tag"])), to_days(events["date"].tolist())
    is_outside = (day < tags["first"].to_numpy()[asset]) | (day > tags["last"].to_numpy()[asset])
    uses = {Use.IGNORED: kinds == "ignore", Use.OUTSIDE: is_outside, Use.FAILURE: kinds == "failure"}
    names = np.array([use.value for use in (*uses, Use.REPLACEMENT)], dtype=object)
    return with_columns(
        events,
        row=np.array([record.line for record in records], dtype=int),
        asset=asset,
        day=day,
        failed=kinds == "failure",
        down_hours=cells["down_hours"],
        cost=np.nan_to_num(cells["cost"]),
        use=names[np.select(list(uses.values()), list(range(len(uses))), len(uses))],
    )


def _stops(events: pd.DataFrame, tags: pd.DataFrame, merge_days: float) -> tuple[pd.DataFrame, NDArray[np.intp]]:
    """Also the rows of the events that were merged into an earlier one."""
    asset, day, failed, use = (events[name].to_numpy() for name in ("asset", "day", "failed", "use"))
    rows = np.flatnonzero((use == Use.FAILURE.value) | (use == Use.REPLACEMENT.value))
    rows = rows[np.lexsort((day[rows], asset[rows], ~failed[rows]))]
    is_repeat = failed[rows] & (np.diff(asset[rows], prepend=-1) == 0) & (np.diff(day[rows], prepend=0) <= merge_days)
    starts = np.flatnonzero(~is_repeat)
    firsts, down = rows[starts], np.fmax.reduceat(events["down_hours"].to_numpy()[rows], starts)
    stops = {
        "asset": asset[firsts],
        "day": day[firsts],
        "failed": failed[firsts],
        "down_hours": np.nan_to_num(down),
        "has_downtime": ~np.isnan(down),
        "cost": np.add.reduceat(events["cost"].to_numpy()[rows], starts),
        "span": np.maximum.reduceat(day[rows], starts) - day[firsts],
    }
    # On one day the failure comes first, or the replacement that mends it would hide it as a suspension.
    order = np.lexsort((stops["down_hours"], ~stops["failed"], stops["day"], stops["asset"]))
    stops = {name: column[order] for name, column in stops.items()}
    stops["until"] = _next_days(tags, stops["asset"], stops["day"])[0]
    return pd.DataFrame(stops), rows[is_repeat]


def _next_days(tags: pd.DataFrame, asset: NDArray[np.intp], day: Array) -> tuple[Array, Mask]:
    """For days in order by asset: the asset's next one, or else the end of its watch; and whether there is a next."""
    goes_on = np.diff(asset, append=-1) == 0
    return np.where(goes_on, np.roll(day, -1), tags["last"].to_numpy()[asset]), goes_on


def _with_sums(tags: pd.DataFrame, stops: pd.DataFrame) -> pd.DataFrame:
    asset, day, failed, down = (stops[name].to_numpy() for name in ("asset", "day", "failed", "down_hours"))
    first, last, running = (tags[name].to_numpy() for name in ("first", "last", "running"))

    def total(values: NDArray[Any]) -> Array:
        return np.bincount(asset, values, len(tags)).astype(float)

    span, first_stop = np.maximum(last - first, 0), last.copy()
    np.minimum.at(first_stop, asset, day)
    failures, watched = total(failed), 24 * span
    up_hours = np.maximum(watched - total(down), 0)
    return with_columns(
        tags,
        failures=failures.astype(int),
        hours=(up_hours * running).round(_HOUR_DECIMALS),
        watched_hours=watched,
        up_hours=up_hours,
        unaged_hours=24 * np.maximum(first_stop - first, 0) * running * ~tags["is_new"].to_numpy(),  # in no life
        down_hours=total(down * failed),
        planned_hours=total(down * ~failed),
        cost=total(stops["cost"].to_numpy() * failed),
        # Laplace's statistic is the first over the root of the second. Both add up over tags.
        lateness=total(day * failed) - failures * (first + last) / 2,
        lateness_variance=failures * span**2 / 12,
    )


def _lives(tags: pd.DataFrame, stops: pd.DataFrame) -> pd.DataFrame:
    """A tag's age is known only from its installation, or from its first stop."""
    new = np.flatnonzero(tags["is_new"])
    nothing = np.zeros(len(new), bool)
    births = {"asset": new, "day": tags["first"].to_numpy()[new], "failed": nothing, "down_hours": nothing}
    order = np.argsort(np.append(new, stops["asset"]), kind="stable")
    asset, day, failed, down = (np.append(column, stops[name])[order] for name, column in births.items())
    until, goes_on = _next_days(tags, asset, day)
    hours = np.maximum(24 * (until - day) - down, 0) * tags["running"].to_numpy()[asset]
    return pd.DataFrame(
        {name: tags[name].to_numpy()[asset] for name in ("group", "tag")}
        | {"from": day, "to": until, "hours": hours.round(_HOUR_DECIMALS), "failed": goes_on & np.roll(failed, -1)}
        | {"count": 1.0, "entry": 0.0}
    )
