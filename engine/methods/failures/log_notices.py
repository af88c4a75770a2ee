"""What was left out of the log or merged, and what looks wrong with it."""

import datetime
from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...model.inputs import Inputs
from ...model.result import Notice
from ...shared.days import to_date, to_dates
from ...shared.slips import similar_names
from ...text.wording import count, listing, number
from .log import Log, Use

# A stretch at either end with no work order is suspect if it is this long a share of the window, and this unlikely.
_LONG_SILENCE, _UNLIKELY = 0.1, 1e-3


def notices(inputs: Inputs, log: Log) -> Iterator[Notice]:
    if not inputs.tables["assets"]:
        message = (
            "There is no list of assets, so only tags with a failure or a replacement count. Those that never "
            "failed are missing, and the failure rate is too high. List every tag under Assets."
        )
        yield Notice("warning", "assets_missing", message)
    yield from _outside(log)
    if (end := inputs.settings["end"]) > datetime.date.today().isoformat():
        message = f"The log ends on {end}, which is still to come. The days until then count as free of failures."
        yield Notice("warning", "log_shorter", f"{message} Enter the day of the export.")
    yield from _silences(log)
    yield from _gap(log)
    yield from similar_names((tag,) for tag in log.tags["tag"].tolist())
    if blank := int(log.events["kind"].isna().sum()):
        message = f"A blank order type counts as a failure, here in {count(blank, 'row')} of {len(log.events):,}."
        yield Notice("info" if blank == len(log.events) else "warning", "kind_blank", message)
    yield from _merged(log, inputs.settings["merge_days"])
    yield from _long_downtime(log)
    yield from _blank_downtime(log)
    if len(idle := log.tags[log.tags["watched_hours"] == 0]):
        yield Notice("info", "not_watched", f"No day of service lies within the window for {_tags(idle)}.")


def _tags(rows: pd.DataFrame) -> str:
    return listing(sorted(set(rows["tag"])), 4)


def _outside(log: Log) -> Iterator[Notice]:
    if len(outside := log.used_as(Use.OUTSIDE)):
        failures = int(outside["failed"].sum())
        message = (
            f"Left out as outside the window, or the tag's time in service: {count(len(outside), 'work order')} of "
            f"{_tags(outside)}, {f'{failures:,} of them for a failure' if failures else 'none for a failure'}."
        )
        if outside["down_hours"].any():
            message += " Only downtime that lasts into the window counts."
        yield Notice("warning" if failures else "info", "outside_window", message)


def _silences(log: Log) -> Iterator[Notice]:
    """A window that is wider than the export adds hours in which no failure could have been seen."""
    watched, days = log.tags[log.tags["watched_hours"] > 0], log.events["day"]
    first, last = watched["first"].min(), watched["last"].max()
    if not (busy_days := days[days.between(first, last)].nunique()):
        return
    for edge, day, side in ((first, days.min(), "before"), (last, days.max(), "after")):
        silence = abs(day - edge) / (last - first) if first <= day <= last else 0
        if silence > _LONG_SILENCE and (1 - silence) ** busy_days < _UNLIKELY:
            message = (
                f"The log has nothing in the {abs(day - edge):,.0f} days {side} {to_date(day)}. If the export does "
                "not cover them, narrow the window: they count as running without a failure."
            )
            yield Notice("warning", "log_shorter", message)


def _gap(log: Log) -> Iterator[Notice]:
    """As where two exports were joined with a year missing, or the plant stood still."""
    first, last, days = log.tags["first"].min(), log.tags["last"].max(), np.unique(log.events["day"])
    days = days[(days >= first) & (days <= last)]
    if len(gaps := np.diff(days)) < 2:
        return
    share, at = gaps.max() / gaps.sum(), gaps.argmax()
    if share > _LONG_SILENCE and len(gaps) * (1 - share) ** (len(gaps) - 1) < _UNLIKELY:
        message = (
            "The log has nothing between {} and {}. That time counts as running without a failure, so check that no "
            "part of the export is missing, and that the plant ran."
        )
        yield Notice("warning", "log_gap", message.format(*to_dates(days[at : at + 2])))


def _blank_downtime(log: Log) -> Iterator[Notice]:
    stops = log.stops
    blank = int((stops["failed"] & ~stops["has_downtime"]).sum())
    if blank and stops["down_hours"].any():
        message = (
            f"No downtime is given for {blank:,} of {count(int(stops['failed'].sum()), 'failure')}. It counts as 0, so "
            "the hours down are too few and the availability too high."
        )
        yield Notice("warning", "downtime_blank", message)


def _merged(log: Log, merge_days: float) -> Iterator[Notice]:
    if not len(merged := log.used_as(Use.MERGED)):
        return
    within = f"within {number(merge_days)} day{'s' * (merge_days != 1)}" if merge_days else "on the same day"
    message = f"Merged into a failure of the same tag {within}: {count(len(merged), 'work order')} of {_tags(merged)}."
    if is_chain := (longest := log.stops["span"].max()) > merge_days:
        message += f" A chain of them over {longest:,.0f} days counts as one failure, which may hide repeats."
    yield Notice("warning" if is_chain else "info", "merged_events", message)


def _long_downtime(log: Log) -> Iterator[Notice]:
    stops = log.stops
    room = 24 * (stops["until"] - stops["day"] + 1)  # dates have no time of day
    is_lost = (log.tags["up_hours"] == 0) & (log.tags["watched_hours"] > 0)
    suspect = is_lost | log.tags.index.isin(stops["asset"][stops["down_hours"] > room])
    if suspect.any():
        message = (
            f"A downtime of {_tags(log.tags[suspect])} runs past the tag's next stop or the end of its watch. Each "
            "hour down counts once, and only while the tag is watched, but check the downtime and its unit."
        )
        yield Notice("warning", "long_downtime", message)
