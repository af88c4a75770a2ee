"""The loss of a train, and what each unit, tank, option and doubtful rate does to it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import numpy as np
from scipy.special import gammaincinv

from ...maths.flow_line import estimates
from ...maths.flow_line.estimates import Estimate, Progress, Run
from ...maths.flow_line.train import Train
from ...model.inputs import Inputs
from ...model.method import Context
from ...model.problems import InputError
from ...shared.attached import evaluate_attached
from ...shared.unit_rows import JEFFREYS_FAILURES
from .changes import UnitChange, changed_train
from .declarations import SLOTS
from .options import Option, read_options
from .plant import Plant, Unit, read_plant

FEW_FAILURES = 20
MORE_STORAGE = 24  # hours
_RATE_ENDS = 0.05, 0.95
_MOST_DOUBTED = 8  # Of the rates that rest on few failures, only the weightiest are moved.


class Trial(NamedTuple):
    option: Option
    gain: Estimate

    @property
    def is_useful(self) -> bool:
        return self.gain.is_told and self.gain.value > 0


class RateRange(NamedTuple):
    """The train's loss with one rate at each end of its credible interval. The `units` all have that rate."""

    units: Sequence[Unit]
    least: float
    most: float


@dataclass(frozen=True)
class Production:
    """Losses and gains are shares of the nameplate. `plant` turns them into tonnes and money."""

    plant: Plant
    run: Run
    unit_gains: Sequence[tuple[Unit, Estimate]]  # if each never failed, the largest first
    tank_gains: Mapping[int, Estimate]  # of `MORE_STORAGE` in each tank, by the place of its section
    options: Sequence[Trial]  # the best buy first
    rate_ranges: Sequence[RateRange]  # the one that could raise the loss most first

    @property
    def loss(self) -> float:
        return self.run.loss.value

    @property
    def bad_year(self) -> float | None:
        """The loss that one year in ten exceeds. None where too few years could be simulated."""
        losses = self.run.yearly_losses
        return float(np.quantile(losses, 0.9)) if len(losses) >= estimates.FEWEST_FOR_SPREAD else None

    @property
    def bad_year_error(self) -> float:
        """Its standard error, from how far the share of years that exceed it could be out."""
        if self.bad_year is None:
            return 0.0
        reach = 2 * math.sqrt(0.9 * 0.1 / len(self.run.yearly_losses))
        return float(np.ptp(np.quantile(self.run.yearly_losses, [0.9 - reach, 0.9 + reach]))) / 4

    @property
    def costliest(self) -> tuple[Unit, Estimate] | None:
        """None where the largest gain is too small to tell, or one that is too small to tell could be larger."""
        unit, gain = self.unit_gains[0]
        doubts = (each.value + 2 * (each.error or 0) for _, each in self.unit_gains if not each.is_told)
        return (unit, gain) if gain.value > max(doubts, default=0) else None

    @property
    def costliest_units(self) -> list[Unit]:
        """The costliest unit, with any whose gain cannot be told from its gain."""
        first = self.costliest
        return [unit for unit, gain in self.unit_gains if first and gain.is_told and gain.is_like(first[1])]

    @property
    def best_buy(self) -> Trial | None:
        return next((trial for trial in self.options if trial.is_useful), None)

    @property
    def best_buys(self) -> list[Trial]:
        """The best buy, with any option that sampling cannot tell from it."""
        best = self.best_buy
        return [trial for trial in self.options if best and trial.is_useful and _is_as_good(trial, best)]

    def payback_years(self, trial: Trial) -> float | None:
        money = self.plant.money(trial.gain.value)
        years = trial.option.cost / money if trial.is_useful and money and trial.option.cost is not None else math.inf
        return years if math.isfinite(years) else None

    @property
    def tank_places(self) -> list[int]:
        """The sections that could have a tank after them: those with one, the weightiest first, and then the rest.

        Of the rest, those nearest to the costliest unit come first.
        """
        beside = self.unit_gains[0][0].row.section - 0.25
        empty = (at for at in range(len(self.plant.sections) - 1) if at not in self.tank_gains)
        with_tank = sorted(self.tank_gains, key=lambda at: -self.tank_gains[at].value)
        return [*with_tank, *sorted(empty, key=lambda at: abs(at - beside))]

    def losses_of(self, variants: Sequence[Train], progress: Progress = lambda done: None) -> list[float]:
        """Raises TooBusyError where a variant cannot be simulated."""
        return [self.loss - gain.value for gain in estimates.gains(self.run, variants, progress)]


