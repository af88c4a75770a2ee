"""Which locations need a person to look at them, and why."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from ...shared.days import YEAR
from ...shared.frames import with_columns

RARE = 0.005  # a last reading that is less likely than this shows a change of rate
FAST = 3  # times the circuit's median
BEYOND_NOISE = 2.83  # reading errors: two standard deviations of the difference of two readings
_SURVEY_SIZE = 10  # the fewest locations from which a shift of a whole circuit is judged
_GAINS_BY_CHANCE = 0.025  # the share of walls that noise alone makes gain more than `BEYOND_NOISE`


@dataclass(frozen=True)
class Flag:
    label: str
    level: Literal["warning", "info"]
    summary: str  # a sentence, with {} where the names of the flagged locations go
    remedy: str


# Notices and findings follow this order, the worst flag first.
FLAGS = {
    "below_required": Flag(
        "Too thin",
        "warning",
        "At or below the required wall: {}.",
        "Confirm the reading, then repair, replace or assess fitness for service.",
    ),
    "ignored_thin": Flag(
        "Thin reading ignored",
        "warning",
        "An ignored reading is at or below the required wall at {}, and no later reading counts.",
        "Read it again, or clear the reason under Ignore.",
    ),
    "wild_reading": Flag(
        "Wild reading",
        "warning",
        "Walls differ many times over at {}, so the date there is in doubt.",
        "Correct or ignore the reading; if it is right, enter the nominal wall.",
    ),
    "growth": Flag(
        "Wall grew",
        "warning",
        "The wall grew by over 10% at {}, so the rate there is in doubt.",
        "Set a restart if it was replaced, or ignore the wrong reading.",
    ),
    "was_thin": Flag(
        "Read too thin before",
        "warning",
        "An earlier reading was at or below the required wall at {}, though the last is not.",
        "Find the thin spot again. Set a restart if it was repaired, or ignore the wrong reading.",
    ),
    "before_installed": Flag(
        "Read before installed",
        "warning",
        "Readings from before the date installed count at {}, so the rate there may be too low.",
        "Set a restart if it was replaced, or correct the date.",
    ),
    "recent_loss": Flag(
        "Recent loss",
        "warning",
        "The wall fell within half a year by far more than the rate used at {}.",
        "Read it again. If the loss is real, enter a rate to use.",
    ),
    "no_reading": Flag(
        "No reading", "warning", "No reading counts at {}.", "Take one now, or correct the location's name or restart."
    ),
    "no_rate": Flag(
        "No rate",
        "warning",
        "There is no corrosion rate for {}.",
        "Read it again now, or enter its nominal wall and date installed, or a rate to use.",
    ),
    "rate_change": Flag(
        "Rate rose",
        "warning",
        "The last reading is far below its forecast at {}.",
        "Read it again, and look for a change of process.",
    ),
    "rate_overridden": Flag(
        "Typed rate is lower",
        "warning",
        "The typed rate is below the measured one at {}.",
        "Clear it under Locations, unless it is justified.",
    ),
    "survey_shift": Flag(
        "Survey shifted",
        "warning",
        "The last survey moved a whole circuit, so the chances are doubtful at {}.",
        "Check the gauge's calibration, and look for a change of process.",
    ),
    "error_too_small": Flag(
        "Gain beyond the error",
        "warning",
        "More walls gained than the reading error explains: {}.",
        "Enter a larger reading error, or the model is too sure.",
    ),
    "fast": Flag(
        "Fast",
        "info",
        f"Corroding at over {FAST} times the median of its circuit: {{}}.",
        "Look for a local cause, such as an injection point or a dead leg.",
    ),
    "borrowed_rate": Flag(
        "Borrowed rate",
        "info",
        "The circuit's highest rate stands in at {}.",
        "A second reading, half a year or more after the first, gives a rate of its own.",
    ),
    "localized": Flag(
        "Localized",
        "info",
        "Marked as localized, and left out of the model: {}.",
        "Scan the area, since a spot reading can miss the deepest pit.",
    ),
}
# A location with one of these flags has readings that contradict one another or its date.
IN_DOUBT = ("ignored_thin", "wild_reading", "growth", "was_thin", "before_installed", "recent_loss")


def flag_labels(codes: str) -> str:
    """Turns a cell of the result's column `flags` into the words that the page shows."""
    return ", ".join(FLAGS[code].label if code in FLAGS else code for code in codes.split(", "))


def with_circuit_figures(locations: pd.DataFrame, counted: pd.DataFrame) -> pd.DataFrame:
    """Adds the circuit's median rate, its `shift` or median surprise, and the change at the last reading as `gain`."""
    circuit = locations["circuit"]
    surprises = locations["surprise"].groupby(circuit)
    steps = counted.groupby("at")["wall"].diff()
    return with_columns(
        locations,
        median_rate=locations["measured_rate"].groupby(circuit).transform("median"),
        shift=surprises.transform("median").where(surprises.transform("count") >= _SURVEY_SIZE),
        gain=steps.groupby(counted["at"]).last(),
    )


def raised_flags(locations: pd.DataFrame, reading_error: float) -> pd.DataFrame:
    """A row for each location and a column for each flag."""
    is_read = locations["thickness"].notna()
    error = locations["error"]  # the circuit's pooled reading error, which only locations in the model have
    has_gained = (locations["gain"] > BEYOND_NOISE * error)[locations["gain"].notna() & error.notna()]
    is_plausible = ~(locations["is_wild"] | locations["has_grown"] | locations["is_thin"])
    unexplained = locations["recent_loss"] - locations["rate"].fillna(0) * locations["recent_days"] / YEAR
    flags = {
        "below_required": locations["is_thin"],
        "ignored_thin": locations["has_ignored_thin"],
        "wild_reading": locations["is_wild"],
        "growth": locations["has_grown"],
        "was_thin": is_plausible & (locations["thinnest"] <= locations["required"]),
        "before_installed": locations["first_read"] < locations["installed"],
        "recent_loss": is_plausible & (unexplained > BEYOND_NOISE * reading_error),
        "no_reading": ~is_read,
        "no_rate": is_read & locations["rate"].isna(),
        "rate_change": locations["chance_of_last"] < RARE,
        "rate_overridden": locations["typed_rate"] < locations["measured_rate"] * (1 - 1e-9),
        "survey_shift": locations["shift"].abs() > error,
        "error_too_small": has_gained.reindex(locations.index, fill_value=False)
        & (has_gained.sum() > _GAINS_BY_CHANCE * len(has_gained)),
        "fast": _is_fast(locations, reading_error) & ~locations["is_wild"],
        "borrowed_rate": locations["is_borrowed"],
        "localized": locations["localized"],
    }
    return pd.DataFrame(flags)


def _is_fast(locations: pd.DataFrame, error: float) -> "pd.Series[bool]":
    """The extra loss must also exceed the noise, or noise alone would flag walls in a circuit that hardly corrodes."""
    median = locations["median_rate"]
    long = (locations["long_term"] - median) * locations["long_years"]
    short = (locations["short_term"] - median) * locations["short_years"]
    return (locations["measured_rate"] > FAST * median) & (np.fmax(long, short) > BEYOND_NOISE * error)
