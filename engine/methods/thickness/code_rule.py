"""Rates, life and the due date by the rule of API 510, 570 and 653, as secondary sources give it."""

import numpy as np
import pandas as pd

from ...maths.arrays import Array, Mask, quotient
from ...shared.days import YEAR
from ...shared.frames import with_columns

SHORTEST_SPAN = YEAR / 2  # between two walls that give a rate
_ROUNDING = 1e-6  # of a day, so that an exact number of days is not rounded down to the one before


def with_rates(locations: pd.DataFrame, counted: pd.DataFrame) -> pd.DataFrame:
    """Adds the last reading, both measured rates with the years that they span, and what those rates pass over."""
    at, day, wall = (counted[name].to_numpy() for name in ("at", "day", "wall"))

    def ends(rows: Mask, end: int) -> tuple[Array, Array]:
        """The day and wall of each location's first (0) or last (−1) of these readings, which are in order."""
        found, chosen = np.full((2, len(locations)), np.nan), np.flatnonzero(rows)
        chosen = chosen[np.roll(np.diff(at[chosen], prepend=-1) != 0, end)]
        found[:, at[chosen]] = day[chosen], wall[chosen]
        return found[0], found[1]

    every = np.ones(len(at), bool)
    last_day, last_wall = ends(every, -1)
    is_older = day <= last_day[at] - SHORTEST_SPAN
    (first_day, first_wall), (previous_day, previous_wall) = ends(is_older, 0), ends(is_older, -1)
    recent_day, recent_wall = ends(~is_older, 0)
    nominal, installed, is_restarted = (locations[name].to_numpy() for name in ("nominal", "installed", "is_restarted"))
    from_nominal = np.isnan(first_day) & ~np.isnan(nominal) & (installed <= last_day - SHORTEST_SPAN) & ~is_restarted
    long_years = (last_day - np.where(from_nominal, installed, first_day)) / YEAR
    short_years = (last_day - previous_day) / YEAR
    long_term = (np.where(from_nominal, nominal, first_wall) - last_wall) / long_years
    short_term = (previous_wall - last_wall) / short_years
    thinnest = np.full(len(locations), np.nan)
    np.fmin.at(thinnest, at, wall)
    return with_columns(
        locations,
        thickness=last_wall,
        thinnest=thinnest,
        first_read=ends(every, 0)[0],
        last_read=last_day,
        from_nominal=from_nominal,
        long_years=long_years,
        short_years=short_years,
        long_term=long_term,
        short_term=short_term,
        measured_rate=np.maximum(np.fmax(long_term, short_term), 0),
        recent_days=last_day - recent_day,
        recent_loss=recent_wall - last_wall,
    )


def with_code_dates(locations: pd.DataFrame, as_of: float, rate_factor: float) -> pd.DataFrame:
    """Adds the rate that is used, the life, and the date."""
    names = "typed_rate", "measured_rate", "is_wild", "thickness", "required", "last_read", "cap"
    typed, measured, is_wild, wall, required, last_read, cap = (locations[name].to_numpy() for name in names)
    own, circuit = np.where(np.isnan(typed), measured, typed), pd.factorize(locations["circuit"].to_numpy())[0]
    highest = np.full(len(own), np.nan)
    np.fmax.at(highest, circuit[~is_wild], own[~is_wild])
    rate = np.where(np.isnan(wall), np.nan, rate_factor * np.where(np.isnan(own), highest[circuit], own))
    is_borrowed = np.isnan(own) & ~np.isnan(rate)
    # A rate from a wild reading is not lent, but the borrower is told of it, since the reading may be right.
    highest_of_all = np.full(len(own), np.nan)
    np.fmax.at(highest_of_all, circuit, own)
    is_withheld = is_borrowed & (highest_of_all > highest)[circuit]
    life = np.where(wall <= required, 0, quotient(wall - required, rate))
    due = last_read + np.floor(np.fmin(life / 2, cap) * YEAR + _ROUNDING)
    return with_columns(
        locations,
        rate=rate,
        is_borrowed=is_borrowed,
        withheld_rate=np.where(is_withheld, rate_factor * highest_of_all[circuit], np.nan),
        is_thin=wall <= required,
        life=life,
        life_left=life - (as_of - last_read) / YEAR,
        code_due=np.where(np.isnan(rate) & np.isnan(life), as_of, due),
    )