def calculate(inputs: Inputs, context: Context) -> Production:
    plant = read_plant(inputs, evaluate_attached(SLOTS, inputs, context))
    train, options, doubted = plant.train, read_options(plant), _doubted_rates(plant)
    tanks = [at for at, hours in enumerate(train.tanks) if hours]
    units = sorted(plant.units, key=lambda unit: (unit.row.section, unit.name))
    variants = [
        *(train.without(unit.row) for unit in units),
        *(train.with_tank(at, train.tanks[at] + MORE_STORAGE) for at in tanks),
        *(changed_train(train, option.changes) for option in options),
        *(_with_rate_at(train, sharing, end) for sharing in doubted for end in _RATE_ENDS),
    ]
    with _refusing_busy_rows(plant):
        run = estimates.run(train, plant.year_hours, inputs.settings["seed"], lambda done: context.progress(done / 2))
        gains = iter(estimates.gains(run, variants, lambda done: context.progress((1 + done) / 2)))
    # A unit that never fails cannot lower the production, so an estimate below 0 is noise.
    of_units = [gain._replace(value=max(gain.value, 0)) for gain in islice(gains, len(units))]
    of_tanks = dict(zip(tanks, gains, strict=False))
    trials = [Trial(option, next(gains)) for option in options]
    loss = run.loss.value
    ranges = [
        RateRange(each, min(loss - next(gains).value, loss), max(loss - next(gains).value, loss)) for each in doubted
    ]
    return Production(
        plant,
        run,
        sorted(zip(units, of_units, strict=True), key=lambda pair: -pair[1].value),
        of_tanks,
        sorted(trials, key=_place_in_ranking),
        sorted(ranges, key=lambda each: -each.most),
    )


def estimated_seconds(inputs: Inputs) -> float:
    """The rates may lie in an attached case, so this assumes that each simulation runs to its limit."""
    units, sections, options = (inputs.tables[name] for name in ("units", "sections", "options"))
    variants = len(units) + len(sections) + len(options) + 2 * _MOST_DOUBTED
    shares = sum((unit["required"] or unit["count"]) if unit["partial"] else 1 for unit in units)
    exact = variants * (2e-4 + 5e-6 * len(units) + 2e-7 * shares) + 2e-6 * sum(unit["count"] for unit in units)
    tanks = sum(bool(record["buffer_hours"]) for record in (*sections, *options))
    return 1 + exact + (3 + exact + min(variants * (0.02 + 0.003 * tanks), 15) if tanks else 0)


@contextmanager
def _refusing_busy_rows(plant: Plant) -> Iterator[None]:
    try:
        yield
    except estimates.TooBusyError as error:
        unit = next(unit for unit in plant.units if unit.name == error.row.name)
        message = (
            "The train's units fail too often for even one year to be simulated, and this row most of all. Check that "
            "its MTBF is in hours, here and in the options. With no tank the loss needs no simulation."
        )
        raise InputError(unit.record.problem("mtbf", message)) from None


def _place_in_ranking(trial: Trial) -> tuple[bool, float, float]:
    """Useful options come first: the least cost for a tonne, and then those with no cost given, by their gain."""
    cost, gain = trial.option.cost, trial.gain.value
    return not trial.is_useful, cost / gain if trial.is_useful and cost is not None else math.inf, -gain


def _is_as_good(trial: Trial, best: Trial) -> bool:
    cost, least = trial.option.cost, best.option.cost
    if not (cost and least):
        return cost == least and trial.gain.is_like(best.gain)
    return Estimate(trial.gain.value * least / cost, (trial.gain.error or 0) * least / cost).is_like(best.gain)


def _doubted_rates(plant: Plant) -> list[list[Unit]]:
    """The units whose rates rest on few failures. Those that follow one group have one rate, and so move together."""
    sharing: dict[tuple[str, str], list[Unit]] = {}
    for unit in sorted(plant.units, key=lambda unit: unit.name):
        if unit.failures is not None and unit.failures < FEW_FAILURES:
            sharing.setdefault((unit.record["case"] or "", unit.group or unit.name), []).append(unit)
    by_weight = sorted(
        sharing.values(), key=lambda each: -_with_rate_at(plant.train, each, _RATE_ENDS[1]).loss_without_tanks
    )
    return by_weight[:_MOST_DOUBTED]


def _with_rate_at(train: Train, units: Sequence[Unit], quantile: float) -> Train:
    """The rate has a Gamma distribution, whose mean is the rate that is used."""
    shape = (units[0].failures or 0) + JEFFREYS_FAILURES
    factor = float(gammaincinv(shape, quantile)) / shape
    return changed_train(train, (UnitChange(unit, {"mtbf": unit.row.mtbf / factor}) for unit in units))
