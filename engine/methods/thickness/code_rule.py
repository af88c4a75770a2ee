"""Rates, life and the due date by the rule of API 510, 570 and 653, as secondary sources give it."""

import numpy as np
import pandas as pd

from .days import YEAR

SHORTEST_SPAN = YEAR / 2  # between two walls that give a rate
_ROUNDING = 1e-6  # of a day, so that an exact number of days is not rounded down to the one before


def with_rates(locations: pd.DataFrame, counted: pd.DataFrame) -> pd.DataFrame:
    """Adds the last reading, and both measured rates with the years that they span."""

    def one_each(readings: pd.DataFrame, keep: str) -> pd.DataFrame:
        return readings.groupby("at")[["day", "wall"]].agg(keep).reindex(locations.index)

    last = one_each(counted, "last")
    older = counted[counted["day"] <= last["day"].to_numpy()[counted["at"]] - SHORTEST_SPAN]
    first, previous = one_each(older, "first"), one_each(older, "last")
    has_nominal = locations["nominal"].notna() & (locations["installed"] <= last["day"] - SHORTEST_SPAN)
    from_nominal = first["day"].isna() & has_nominal & ~locations["is_restarted"]
    first_day = first["day"].mask(from_nominal, locations["installed"])
    first_wall = first["wall"].mask(from_nominal, locations["nominal"])
    long_years, short_years = (last["day"] - first_day) / YEAR, (last["day"] - previous["day"]) / YEAR
    long_term, short_term = (first_wall - last["wall"]) / long_years, (previous["wall"] - last["wall"]) / short_years
    return locations.assign(
        thickness=last["wall"],
        last_read=last["day"],
        from_nominal=from_nominal,
        long_years=long_years,
        short_years=short_years,
        long_term=long_term,
        short_term=short_term,
        measured_rate=np.maximum(np.fmax(long_term, short_term), 0),
    )


def with_code_dates(locations: pd.DataFrame, as_of: float, rate_factor: float) -> pd.DataFrame:
    """Adds the rate that is used, the life, and the date."""
    own = locations["typed_rate"].fillna(locations["measured_rate"])
    highest = own.mask(locations["is_wild"]).groupby(locations["circuit"]).transform("max")
    rate = rate_factor * own.fillna(highest).where(locations["thickness"].notna())
    margin = locations["thickness"] - locations["required"]
    life = (margin / rate.where(rate > 0)).mask(margin <= 0, 0)
    due = locations["last_read"] + np.floor(np.fmin(life / 2, locations["cap"]) * YEAR + _ROUNDING)
    return locations.assign(
        rate=rate,
        is_borrowed=own.isna() & rate.notna(),
        is_thin=margin <= 0,
        life=life,
        life_left=life - (as_of - locations["last_read"]) / YEAR,
        code_due=due.mask(rate.isna() & life.isna(), as_of),
    )
