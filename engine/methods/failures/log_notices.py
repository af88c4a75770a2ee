"""What was left out of the log or merged, and what looks wrong with it."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...model.inputs import Inputs
from ...model.result import Notice
from ...shared.days import to_date, to_dates
from ...shared.slips import similar_names
from ...text.dates import today
from ...text.wording import count, listing, number
from .log import OrderUse, WorkOrderLog

# A stretch with no work order is suspect if it is over this share of the window, and its chance is below `_UNLIKELY`.
_LONG_SILENCE = 0.1
_UNLIKELY = 1e-3


def notices(inputs: Inputs, log: WorkOrderLog) -> Iterator[Notice]:
    if not inputs.tables["assets"]:
        message = (
            "There is no list of assets, so only tags with a failure or a replacement count. Those that never "
            "failed are missing, and the failure rate is too high. List every tag under Assets."
        )
        yield Notice("warning", "assets_missing", message)
    yield from _outside(log)
    end = inputs.settings["end"]
    if end > today():
        message = f"The log ends on {end}, which is still to come. The days until then count as free of failures."
        yield Notice("warning", "log_shorter", f"{message} Enter the day of the export.")
    yield from _silences(log)
    yield from _gap(log)
    yield from similar_names((tag,) for tag in log.tags["tag"].tolist())
    blank = int(log.events["kind"].isna().sum())
    if blank:
        message = f"A blank order type counts as a failure, here in {count(blank, 'row')} of {len(log.events):,}."
        yield Notice("info" if blank == len(log.events) else "warning", "kind_blank", message)
    yield from _merged(log, inputs.settings["merge_days"])
    yield from _long_downtime(log)
    yield from _blank_downtime(log)
    idle = log.tags[log.tags["watched_hours"] == 0]
    if len(idle):
        yield Notice("info", "not_watched", f"No day of service lies within the window for {_tags(idle)}.")


def groups_warned_of(inputs: Inputs, log: WorkOrderLog) -> dict[str, set[str]]:
    """For each warning that is about some work orders and not the whole log, the groups that have such orders."""
    events, stops, outside = log.events, log.stops, log.used_as(OrderUse.OUTSIDE)
    assets = {
        "outside_window": outside["asset"][outside["failed"]],
        "kind_blank": events["asset"][events["kind"].isna()],
        "merged_events": stops["asset"][stops["span"] > inputs.settings["merge_days"]],
        "long_downtime": _with_long_downtime(log).index,
        "downtime_blank": _without_downtime(log)["asset"],
    }
    return {code: set(log.tags["group"][log.tags.index.isin(each)]) for code, each in assets.items()}


def _tags(rows: pd.DataFrame) -> str:
    return listing(sorted(set(rows["tag"])), 4)


def _outside(log: WorkOrderLog) -> Iterator[Notice]:
    outside = log.used_as(OrderUse.OUTSIDE)
    if len(outside):
        failures = int(outside["failed"].sum())
        message = (
            f"Left out as outside the window, or the tag's time in service: {count(len(outside), 'work order')} of "
            f"{_tags(outside)}, {f'{failures:,} of them for a failure' if failures else 'none for a failure'}."
        )
        if outside["down_hours"].any():
            message += " Only downtime that lasts into the window counts."
        yield Notice("warning" if failures else "info", "outside_window", message)


def _silences(log: WorkOrderLog) -> Iterator[Notice]:
    """Warns of a long stretch with no work order at either end, since the window may be wider than the export."""
    watched, days = log.tags[log.tags["watched_hours"] > 0], log.events["day"]
    first, last = watched["first"].min(), watched["last"].max()
    busy_days = days[days.between(first, last)].nunique()
    if not busy_days:
        return
    for edge, day, side in ((first, days.min(), "before"), (last, days.max(), "after")):
        silence = abs(day - edge) / (last - first) if first <= day <= last else 0
        if silence > _LONG_SILENCE and (1 - silence) ** busy_days < _UNLIKELY:
            message = (
                f"The log has nothing in the {count(round(abs(day - edge)), 'day')} {side} {to_date(day)}. If the "
                "export does not cover them, narrow the window: they count as running without a failure."
            )
            yield Notice("warning", "log_shorter", message)


def _gap(log: WorkOrderLog) -> Iterator[Notice]:
    """Warns of a long stretch with no work order in the middle, as where a year of the export is missing."""
    first, last = log.tags["first"].min(), log.tags["last"].max()
    days = np.unique(log.events["day"])
    days = days[(days >= first) & (days <= last)]
    gaps = np.diff(days)
    if len(gaps) < 2:
        return
    share, at = gaps.max() / gaps.sum(), gaps.argmax()
    if share > _LONG_SILENCE and len(gaps) * (1 - share) ** (len(gaps) - 1) < _UNLIKELY:
        message = (
            "The log has nothing between {} and {}. That time counts as running without a failure, so check that no "
            "part of the export is missing, and that the plant ran."
        )
        yield Notice("warning", "log_gap", message.format(*to_dates(days[at : at + 2])))


def _without_downtime(log: WorkOrderLog) -> pd.DataFrame:
    return log.stops[log.stops["failed"] & ~log.stops["has_downtime"]]


def _blank_downtime(log: WorkOrderLog) -> Iterator[Notice]:
    stops, blank = log.stops, len(_without_downtime(log))
    if blank and stops["down_hours"].any():
        message = (
            f"No downtime is given for {blank:,} of {count(int(stops['failed'].sum()), 'failure')}. It counts as 0, so "
            "the hours down are too few and the availability too high."
        )
        yield Notice("warning", "downtime_blank", message)


def _merged(log: WorkOrderLog, merge_days: float) -> Iterator[Notice]:
    merged = log.used_as(OrderUse.MERGED)
    if not len(merged):
        return
    within = f"within {number(merge_days)} day{'s' * (merge_days != 1)}" if merge_days else "on the same day"
    message = f"Merged into a failure of the same tag {within}: {count(len(merged), 'work order')} of {_tags(merged)}."
    longest = log.stops["span"].max()
    is_chain = longest > merge_days
    if is_chain:
        message += (
            f" A chain of them over {count(round(longest), 'day')} counts as one failure, which may hide repeats."
        )
    yield Notice("warning" if is_chain else "info", "merged_events", message)


def _with_long_downtime(log: WorkOrderLog) -> pd.DataFrame:
    """The tags with a downtime that runs past their next stop or the end of their watch."""
    stops = log.stops
    room = 24 * (stops["until"] - stops["day"] + 1)  # One day is added, since dates have no time of day.
    is_lost = (log.tags["up_hours"] == 0) & (log.tags["watched_hours"] > 0)
    return log.tags[is_lost | log.tags.index.isin(stops["asset"][stops["down_hours"] > room])]


def _long_downtime(log: WorkOrderLog) -> Iterator[Notice]:
    suspects = _with_long_downtime(log)
    if len(suspects):
        message = (
            f"A downtime of {_tags(suspects)} runs past the tag's next stop or the end of its watch. Each "
            "hour down counts once, and only while the tag is watched, but check the downtime and its unit."
        )
        yield Notice("warning", "long_downtime", message)
