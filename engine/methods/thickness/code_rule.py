"""Rates, life and the due date by the rule of API 510, 570 and 653, as secondary sources give it.

The long-term rate is the loss since the first reading, and the short-term rate the loss since the one before the last.
The larger gives the life, and the next inspection is due after half of it, or after the cap of the equipment's class.
"""

import numpy as np
import pandas as pd

from ...maths.arrays import Array, Mask, quotient
from ...maths.thinning import Places
from ...shared.days import YEAR
from ...shared.frames import with_columns

SHORTEST_SPAN = YEAR / 2  # Two walls that are fewer days apart than this give no rate.
_ROUNDING = 1e-6  # of a day, so that an exact number of days is not rounded down to the one before
_FIRST, _LAST = 0, -1


def with_rates(locations: pd.DataFrame, counted: pd.DataFrame) -> pd.DataFrame:
    """Adds the last reading and the two measured rates, each with the years that it spans.

    It also adds the loss within the last half year, which is too recent for a rate but may still raise a flag.
    `counted` holds the readings that count, in the order of location and day. What a location lacks is NaN.
    """
    at, day, wall = (counted[name].to_numpy() for name in ("at", "day", "wall"))

    def day_and_wall(end: int, among: Mask) -> tuple[Array, Array]:
        """Of each location's first or last reading among the marked ones."""
        rows = np.flatnonzero(among)
        is_first = np.diff(at[rows], prepend=-1) != 0
        rows = rows[np.roll(is_first, end)]  # A location's last reading stands just before the next one's first.
        found = np.full((2, len(locations)), np.nan)
        found[:, at[rows]] = day[rows], wall[rows]
        return found[0], found[1]

    every = np.ones(len(at), bool)
    first_read, _ = day_and_wall(_FIRST, every)
    last_day, last_wall = day_and_wall(_LAST, every)
    is_older = day <= last_day[at] - SHORTEST_SPAN
    first_day, first_wall = day_and_wall(_FIRST, is_older)
    previous_day, previous_wall = day_and_wall(_LAST, is_older)
    recent_day, recent_wall = day_and_wall(_FIRST, ~is_older)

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
        first_read=first_read,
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
    """Adds the rate that is used, the life in years from the last reading and from `as_of`, and the day that is due."""
    wall = locations["thickness"].to_numpy()
    required = locations["required"].to_numpy()
    last_read = locations["last_read"].to_numpy()
    own_rate = locations["typed_rate"].fillna(locations["measured_rate"]).to_numpy()

    # A rate from a wild reading is not lent, but the borrower is told of it, since the reading may be right.
    circuit = pd.factorize(locations["circuit"].to_numpy())[0]
    lent_rate = _highest_in_circuit(np.where(locations["is_wild"], np.nan, own_rate), circuit)
    highest_rate = _highest_in_circuit(own_rate, circuit)
    rate = rate_factor * np.where(np.isnan(own_rate), lent_rate, own_rate)
    rate[np.isnan(wall)] = np.nan
    is_borrowed = np.isnan(own_rate) & ~np.isnan(rate)

    life = np.where(wall <= required, 0, quotient(wall - required, rate))
    interval = np.fmin(life / 2, locations["cap"].to_numpy())
    due = last_read + np.floor(interval * YEAR + _ROUNDING)
    return with_columns(
        locations,
        rate=rate,
        is_borrowed=is_borrowed,
        withheld_rate=np.where(is_borrowed & (highest_rate > lent_rate), rate_factor * highest_rate, np.nan),
        is_thin=wall <= required,
        life=life,
        life_left=life - (as_of - last_read) / YEAR,
        code_due=np.where(np.isnan(rate) & np.isnan(life), as_of, due),
    )


def _highest_in_circuit(rates: Array, circuit: Places) -> Array:
    """For each location, the highest of these rates in its circuit. NaN where all of them are NaN."""
    highest = np.full(len(rates), np.nan)
    np.fmax.at(highest, circuit, rates)
    return highest[circuit]
