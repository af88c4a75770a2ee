"""From work orders to each tag's failures, hours and lives.

A tag's watch is the part of the log's window in which it was installed. A stop is a failure or a replacement within
the watch, after repeated work orders have been merged. A life runs from one stop to the next. Days and hours are
counted from 1970, and `asset` is a tag's place in the table of tags. A log can have 100,000 rows, so every step works
on whole columns, in order by asset and day.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...maths.arrays import Array, Mask
from ...model.classing import spelling
from ...model.inputs import Inputs
from ...shared.days import to_days
from ...shared.frames import column_arrays, with_columns
from .declarations import ASSETS, EVENTS
from .kinds import order_types

_HOUR_DECIMALS = 9  # Hours are rounded, so that a rounding error does not count as running time.


class OrderUse(StrEnum):
    """What became of a work order, in the words of the result tables."""

    FAILURE = "Counted as a failure"
    REPLACEMENT = "Counted as a replacement"
    MERGED = "Merged into a failure"
    IGNORED = "Ignored"
    OUTSIDE = "Outside the window"


@dataclass(frozen=True)
class WorkOrderLog:
    tags: pd.DataFrame  # One row for each tag, with its sums and its watch from the day `first` to the day `last`.
    events: pd.DataFrame  # One row for each work order, with its `asset` and its `use`.
    stops: pd.DataFrame  # One row for each stop, in order by asset and day.
    lives: pd.DataFrame  # One row for each life, with its age in running `hours` and whether it `failed`.

    def used_as(self, use: OrderUse) -> pd.DataFrame:
        return self.events[self.events["use"] == use]

    @property
    def row_counts(self) -> dict[OrderUse, int]:
        counts = self.events["use"].value_counts()
        return {use: int(counts.get(use, 0)) for use in OrderUse}


def read_log(inputs: Inputs) -> WorkOrderLog:
    events = _classed_events(inputs)
    tags = _watched_tags(inputs, events)
    events = _placed_events(events, tags)
    stops, merged = _stops(events, tags, inputs.settings["merge_days"])
    events.loc[merged.tolist(), "use"] = OrderUse.MERGED.value
    outages = _outages(tags, events, stops)
    lives = _lives(tags, stops, outages, inputs.settings["merge_days"])
    return WorkOrderLog(_with_sums(tags, stops, outages), events, stops, lives)


def _watched_tags(inputs: Inputs, events: pd.DataFrame) -> pd.DataFrame:
    """The tags in order, each with its watch. One that `is_new` was installed in the window, so its age is known."""
    assets: Sequence[Mapping[str, Any]] = inputs.tables["assets"]
    if not assets:
        blanks = {column.name: column.default for column in ASSETS.columns}
        # A tag with only ignored orders may be a building or a road, which must add no running hours.
        assets = [blanks | {"tag": tag} for tag in set(events["tag"][~events["ignored"]])]
    assets = sorted(assets, key=lambda asset: asset["tag"])
    start, end = to_days([inputs.settings["start"], inputs.settings["end"]])
    installed, removed = (to_days([asset[name] for asset in assets]) for name in ("installed", "removed"))
    first, last = np.fmax(start, installed), np.fmin(end, removed)
    tags = pd.DataFrame({name: [asset[name] for asset in assets] for name in ("tag", "group", "running")})
    is_new = (installed >= start) & (first <= last)
    return with_columns(tags.astype({"running": float}), installed=installed, first=first, last=last, is_new=is_new)


def _classed_events(inputs: Inputs) -> pd.DataFrame:
    """The work orders as a table, with what each one's order type counts as. A blank type is a failure."""
    records = inputs.tables["events"]
    cells = column_arrays(EVENTS, records)
    events = pd.DataFrame({name: cells[name] for name in ("tag", "date", "kind", "note")}, dtype=object)
    classed = {spelling(each.text): each.kind for each in order_types(inputs.case)}
    by_text = {text: classed.get(spelling(text), "failure") for text in set(events["kind"])}
    kinds = np.array([by_text[text] for text in events["kind"].tolist()], dtype=object)
    return with_columns(
        events,
        row=np.array([record.line for record in records], dtype=int),
        day=to_days(events["date"].tolist()),
        failed=kinds == "failure",
        ignored=kinds == "ignore",
        down_hours=cells["down_hours"],
        cost=np.nan_to_num(cells["cost"]),
    )


