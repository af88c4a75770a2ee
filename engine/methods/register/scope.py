"""When each item is due, whether that can wait for the turnaround, and why, in words."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...maths.arrays import Array, Mask
from ...shared.days import FURTHEST_YEARS, YEAR, to_dates, to_days
from ...shared.products import TagWalls
from .dates import Dates
from .declarations import DUE_BY, SCOPES

Texts = NDArray[np.object_]

_ROUNDING = 1e-6  # of a day, so that an exact number of days is not rounded down to the one before
_DATE_COLUMNS = ["intolerable_from", "walls_due", "interval_due"]  # in the order of DUE_BY
_WALL_FLAGS = ("is_thin", "has_later_reading", "has_thin_left_out")


def scope_columns(
    items: pd.DataFrame, intolerable_from: Array, walls: Iterable[tuple[str, TagWalls]], dates: Dates
) -> dict[str, Any]:
    """The three dates of each item as days, the earliest of them, and what its walls say."""
    inspected = np.full(len(items), np.nan)
    is_dated = items["last_inspected"].notna().to_numpy()
    inspected[is_dated] = to_days(items["last_inspected"][is_dated].tolist())
    interval_due = inspected + np.floor(items["interval_years"].to_numpy() * YEAR + _ROUNDING)
    columns = {"intolerable_from": intolerable_from, "interval_due": interval_due} | _wall_columns(items, walls)
    days = np.array([columns[name] for name in _DATE_COLUMNS])
    due = np.fmin.reduce(days)
    first = np.where(np.isnan(due), -1, (days == due).argmax(axis=0))
    is_in = [due <= dates.review, due < dates.turnaround, due < dates.following, ~np.isnan(due)]
    return columns | {
        "inspected": inspected,
        "due": due,
        "due_by": np.array([*DUE_BY, None])[first],
        "scope": np.array(list(SCOPES), object)[np.select(is_in, list(range(len(is_in))), len(is_in))],
    }


def _wall_columns(items: pd.DataFrame, walls: Iterable[tuple[str, TagWalls]]) -> dict[str, Any]:
    due, location = np.full(len(items), np.nan), np.full(len(items), "", object)
    flags = np.zeros((len(items), len(_WALL_FLAGS)), bool)
    # Where a tag uses several cases, the most urgent is written last.
    in_order = sorted(walls, key=lambda pair: (bool(pair[1].thinnest), -pair[1].due))
    if in_order:
        tags, found = zip(*in_order, strict=True)
        places = pd.Index(items["tag"]).get_indexer(pd.Index(tags))
        np.fmin.at(due, places, [each.due for each in found])
        location[places] = [each.thinnest or each.governing for each in found]
        raised = [(bool(each.thinnest), each.has_later_reading, each.has_thin_left_out) for each in found]
        np.logical_or.at(flags, places, raised)
    return {"walls_due": due, "location": location, **dict(zip(_WALL_FLAGS, flags.T, strict=True))}


def most_urgent_first(items: pd.DataFrame) -> NDArray[np.intp]:
    """The places of the items: thin walls, then intolerable items, then by due date. Ties keep their rank."""
    is_intolerable = items["is_intolerable"].to_numpy()
    return np.lexsort((np.where(is_intolerable, 0, items["due"]), ~is_intolerable, ~items["is_thin"].to_numpy()))


def reasons(items: pd.DataFrame, review: float) -> Texts:
    """A sentence for each date that an item has, led by the one that sets its scope, and what is said of its risk."""
    risk, walls, interval = _of_risk(items), _of_walls(items, review), _of_interval(items, review)
    texts = risk.copy()
    more = np.flatnonzero((walls != "") | (interval != ""))
    due_by = items["due_by"].to_numpy()[more]
    risk, walls, interval = risk[more], walls[more], interval[more]
    in_turn = [risk + " " + walls + interval, interval + walls + risk], walls + interval + risk
    texts[more] = [text.strip() for text in np.select([due_by == "risk", due_by == "interval"], *in_turn)]
    return texts


def _of_risk(items: pd.DataFrame) -> Texts:
    day = items["intolerable_from"].to_numpy()
    sentences = {
        "Its leak frequency is above its limit.": items["is_intolerable"],
        "Its risk is not judged, since it has no consequence.": items["consequence"].isna(),
        "Its risk is not judged, since no limit applies to it.": ~items["is_judged"],
        f"It stays within its limit for {FURTHEST_YEARS} years.": items["ages"],
        "It is within its limit, and its frequency is taken as constant.": np.ones(len(items), bool),
    }
    texts = np.array(list(sentences), object)[np.array(list(sentences.values())).argmax(axis=0)]
    _date_in(texts, ~np.isnan(day) & ~items["is_intolerable"].to_numpy(), "It passes its limit on ", day, ".")
    return texts


def _of_walls(items: pd.DataFrame, review: float) -> Texts:
    """Each text ends with a space, unless it is empty."""
    day, location = items["walls_due"].to_numpy(), items["location"].to_numpy(object)
    texts, is_thin = np.full(len(items), "", object), items["is_thin"].to_numpy()
    for chosen, words in ((day < review, "has been overdue for inspection since"), (day >= review, "is due on")):
        _date_in(texts, chosen, "Its wall at " + location[chosen] + f" {words} ", day, ". ")
    texts[is_thin] = "Its wall at " + location[is_thin] + " was last read at or below the required thickness. "
    texts[items["has_thin_left_out"].to_numpy()] += "A reading that is left out is too thin. "
    return texts


def _of_interval(items: pd.DataFrame, review: float) -> Texts:
    """Each text ends with a space, unless it is empty."""
    day, texts = items["interval_due"].to_numpy(), np.full(len(items), "", object)
    _date_in(texts, day < review, "Its inspection interval ended on ", day, ". ")
    _date_in(texts, day >= review, "Its inspection interval ends on ", day, ". ")
    texts[np.isnan(day) & items["interval_years"].notna().to_numpy()] = "Its interval has no date to count from. "
    return texts


def _date_in(texts: Texts, chosen: Mask, before: str | Texts, days: Array, after: str) -> None:
    """Writes the chosen texts anew, each round its own date."""
    texts[chosen] = before + to_dates(days[chosen]) + after
