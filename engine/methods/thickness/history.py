"""Which readings count on the date of the plan, and which of those cannot be right."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...maths.arrays import Array
from ...shared.frames import with_columns
from .records import WallRecords

GROWTH = 0.1  # A wall that gains more than this share cannot be explained by the reading error.
# A reading this many times another suggests a slipped decimal point, even if a third of the wall was lost in between.
WILD = 6
_EDGE = 1 + 1e-9  # a gain of just 10% may exceed it in its last digit


def with_standing(records: WallRecords, as_of: float) -> pd.DataFrame:
    """The readings, each with whether it `is_late`, `is_before_restart`, or `counts`."""
    at, day, is_ignored = (records.readings[name].to_numpy() for name in ("at", "day", "is_ignored"))
    restart = records.locations["restart"].to_numpy()[at]
    # A replacement that is only planned must not hide the wall that is still there.
    is_before_restart = (day < restart) & (restart <= as_of)
    is_late = (day > as_of) & ~is_ignored
    counts = ~(is_ignored | is_before_restart | is_late)
    # Of one day's readings at a location only the first counts, which is the thinnest since they are sorted.
    counts[counts] = (np.diff(at[counts], prepend=-1) != 0) | (np.diff(day[counts], prepend=0) != 0)
    return with_columns(records.readings, is_late=is_late, is_before_restart=is_before_restart, counts=counts)


def gains(counted: pd.DataFrame) -> pd.DataFrame:
    """By location, its latest reading that is far above the one before, with that one as `before`."""
    at, wall = counted["at"].to_numpy(), counted["wall"].to_numpy()
    before = _wall_before(at, wall)
    return _last_of_each(counted, np.flatnonzero(wall > before * (1 + GROWTH) * _EDGE), before=before)


def wild_readings(counted: pd.DataFrame, locations: pd.DataFrame) -> pd.DataFrame:
    """For each location whose walls differ many times over, the reading that is furthest from the `usual` wall.

    The usual wall is the nominal one, or else the median of the tag's readings.
    """
    at, wall = counted["at"].to_numpy(), counted["wall"].to_numpy()
    of_tag = pd.factorize(locations["tag"].to_numpy())[0][at]
    sizes = np.bincount(of_tag)
    middles = sizes.cumsum() - sizes // 2 - 1  # where each tag's lower median stands, once sorted by tag and wall
    tag_median = wall[np.lexsort((wall, of_tag))][middles[of_tag]]
    nominal = locations["nominal"].to_numpy()[at]
    usual = np.where(np.isnan(nominal), tag_median, nominal)
    # A reading is compared with the one before and not with the first, since steady corrosion can take most of a wall.
    before = _wall_before(at, wall)
    has_jumped = np.maximum(wall, before) >= WILD * np.minimum(wall, before)
    # A location that is always far thinner than usual is not doubted: it is a small branch, or it is truly too thin.
    rows = np.flatnonzero(np.isin(at, at[has_jumped | (wall >= WILD * usual)]))
    distance = np.abs(np.log(wall / usual))
    furthest_last = rows[np.lexsort((distance[rows], at[rows]))]
    return _last_of_each(counted, furthest_last, usual=usual)


def ignored_thin(readings: pd.DataFrame, locations: pd.DataFrame) -> pd.DataFrame:
    """By location, its latest ignored reading at or below the required wall, unless a later reading counts."""
    at, day, wall, counts = (readings[name].to_numpy() for name in ("at", "day", "wall", "counts"))
    last_counted = np.full(len(locations), -np.inf)
    np.maximum.at(last_counted, at[counts], day[counts])
    is_thin = wall <= locations["required"].to_numpy()[at]
    is_unanswered = readings["is_ignored"].to_numpy() & is_thin & (day >= last_counted[at])
    return _last_of_each(readings, np.flatnonzero(is_unanswered))


def _wall_before(at: NDArray[np.intp], wall: Array) -> Array:
    """For each reading, the wall of the one before it at the same location. NaN for a location's first."""
    return np.where(np.diff(at, prepend=-1) == 0, np.roll(wall, 1), np.nan)


def _last_of_each(counted: pd.DataFrame, rows: NDArray[np.intp], **figures: Array) -> pd.DataFrame:
    """The last of these rows for each location, indexed by `at`. The rows must be in the order of location.

    Each of `figures` has an entry for every reading, and becomes a column.
    """
    at = counted["at"].to_numpy()
    rows = rows[np.diff(at[rows], append=-1) != 0]
    columns = {name: counted[name].to_numpy() for name in ("day", "wall", "line")} | figures
    return pd.DataFrame({name: column[rows] for name, column in columns.items()}, at[rows])