def _placed_events(events: pd.DataFrame, tags: pd.DataFrame) -> pd.DataFrame:
    """Adds each work order's `asset` and `use`. An ignored order whose tag is not watched has the asset −1."""
    asset = pd.Index(tags["tag"]).get_indexer(pd.Index(events["tag"]))
    watch = tags[["first", "last"]].reindex(asset)
    day = events["day"].to_numpy()
    use = np.full(len(events), OrderUse.REPLACEMENT.value, dtype=object)
    use[events["failed"]] = OrderUse.FAILURE.value
    use[(day < watch["first"].to_numpy()) | (day > watch["last"].to_numpy())] = OrderUse.OUTSIDE.value
    use[events["ignored"]] = OrderUse.IGNORED.value
    return with_columns(events, asset=asset, use=use)


def _stops(events: pd.DataFrame, tags: pd.DataFrame, merge_days: float) -> tuple[pd.DataFrame, NDArray[np.intp]]:
    """The stops, and the rows of the work orders that were merged into an earlier failure.

    A stop's `span` is the days from its first work order to its last. `until` is the day of the tag's next stop, or
    else the end of its watch.
    """
    asset, day, failed, use = (events[name].to_numpy() for name in ("asset", "day", "failed", "use"))
    rows = np.flatnonzero((use == OrderUse.FAILURE.value) | (use == OrderUse.REPLACEMENT.value))
    # The failures are sorted apart from the replacements, so that each failure follows the one that it may repeat.
    rows = rows[np.lexsort((day[rows], asset[rows], ~failed[rows]))]
    is_repeat = failed[rows] & (np.diff(asset[rows], prepend=-1) == 0) & (np.diff(day[rows], prepend=0) <= merge_days)
    starts = np.flatnonzero(~is_repeat)
    firsts = rows[starts]
    down = np.fmax.reduceat(events["down_hours"].to_numpy()[rows], starts)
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
    """For each of the days, which are in order by asset: the same asset's next day, and whether it has one.

    Where it has none, the end of its watch is given.
    """
    goes_on = np.diff(asset, append=-1) == 0
    return np.where(goes_on, np.roll(day, -1), tags["last"].to_numpy()[asset]), goes_on


def _outages(tags: pd.DataFrame, events: pd.DataFrame, stops: pd.DataFrame) -> pd.DataFrame:
    """The downtimes that can fall within a watch, by asset and time, from the hour `begins` to the hour `ends`.

    They are the stops, and those failures and replacements of an installed tag that came before the log's start and
    may have lasted into it. Each is cut to its tag's watch. The earlier ones are labelled −1.
    """
    columns = ["asset", "day", "failed", "down_hours"]
    outside = events[(events["use"] == OrderUse.OUTSIDE.value) & (events["down_hours"] > 0)]
    of_tag = tags.iloc[outside["asset"].to_numpy()]
    day = outside["day"].to_numpy()
    earlier = outside[(day < of_tag["first"].to_numpy()) & ~(day < of_tag["installed"].to_numpy())]
    outages = pd.concat([earlier[columns].set_axis([-1] * len(earlier)), stops[columns]])
    outages = outages.sort_values(["asset", "day"], kind="stable")
    first, last = (24 * tags[name].to_numpy()[outages["asset"].to_numpy()] for name in ("first", "last"))
    begins = 24 * outages["day"].to_numpy()
    ends = begins + outages["down_hours"].to_numpy()
    return outages.assign(begins=np.clip(begins, first, last), ends=np.clip(ends, first, last))


def _latest_so_far(asset: NDArray[np.intp], times: Array) -> Array:
    """The running maximum of the times, which starts afresh with each asset."""
    return pd.Series(times).groupby(asset).cummax().to_numpy().astype(float)


def _hours_down(outages: pd.DataFrame, tag_count: int) -> Array:
    """Each tag's hours within at least one of the outages, so that those which overlap count once."""
    asset, begins = outages["asset"].to_numpy(), outages["begins"].to_numpy()
    up_again = _latest_so_far(asset, outages["ends"].to_numpy())
    is_first = np.diff(asset, prepend=-1) != 0
    counted_until = np.where(is_first, begins, np.maximum(begins, np.roll(up_again, 1)))
    return np.bincount(asset, up_again - counted_until, tag_count).round(_HOUR_DECIMALS).astype(float)


