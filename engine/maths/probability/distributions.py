"""Distributions fitted to a mean and a standard deviation, each as a function of a standard normal.

The value x that belongs to a standard normal z is F⁻¹(Φ(z)). Computed in that way it loses its digits in the tails,
where design points lie, so each distribution has a form of its own. x is in the variable's unit. Parameters are
numbers, or arrays with an entry for each case of a batch.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, ClassVar, Self

import numpy as np
from scipy import special

from ..arrays import Array

_LOG_ROOT_TWO_PI = 0.5 * math.log(2 * math.pi)
_FURTHEST = 37.0  # beyond it, a tail probability is too small for a float


def varies(parameter: Any) -> bool:
    """Whether it has a value for each case of a batch."""
    return isinstance(parameter, np.ndarray) and parameter.ndim > 0


def chosen(parameter: Any, which: Any) -> Any:
    """The entries of a parameter for some cases of a batch. A parameter that all cases share is returned as it is."""
    return parameter[which] if varies(parameter) else parameter


@dataclass(frozen=True)
class Distribution(ABC):
    """It has two parameters, whose meanings are in `parameter_names`."""

    first: Any
    second: Any

    parameter_names: ClassVar[tuple[str, str]]
    needs_positive_mean: ClassVar[bool] = False
    nanoseconds: ClassVar[int] = 18  # roughly, to draw one sample by way of normal space

    @classmethod
    @abstractmethod
    def fit(cls, mean: Any, std: Any) -> Self:
        """The distribution with this mean and standard deviation, both of the variable itself."""

    @abstractmethod
    def with_slope(self, z: Array) -> tuple[Array, Any]:
        """The value x with the same cdf as the standard normal z, and dx/dz: JC's equivalent standard deviation."""

    @abstractmethod
    def to_normal(self, x: Any) -> Any:
        """The standard normal z with the same cdf as x."""

    def from_normal(self, z: Array) -> Array:
        """The value x with the same cdf as the standard normal z, in the shape of z."""
        return self.with_slope(z)[0]

    def draw(self, random: np.random.Generator, count: int) -> Array:
        return self.from_normal(random.standard_normal(count))

    def at(self, which: Any) -> Self:
        """The chosen members of a batch."""
        if not (varies(self.first) or varies(self.second)):
            return self
        return type(self)(chosen(self.first, which), chosen(self.second, which))

    def density_curve(self, including: float | None = None) -> tuple[Array, Array]:
        """Values and their density, over the bulk of the distribution and a little beyond a given value."""
        with np.errstate(all="ignore"):
            far = 0 if including is None else float(np.clip(np.nan_to_num(self.to_normal(including)), -30, 30))
            z = np.linspace(min(-3.5, far - 0.4), max(3.5, far + 0.4), 241)
            x, slope = self.with_slope(z)
            return x, np.exp(_log_density(z)) / slope


class Normal(Distribution):
    parameter_names = ("mean", "standard deviation")

    @classmethod
    def fit(cls, mean: Any, std: Any) -> Self:
        return cls(mean, std)

    def with_slope(self, z: Array) -> tuple[Array, Any]:
        return self.first + self.second * z, self.second

    def to_normal(self, x: Any) -> Any:
        return (x - self.first) / self.second


class Lognormal(Distribution):
    parameter_names = ("mean of ln x", "standard deviation of ln x")
    needs_positive_mean = True

    @classmethod
    def fit(cls, mean: Any, std: Any) -> Self:
        variance = np.log1p((std / mean) ** 2)
        return cls(np.log(mean) - variance / 2, np.sqrt(variance))

    def from_normal(self, z: Array) -> Array:
        return np.exp(self.first + self.second * z)

    def with_slope(self, z: Array) -> tuple[Array, Any]:
        x = self.from_normal(z)
        return x, x * self.second

    def to_normal(self, x: Any) -> Any:
        return (np.log(x) - self.first) / self.second


