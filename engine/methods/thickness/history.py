"""Which readings count on the date of the plan, and which of those cannot be right."""

import numpy as np
import pandas as pd

from .records import Records

GROWTH = 0.1  # a larger gain is no error of reading
WILD = 6  # times another wall: a slipped decimal point, even after a third of the wall is lost
_EDGE = 1 + 1e-9  # a gain of just 10% may exceed it in its last digit


def with_standing(records: Records, as_of: float) -> pd.DataFrame:
    """The readings, each with whether it `is_late`, `is_before_restart`, or `counts`."""
    readings = records.readings
    restart = records.locations["restart"].to_numpy()[readings["at"]]
    # A replacement that is only planned must not hide the wall that is still there.
    is_before_restart = (readings["day"] < restart) & (restart <= as_of)
    is_late = (readings["day"] > as_of) & ~readings["is_ignored"]
    usable = readings[~(readings["is_ignored"] | is_before_restart | is_late)]
    counts = readings.index.isin(usable.drop_duplicates(["at", "day"]).index)
    return readings.assign(is_late=is_late, is_before_restart=is_before_restart, counts=counts)


def gains(counted: pd.DataFrame) -> pd.DataFrame:
    """By location, its latest reading that is far above the one before, with that one as `before`."""
    steps = counted.assign(before=counted.groupby("at")["wall"].shift())
    return (
        steps[steps["wall"] > steps["before"] * (1 + GROWTH) * _EDGE].drop_duplicates("at", keep="last").set_index("at")
    )


def wild_readings(counted: pd.DataFrame, locations: pd.DataFrame) -> pd.DataFrame:
    """By location, the reading that is furthest from the `usual` wall, where some are many times others."""
    own, of_tag = counted.groupby("at")["wall"], pd.factorize(locations["tag"])[0][counted["at"]]
    neighbours = counted.groupby(of_tag)["wall"].quantile(0.5, interpolation="lower").reindex(of_tag).to_numpy()
    nominal = locations["nominal"].to_numpy()[counted["at"]]
    usual = np.where(np.isnan(nominal), neighbours, nominal)
    # A location that is always thin may be a small branch. If it is not, it is below its required wall.
    is_doubtful = own.transform("max") >= WILD * np.minimum(own.transform("min"), usual)
    doubtful = counted.assign(usual=usual, distance=np.abs(np.log(counted["wall"] / usual)))[is_doubtful]
    return doubtful.sort_values("distance", kind="stable").drop_duplicates("at", keep="last").set_index("at")
