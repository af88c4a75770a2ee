"""From the tables to a system of limit states, and the rules that the tables must keep for it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...maths.arrays import Array
from ...maths.formula.parser import parse
from ...maths.formula.tape import Tape
from ...maths.formula.tokens import FormulaError
from ...maths.probability.distributions import DISTRIBUTIONS
from ...maths.probability.nataf import CorrelationError, correlation_root
from ...maths.probability.space import LimitState, Space
from ...maths.simulation.system import System
from ...model.inputs import Inputs, Record, setting_problem
from ...model.problems import InputError, Problem
from ...text.wording import number
from .declarations import DISTRIBUTION, LARGEST

# Other means or standard deviations for a batch of cases, by variable and column.
Changes = Mapping[tuple[str, str], Array]

_NARROWEST, _WIDEST = 1e-10, 30  # a standard deviation over its mean
_MAX_CORRELATION_CELLS = 20_000_000


@dataclass(frozen=True)
class Model:
    """The formulas, and the variables that they use. A formula's inputs are the random ones, and then the constants.

    Each kind is sorted by name, so that the order of the rows changes no sample.
    """

    random: Sequence[Record]
    constants: Sequence[Record]
    tapes: Sequence[Tape]
    correlations: Sequence[Record]

    def system(self, changes: Changes | None = None) -> System:
        """The case as it stands, or with `changes` a batch of cases."""
        return System(joint_space(self.random, self.constants, self.correlations, changes or {}), self.tapes)

    def system_at(self, variable: str, column: str, value: float) -> System:
        """One case, with the mean or the standard deviation of one variable changed."""
        batch = self.system({(variable, column): np.array([value], dtype=float)})
        return replace(batch, space=batch.space.at(0))

    def uses(self, variable: Record) -> bool:
        return any(each is variable for each in (*self.random, *self.constants))

    def covariance(self) -> Array:
        matrix = np.eye(len(self.random))
        for (first, second), record in _pairs(self.random, self.correlations).items():
            matrix[first, second] = matrix[second, first] = record["rho"]
        stds = np.array([record["std"] for record in self.random])
        return matrix * np.outer(stds, stds)


def limit_states(system: System) -> list[LimitState]:
    return [LimitState(system.space, tape) for tape in system.tapes]


def is_random(variable: Record) -> bool:
    return variable["distribution"] != "constant" and bool(variable["std"])


def read_formulas(inputs: Inputs) -> tuple[list[Tape], list[Problem]]:
    names = [record["name"] for record in inputs.tables["variables"] if record["name"]]
    tapes, problems = [], []
    for record in inputs.tables["mechanisms"] if names else ():
        try:
            tapes.append(parse(record["formula"] or "0", names))
        except FormulaError as error:
            problems.append(record.problem("formula", str(error)))
    return tapes, problems


def build_model(inputs: Inputs) -> Model:
    variables = inputs.tables["variables"]
    tapes, _ = inputs.once(read_formulas)
    used = sorted(
        set().union(*(tape.inputs_used() for tape in tapes)),
        key=lambda at: (not is_random(variables[at]), variables[at]["name"]),
    )
    positions = [used.index(at) if at in used else -1 for at in range(len(variables))]
    random = [variables[at] for at in used if is_random(variables[at])]
    means = [variables[at]["mean"] for at in used]
    with np.errstate(all="ignore"):
        bound = [tape.bound_to(positions).with_growth_laws(list(np.array(means)), len(random)) for tape in tapes]
    return Model(random, [variables[at] for at in used[len(random) :]], bound, inputs.tables["correlations"])


def joint_space(
    random: Sequence[Record], constants: Sequence[Record], correlations: Sequence[Record], changes: Changes
) -> Space:
    """The joint distribution of the variables. Raises InputError where the correlations are impossible."""

    def figure(variable: Record, column: str) -> Any:
        return changes.get((variable["name"], column), np.float64(variable[column]))

    means = [figure(each, "mean") for each in random]
    marginals = [DISTRIBUTIONS[each["distribution"]].fit(figure(each, "mean"), figure(each, "std")) for each in random]
    pairs = _pairs(random, correlations)
    names = {each["name"] for each in random}
    batch = max((len(values) for (name, _), values in changes.items() if name in names), default=1)
    if batch * (len(random) ** 2 + 50 * len(pairs)) > _MAX_CORRELATION_CELLS and pairs:
        raise InputError(
            setting_problem("sweep_points", "That is too many for so many correlated variables. Use fewer.")
        )
    try:
        root = correlation_root(marginals, {pair: record["rho"] for pair, record in pairs.items()})
    except CorrelationError as error:
        where = " at some of the swept values" if changes else ""
        if error.pair is None:
            message = (
                f"No joint distribution has all these correlations{where}: they contradict one another. Weaken some."
            )
            raise InputError(Problem(message, "correlations", column="rho")) from None
        record = pairs[error.pair]
        allowed = f"Enter one from {np.ceil(error.lowest * 1e3) / 1e3:g} to {np.floor(error.highest * 1e3) / 1e3:g}."
        message = f"These two distributions cannot have a correlation of {record['rho']:g}{where}. {allowed}"
        raise InputError(record.problem("rho", message)) from None
    return Space(marginals, means, [figure(each, "mean") for each in constants], root)


def moment_fault(variable: Record, mean: float, std: float) -> str | None:
    """Why the variable's distribution cannot have this mean and standard deviation, if it cannot."""
    if max(abs(mean), std) > LARGEST or 0 < std < 1 / LARGEST:
        return "The figures are too large or too small to compute with. Use other units."
    if not is_random(variable):
        return None
    if std < _NARROWEST * abs(mean):
        return "The standard deviation is too small beside the mean to be resolved. Enter 0, for a constant."
    if DISTRIBUTIONS[variable["distribution"]].needs_positive_mean:
        kind = DISTRIBUTION.choices[variable["distribution"]]
        if mean <= 0:
            return f"Found a mean of {number(mean)}. A {kind} variable needs a mean above 0."
        if std > _WIDEST * mean:
            return f"The standard deviation of a {kind} variable may be up to {_WIDEST} times its mean. Check both."
    return None


def _pairs(random: Sequence[Record], correlations: Sequence[Record]) -> dict[tuple[int, int], Record]:
    """The correlation rows between these variables, by the positions of the two, the lower first."""
    rows = {variable["name"]: row for row, variable in enumerate(random)}
    pairs = {}
    for record in correlations:
        first, second = rows.get(record["a"]), rows.get(record["b"])
        if first is not None and second is not None and first != second:
            pairs[min(first, second), max(first, second)] = record
    return pairs