class Uniform(Distribution):
    parameter_names = ("lowest", "highest")
    nanoseconds = 35

    @classmethod
    def fit(cls, mean: Any, std: Any) -> Self:
        return cls(mean - math.sqrt(3) * std, mean + math.sqrt(3) * std)

    def from_normal(self, z: Array) -> Array:
        return self.first + (self.second - self.first) * special.ndtr(z)

    def with_slope(self, z: Array) -> tuple[Array, Any]:
        return self.from_normal(z), (self.second - self.first) * np.exp(_log_density(z))

    def to_normal(self, x: Any) -> Any:
        return special.ndtri((x - self.first) / (self.second - self.first))

    def draw(self, random: np.random.Generator, count: int) -> Array:
        return random.uniform(self.first, self.second, count)


class _OfExponential(Distribution):
    """A smooth function of y = ln E, where E is a standard exponential. Both tails stay exact in this form."""

    nanoseconds = 55
    direction: ClassVar[int] = 1  # −1 where the value falls as E rises

    @abstractmethod
    def of_log(self, y: Array) -> Array:
        """The value x at y."""

    @abstractmethod
    def rate(self, x: Array, y: Array) -> Any:
        """|dx/dy|"""

    @abstractmethod
    def exponential(self, x: Any) -> Any:
        """The E at which the value is x."""

    def from_normal(self, z: Array) -> Array:
        return self.of_log(self._logs(z)[0])

    def with_slope(self, z: Array) -> tuple[Array, Any]:
        y, log_survival = self._logs(z)
        x = self.of_log(y)
        return x, self.rate(x, y) * np.exp(_log_density(z) - log_survival - y)

    def to_normal(self, x: Any) -> Any:
        return -self.direction * special.ndtri_exp(-self.exponential(x))

    def draw(self, random: np.random.Generator, count: int) -> Array:
        return self.of_log(np.log(random.standard_exponential(count)))

    def _logs(self, z: Array) -> tuple[Array, Array]:
        """y = ln E at the standard normal z, and the logarithm of the probability beyond that E, which is −E."""
        beyond = z if self.direction < 0 else -z
        log_survival = special.log_ndtr(beyond)
        y = np.log(-log_survival)
        far = beyond > _FURTHEST  # there E underflows, and equals the opposite tail probability
        if np.count_nonzero(far):
            y = np.where(far, special.log_ndtr(-beyond), y)
        return y, log_survival


class GumbelMin(_OfExponential):
    parameter_names = ("location", "scale")

    @classmethod
    def fit(cls, mean: Any, std: Any) -> Self:
        scale = std * math.sqrt(6) / math.pi
        return cls(mean + cls.direction * np.euler_gamma * scale, scale)

    def of_log(self, y: Array) -> Array:
        return self.first + self.direction * self.second * y

    def rate(self, x: Array, y: Array) -> Any:
        return self.second

    def exponential(self, x: Any) -> Any:
        return np.exp(self.direction * (x - self.first) / self.second)


class Gumbel(GumbelMin):
    direction = -1


class Weibull(_OfExponential):
    parameter_names = ("shape", "scale")
    needs_positive_mean = True

    @classmethod
    def fit(cls, mean: Any, std: Any) -> Self:
        # Newton on s = 1/shape, in logarithms, where ln(1 + cov²) = ln Γ(1 + 2s) − 2 ln Γ(1 + s) is nearly a line.
        wanted = np.log1p((std / mean) ** 2)
        small = np.sqrt(6 * wanted) / math.pi  # exact as the spread vanishes, where the gammas lose their digits
        s = np.maximum(small, 1e-5)
        for _ in range(8):
            spread = special.gammaln(1 + 2 * s) - 2 * special.gammaln(1 + s)
            slope = 2 * s * (special.digamma(1 + 2 * s) - special.digamma(1 + s)) / spread
            s = np.maximum(s * (wanted / spread) ** (1 / slope), 1e-6)
        s = np.where(small < 1e-5, small, s)[()]
        return cls(1 / s, mean / special.gamma(1 + s))

    def of_log(self, y: Array) -> Array:
        return self.second * np.exp(y / self.first)

    def rate(self, x: Array, y: Array) -> Any:
        return x / self.first

    def exponential(self, x: Any) -> Any:
        return (x / self.second) ** self.first


