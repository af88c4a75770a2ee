"""The model of `maths.thinning`, applied to a plant's locations in their own unit and dates."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...maths import thinning
from ...maths.arrays import Array, Mask
from ...maths.thinning import Places, WallEstimates
from ...shared.days import YEAR
from .assumptions import Assumptions

NOMINAL_ERROR = 0.06  # as a share of the nominal wall
FURTHEST_YEARS = 50
_LEAST_EARLIER = 2  # The last reading is judged only against at least this many earlier ones.


@dataclass(frozen=True)
class Forecast:
    """The fitted model. `walls` and `errors` have an entry for each of `places`."""

    places: Places  # the numbers of the locations that are in the model, ascending
    walls: WallEstimates
    errors: Array  # of one reading, in millimetres
    assumed: Assumptions

    def for_location(self, at: int) -> "Forecast | None":
        """None for a location that the model leaves out."""
        is_chosen = self.places == at
        return self.only(is_chosen) if is_chosen.any() else None

    def only(self, is_chosen: Mask) -> "Forecast":
        """The forecast of some of its locations. `is_chosen` has an entry for each of `places`."""
        rows = np.flatnonzero(is_chosen)
        return Forecast(self.places[rows], self.walls.take(rows), self.errors[rows], self.assumed)

    def chance_below(self, locations: pd.DataFrame, day: float) -> "pd.Series[float]":
        """Each location's chance of being below its required wall on this day. They must be in the order of `at`."""
        return pd.Series(self._chances(locations, day), self.places).reindex(locations.index)

    def band(self, share: float, days: Array) -> tuple[Array, Array]:
        """The lower and upper thickness between which a wall lies with the probability `share`.

        `days` has a day for each location. For the forecast of one location, it may have any number of days.
        """
        walls = self.walls.take(np.zeros(len(days), np.intp)) if len(self.places) == 1 else self.walls
        low, high = (walls.quantile(end, self._time(days)) for end in ((1 - share) / 2, (1 + share) / 2))
        return low / self.assumed.millimetres, high / self.assumed.millimetres

    def columns(self, locations: pd.DataFrame) -> dict[str, Array]:
        """The model's columns for the frame of all locations."""
        assumed = self.assumed
        one_day = assumed.rate_factor / YEAR  # in the model's years, as `_time` explains
        days = self.walls.steps_until(self._required(locations), assumed.alert, one_day, int(FURTHEST_YEARS * YEAR))
        figures: dict[str, Array] = {
            "model_rate": self.walls.rate * assumed.rate_factor / assumed.millimetres,
            "model_due": locations["last_read"].to_numpy()[self.places] + days,
            "probability": self._chances(locations, assumed.horizon),
            "error": self.errors / assumed.millimetres,
        }
        return _among_all(figures, self.places, len(locations))

    def _chances(self, locations: pd.DataFrame, day: float) -> Array:
        return self.walls.below(self._required(locations), self._time(np.full(len(self.places), day)))

    def _required(self, locations: pd.DataFrame) -> Array:
        return locations["required"].to_numpy()[self.places] * self.assumed.millimetres

    def _time(self, days: Array) -> Array:
        """Days as the model's years. A rate factor is applied by making the time after the last reading pass faster."""
        years = days / YEAR
        return years + (self.assumed.rate_factor - 1) * np.maximum(years - self.walls.lines.last, 0)


def fit(locations: pd.DataFrame, readings: pd.DataFrame, assumed: Assumptions) -> Forecast:
    """The model of the locations that these readings belong to."""
    places, at = np.unique(readings["at"].to_numpy(), return_inverse=True)
    own = {name: locations[name].to_numpy()[places] for name in ("circuit", "from_nominal", "nominal", "installed")}
    scale = assumed.millimetres
    circuit = pd.factorize(own["circuit"])[0]
    time = readings["day"].to_numpy() / YEAR
    wall = readings["wall"].to_numpy() * scale
    errors = thinning.reading_errors(at, time, wall, circuit, assumed.reading_error * scale)
    # Where the code rule starts from the nominal wall, the model takes that as one more reading, with a larger error.
    new = np.flatnonzero(own["from_nominal"])
    nominal = own["nominal"][new] * scale
    lines = thinning.fit_lines(
        np.append(at, new),
        np.append(time, own["installed"][new] / YEAR),
        np.append(wall, nominal),
        np.append(errors[at], NOMINAL_ERROR * nominal),
    )
    return Forecast(places, thinning.fit_walls(lines, circuit), errors, assumed)


def surprises(locations: pd.DataFrame, readings: pd.DataFrame, assumed: Assumptions) -> dict[str, Array]:
    """Compares each last reading with its forecast from the earlier ones, and gives two columns.

    `surprise` is the reading less the forecast, and `chance_of_last` is the chance of a reading as thin or thinner.
    """
    earlier = readings[np.diff(readings["at"], append=-1) == 0]
    forecast = fit(locations, earlier, assumed)
    day, wall = (locations[name].to_numpy()[forecast.places] for name in ("last_read", "thickness"))
    time, wall = day / YEAR, wall * assumed.millimetres
    figures = {
        "surprise": (wall - forecast.walls.mean(time)) / assumed.millimetres,
        "chance_of_last": forecast.walls.below(wall, time, forecast.errors),
    }
    is_judged = np.bincount(earlier["at"])[forecast.places] >= _LEAST_EARLIER
    judged = {name: column[is_judged] for name, column in figures.items()}
    return _among_all(judged, forecast.places[is_judged], len(locations))


def _among_all(figures: dict[str, Array], places: Places, locations: int) -> dict[str, Array]:
    """Spreads figures that are known at these places over all the locations, with NaN at the others."""
    columns = np.full((len(figures), locations), np.nan)
    columns[:, places] = list(figures.values())
    return dict(zip(figures, columns, strict=True))