def _with_sums(tags: pd.DataFrame, stops: pd.DataFrame, outages: pd.DataFrame) -> pd.DataFrame:
    """Adds each tag's failures, hours, downtime and costs."""
    asset, day, failed, down = (stops[name].to_numpy() for name in ("asset", "day", "failed", "down_hours"))
    first, last, running = (tags[name].to_numpy() for name in ("first", "last", "running"))

    def total(values: NDArray[Any]) -> Array:
        """Sums a value of each stop for each tag."""
        return np.bincount(asset, values, len(tags)).astype(float)

    span = np.maximum(last - first, 0)
    first_stop = last.copy()
    np.minimum.at(first_stop, asset, day)
    failures = total(failed)
    watched = 24 * span
    all_down = _hours_down(outages, len(tags))
    down_by_failure = _hours_down(outages[outages["failed"]], len(tags))
    up_hours = np.maximum(watched - all_down, 0)
    return with_columns(
        tags,
        failures=failures.astype(int),
        hours=(up_hours * running).round(_HOUR_DECIMALS),
        watched_hours=watched,
        up_hours=up_hours,
        # The run before the first stop is in no life, unless the tag was new.
        unaged_hours=24 * np.maximum(first_stop - first, 0) * running * ~tags["is_new"].to_numpy(),
        down_hours=down_by_failure,
        planned_hours=(all_down - down_by_failure).round(_HOUR_DECIMALS),
        # The mean time to repair takes each downtime in full, and only the failures that give one.
        repairs=total(failed & stops["has_downtime"].to_numpy()),
        repair_hours=total(down * failed),
        cost=total(stops["cost"].to_numpy() * failed),
        # Laplace's statistic is `lateness` over the root of its variance. They are kept apart, since each adds up.
        lateness=total(day * failed) - failures * (first + last) / 2,
        lateness_variance=failures * span**2 / 12,
    )


def _lives(tags: pd.DataFrame, stops: pd.DataFrame, outages: pd.DataFrame, merge_days: float) -> pd.DataFrame:
    """One life from each stop, and from each installation within the window. Before those a tag's age is unknown."""
    up_again = _latest_so_far(outages["asset"].to_numpy(), outages["ends"].to_numpy())
    # Until this day, a further failure would be merged into this one, and so could not end a life.
    merges_until = np.where(stops["failed"], stops["day"] + stops["span"] + math.floor(merge_days), -np.inf)
    new = np.flatnonzero(tags["is_new"])
    installed = tags["first"].to_numpy()[new]
    order = np.argsort(np.append(new, stops["asset"]), kind="stable")

    def joined(at_installations: Any, at_stops: Any) -> NDArray[Any]:
        """One value for each life, from its values for those that begin at an installation and at a stop."""
        return np.append(np.broadcast_to(at_installations, len(new)), at_stops)[order]

    asset = joined(new, stops["asset"])
    day = joined(installed, stops["day"])
    failed = joined(False, stops["failed"])
    first_hour = joined(24 * installed, up_again[outages.index >= 0])
    merges_until = _latest_so_far(asset, joined(-np.inf, merges_until))
    until, goes_on = _next_days(tags, asset, day)
    running = tags["running"].to_numpy()[asset]

    def age_on(days: Array) -> Array:
        """The running hours of each life by the start of its day in `days`."""
        return (np.maximum(24 * days - first_hour, 0) * running).round(_HOUR_DECIMALS)

    return pd.DataFrame(
        {
            "group": tags["group"].to_numpy()[asset],
            "tag": tags["tag"].to_numpy()[asset],
            "from": day,
            "to": until,
            "hours": age_on(until),
            "failed": goes_on & np.roll(failed, -1),
            "count": 1.0,
            "entry": age_on(merges_until),
            # Dates round a life to whole days, so each stands for ages from half a day less. The test for wear-out
            # starts with the first day on which the tag was surely running again, whatever the hour of its stop.
            # Earlier days have too few failures, which in a long log would pass for wear-out.
            "test_entry": age_on(np.maximum(merges_until, np.ceil(first_hour / 24)) + 0.5),
        }
    )