class Exponential(_OfExponential):
    parameter_names = ("shift", "scale")

    @classmethod
    def fit(cls, mean: Any, std: Any) -> Self:
        return cls(mean - std, std)

    def of_log(self, y: Array) -> Array:
        return self.first + self.second * np.exp(y)

    def rate(self, x: Array, y: Array) -> Any:
        return self.second * np.exp(y)

    def exponential(self, x: Any) -> Any:
        return (x - self.first) / self.second

    def draw(self, random: np.random.Generator, count: int) -> Array:
        return self.first + self.second * random.standard_exponential(count)


class Gamma(Distribution):
    nanoseconds = 55
    parameter_names = ("shape", "scale")
    needs_positive_mean = True

    @classmethod
    def fit(cls, mean: Any, std: Any) -> Self:
        return cls((mean / std) ** 2, std**2 / mean)

    def quantile(self, z: Array) -> Array:
        """Exact, where `from_normal` is within about a millionth."""
        return self.second * _gamma_quantile(self.first, z)

    def from_normal(self, z: Array) -> Array:
        """Many points are interpolated in a table, since the exact quantile is slow."""
        if np.ndim(self.first) or z.size < 200:
            return self.quantile(z)
        table = _gamma_log_quantiles(float(self.first))
        place = (np.clip(np.nan_to_num(z), -_FURTHEST, _FURTHEST) + _FURTHEST) * ((len(table) - 2) / (2 * _FURTHEST))
        below = place.astype(np.intp)
        return self.second * np.exp(table[below] + (table[below + 1] - table[below]) * (place - below))

    def with_slope(self, z: Array) -> tuple[Array, Any]:
        unit, shape = _gamma_quantile(self.first, z), self.first
        log_density = special.xlogy(shape - 1, unit) - unit - special.gammaln(shape)
        return self.second * unit, self.second * np.exp(_log_density(z) - log_density)

    def to_normal(self, x: Any) -> Any:
        below, above = (tail(self.first, x / self.second) for tail in (special.gammainc, special.gammaincc))
        return np.where(below < 0.5, special.ndtri(below), -special.ndtri(above))

    def draw(self, random: np.random.Generator, count: int) -> Array:
        return random.gamma(self.first, self.second, count)


DISTRIBUTIONS: dict[str, type[Distribution]] = {
    "normal": Normal,
    "lognormal": Lognormal,
    "gumbel": Gumbel,
    "gumbel_min": GumbelMin,
    "weibull": Weibull,
    "uniform": Uniform,
    "exponential": Exponential,
    "gamma": Gamma,
}


def _log_density(z: Array) -> Array:
    return -0.5 * z * z - _LOG_ROOT_TWO_PI


def _gamma_quantile(shape: Any, z: Array) -> Array:
    tail, shapes = np.broadcast_arrays(special.ndtr(-np.minimum(np.abs(z), _FURTHEST)), shape)
    upper, quantile = np.broadcast_to(z > 0, tail.shape), np.empty(tail.shape)
    quantile[upper] = special.gammainccinv(shapes[upper], tail[upper])
    quantile[~upper] = special.gammaincinv(shapes[~upper], tail[~upper])
    return quantile


@lru_cache(maxsize=256)
def _gamma_log_quantiles(shape: float) -> Array:
    """An even table with one spare entry, since the exact inverse is too slow for millions of samples."""
    from scipy.interpolate import CubicSpline

    z = np.sinh(np.linspace(-1, 1, 801) * np.arcsinh(_FURTHEST))
    spline = CubicSpline(z, np.log(np.clip(np.nan_to_num(_gamma_quantile(shape, z)), 1e-300, 1e300)))
    return spline(np.append(np.linspace(-_FURTHEST, _FURTHEST, 20_001), _FURTHEST))
