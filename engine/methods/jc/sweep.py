"""β while inputs vary, and the place where it meets a target."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...maths.arrays import Array
from ...maths.design_points.batch import batch_betas, series_beta
from ...maths.simulation.system import Runner
from ...model.inputs import Inputs, Record
from ...model.result import Notice
from ...text.wording import count, number
from .model import Changes, Model, limit_states
from .second_opinion import Checker

_YEAR_UNITS = ("year", "years", "yr", "yrs", "y", "年")
_REFINEMENTS, _REFINING_POINTS = 4, 9

Progress = Callable[[float], None]


@dataclass(frozen=True)
class Sweep:
    variable: Record
    values: Array
    betas: Array
    target: float | None
    crossing: float | None  # by JC
    # Set where simulation finds the target broken at a value that JC passes.
    is_refuted: bool = False
    simulated_crossing: float | None = None

    @property
    def best_crossing(self) -> float | None:
        return self.simulated_crossing if self.is_refuted else self.crossing

    @property
    def is_in_years(self) -> bool:
        return is_in_years(self.variable)

    @property
    def starts_safe(self) -> bool:
        return self.target is not None and bool(self.betas[0] >= self.target)

    def place(self, value: float, digits: int = 4) -> str:
        if self.is_in_years:
            # Rounded down, since it may set an inspection date.
            return f"in year {np.floor(value * 10 + 1e-6) / 10:g}" if value >= 1 else f"in year {number(value, 2)}"
        return f"at {self.variable['name']} = {number(value, digits)} {self.variable['unit'] or ''}".strip()

    @property
    def sentence(self) -> str:
        if self.target is None:
            return ""
        target, known = number(self.target), self.betas[~np.isnan(self.betas)]
        if self.best_crossing is not None:
            moves = f"{'falls' if self.starts_safe else 'rises'} to {target} {self.place(self.best_crossing)}"
            return f"By simulation, β {moves}; JC is too hopeful there." if self.is_refuted else f"β {moves}."
        if self.is_refuted:
            return f"By simulation, β is below the target of {target} even at the safe end of the sweep."
        if len(known) < len(self.betas):
            return f"Where β meets the target of {target} could not be found."
        return f"β stays {'above' if self.starts_safe else 'below'} the target of {target} over the whole sweep."


def is_in_years(variable: Record) -> bool:
    unit, name = variable["unit"], variable["name"]
    return unit.casefold() in _YEAR_UNITS if unit else name.casefold() in ("year", "years", "年")


def betas_with(model: Model, changes: Changes, progress: Progress) -> Array:
    size = len(next(iter(changes.values())))
    return series_beta(np.array([batch_betas(state, size, progress) for state in limit_states(model.system(changes))]))


def first_crossing(values: Array, betas: Array, target: float, solve: Callable[[Array], Array]) -> float | None:
    """The first value at which β passes the target. None where it never does, or is unknown before it does."""
    for refinements in range(_REFINEMENTS, -1, -1):
        if betas[0] == target:
            return float(values[0])
        ended = np.isnan(betas) | (betas == target) | ((betas > target) != (betas[0] > target))
        at = int(ended.argmax())
        if not ended[at] or np.isnan(betas[at]):
            return None
        values, betas = values[at - 1 : at + 1], betas[at - 1 : at + 1]
        if not refinements or abs(betas[1] - betas[0]) < 2e-3:
            break
        values = np.linspace(values[0], values[1], _REFINING_POINTS)
        betas = np.concatenate([betas[:1], solve(values[1:-1]), betas[1:]])
    if not abs(betas[1] - betas[0]) < 0.1:  # a jump, so take its safe side
        return float(values[betas.argmax()])
    return float(values[0] + (values[1] - values[0]) * (target - betas[0]) / (betas[1] - betas[0]))


def run_sweep(model: Model, inputs: Inputs, progress: Progress) -> Sweep | None:
    settings = inputs.settings
    if (name := settings["sweep_variable"]) is None:
        return None

    def solve(means: Array) -> Array:
        return betas_with(model, {(name, "mean"): means}, progress)

    values = np.linspace(settings["sweep_start"], settings["sweep_stop"], settings["sweep_points"])
    betas, target = solve(values), settings["target_beta"]
    crossing = None if target is None else first_crossing(values, betas, target, solve)
    return Sweep(
        next(each for each in inputs.tables["variables"] if each["name"] == name), values, betas, target, crossing
    )


def checked(sweep: Sweep, model: Model, runner: Runner) -> Sweep:
    """Simulate at the crossing, or else at the worst point that JC passes."""
    if sweep.target is None or not (passes := sweep.betas >= sweep.target).any():
        return sweep
    worst = int(np.where(passes, np.minimum(sweep.betas, 1e300), np.inf).argmin())
    value = sweep.values[worst] if sweep.crossing is None else sweep.crossing
    checker = Checker(model, sweep.variable["name"], "mean", runner)
    if (beta := checker.worse_beta(value, sweep.target)) is None:
        return sweep
    safe = sweep.values[0] if sweep.starts_safe and worst else sweep.values[np.nanargmax(sweep.betas)]
    return replace(sweep, is_refuted=True, simulated_crossing=checker.crossing(safe, value, beta, sweep.target))


def sweep_notices(sweep: Sweep) -> Iterator[Notice]:
    if sweep.is_refuted:
        claim = (
            "passes the whole sweep" if sweep.crossing is None else f"meets the target {sweep.place(sweep.crossing)}"
        )
        yield Notice("warning", "crossing_inaccurate", f"Do not rely on JC's curve, which {claim}. {sweep.sentence}")
        return
    if gaps := int(np.isnan(sweep.betas).sum()):
        message = f"JC found no design point at {count(gaps, 'point')} of the sweep, so the curve has gaps."
        yield Notice("warning", "sweep_incomplete", message)
    if sweep.target is not None and sweep.betas[0] < sweep.target and sweep.crossing is None:
        yield Notice(
            "warning", "below_target", f"β is below the target already at the start of the sweep. {sweep.sentence}"
        )
    elif sweep.target is not None and sweep.crossing is None:
        yield Notice("info", "no_crossing", f"{sweep.sentence} Widen the range to find a crossing.")
