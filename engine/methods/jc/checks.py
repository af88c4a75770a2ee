"""Rules across the cells of a JC case."""

from collections.abc import Iterator, Sequence

from ...maths.formula.tokens import is_name, plain
from ...model.inputs import Inputs, Record, setting_problem
from ...model.problems import Problem
from ...text.wording import number, quoted
from .age import age_problems
from .model import moment_fault, read_formulas


def problems(inputs: Inputs) -> Iterator[Problem]:
    yield from _variable_problems([record for record in inputs.tables["variables"] if record["name"]])
    yield from inputs.once(read_formulas)[1]
    yield from _correlation_problems(inputs)
    yield from _sweep_problems(inputs)
    yield from age_problems(inputs)


def _correlation_problems(inputs: Inputs) -> Iterator[Problem]:
    given: dict[frozenset[str], float] = {}
    for record in (record for record in inputs.tables["correlations"] if record.is_sound):
        if record["a"] == record["b"] and record["rho"] != 1:
            yield record.problem("b", "A variable has a correlation of 1 with itself. Name another one.")
        elif given.setdefault(frozenset((record["a"], record["b"])), record["rho"]) != record["rho"]:
            yield record.problem("rho", "This pair has another correlation in an earlier row. Keep one of them.")


def _variable_problems(variables: Sequence[Record]) -> Iterator[Problem]:
    spellings: dict[str, str] = {}
    for record in variables:
        name = record["name"]
        if not is_name(name):
            message = f"A formula cannot use {quoted(name)}. Start with a letter, and use only letters, digits and _."
            yield record.problem("name", message)
        elif spellings.setdefault(plain(name), name) != name:
            yield record.problem(
                "name", f"In a formula it is the same as {quoted(spellings[plain(name)])}. Rename one."
            )
        if not record.is_sound:
            continue
        if record["distribution"] == "constant" and record["std"]:
            yield record.problem(
                "std", f"Found {number(record['std'])} for a constant. Enter 0, or choose a distribution."
            )
        elif record["distribution"] != "constant" and record["std"] is None:
            yield record.problem("std", "This is blank. Enter a number of at least 0.")
        elif fault := moment_fault(record, record["mean"], record["std"] or 0):
            yield record.problem("mean" if record["mean"] <= 0 else "std", fault)


def _sweep_problems(inputs: Inputs) -> Iterator[Problem]:
    settings = inputs.settings
    variable = next((each for each in inputs.tables["variables"] if each["name"] == settings["sweep_variable"]), None)
    if variable is None or not variable.is_sound:
        return
    for end in ("sweep_start", "sweep_stop"):
        if settings[end] is None:
            yield setting_problem(end, "The sweep needs a number here. Enter one, or choose no variable to sweep.")
        elif fault := moment_fault(variable, settings[end], variable["std"] or 0):
            yield setting_problem(end, fault)
    if settings["sweep_start"] is not None and settings["sweep_start"] == settings["sweep_stop"]:
        yield setting_problem("sweep_stop", "It is the same as the start. Enter another value.")
