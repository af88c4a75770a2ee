"""The model of `maths.thinning`, applied to a plant's locations in their own unit and dates."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...maths import thinning
from ...maths.arrays import Array, Mask
from ...maths.thinning import Places, Walls
from ...shared.days import YEAR
from .assumptions import Assumptions

NOMINAL_ERROR = 0.06  # as a share of the nominal wall
FURTHEST_YEARS = 50
_LEAST_EARLIER = 2  # readings, for the last one to be judged against them


@dataclass(frozen=True)
class Forecast:
    places: Places  # of the locations in the model, ascending
    walls: Walls
    errors: Array  # of one reading, in millimetres
    assumed: Assumptions

    def of(self, at: int) -> "Forecast | None":
        is_chosen = self.places == at
        return self.only(is_chosen) if is_chosen.any() else None

    def only(self, is_chosen: Mask) -> "Forecast":
        """The forecast of some of its locations. `is_chosen` has an entry for each of `places`."""
        rows = np.flatnonzero(is_chosen)
        return Forecast(self.places[rows], self.walls.take(rows), self.errors[rows], self.assumed)

    def chance_below(self, locations: pd.DataFrame, day: float) -> "pd.Series[float]":
        return pd.Series(self._chances(locations, day), self.places).reindex(locations.index)

    def band(self, share: float, days: Array) -> tuple[Array, Array]:
        """Within which a wall lies with this probability: each location on its day, or the only one on every day."""
        walls = self.walls.take(np.zeros(len(days), np.intp)) if len(self.places) == 1 else self.walls
        low, high = (walls.quantile(end, self._time(days)) for end in ((1 - share) / 2, (1 + share) / 2))
        return low / self.assumed.millimetres, high / self.assumed.millimetres

    def columns(self, locations: pd.DataFrame) -> dict[str, Array]:
        assumed, most = self.assumed, int(FURTHEST_YEARS * YEAR)
        days = self.walls.steps_until(self._required(locations), assumed.alert, assumed.rate_factor / YEAR, most)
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
        """Faster corrosion is time that passes faster, from the last reading on."""
        years = days / YEAR
        return years + (self.assumed.rate_factor - 1) * np.maximum(years - self.walls.lines.last, 0)


def fit(locations: pd.DataFrame, readings: pd.DataFrame, assumed: Assumptions) -> Forecast:
    """The model of the locations that these readings belong to."""
    places, at = np.unique(readings["at"].to_numpy(), return_inverse=True)
    own = {name: locations[name].to_numpy()[places] for name in ("circuit", "from_nominal", "nominal", "installed")}
    scale = assumed.millimetres
    circuit = pd.factorize(own["circuit"])[0]
    time, wall = readings["day"].to_numpy() / YEAR, readings["wall"].to_numpy() * scale
    errors = thinning.reading_errors(at, time, wall, circuit, assumed.reading_error * scale)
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
    """Each last reading against its forecast from the earlier ones: its `surprise`, and the chance of one so thin."""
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
    """NaN at the other places."""
    columns = np.full((len(figures), locations), np.nan)
    columns[:, places] = list(figures.values())
    return dict(zip(figures, columns, strict=True))
