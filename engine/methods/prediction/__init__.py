"""Reliability from little data, by a Gamma–Poisson update (Miao, Kang and Chen, section 4)."""

from ...inputs import Inputs
from ...method import Method
from . import declarations, outcome, what_if
from .evidence import read_units, unit_problems


def work(inputs: Inputs) -> float:
    redundant = (unit for unit in read_units(inputs) if unit.posterior().required < unit.posterior().count)
    return sum(0.5 if unit.is_fuzzy else 0.05 for unit in redundant)


METHOD = Method(
    name="prediction",
    title="Reliability prediction",
    question="How likely is this system to run without failing, when we have seen few failures or none?",
    source="Miao, Kang and Chen",
    settings=declarations.SETTINGS,
    tables=(declarations.UNITS,),
    value_labels=declarations.VALUE_LABELS,
    outputs=declarations.OUTPUTS | what_if.OUTPUTS,
    samples=("cracking-unit-pumps", "cooling-water-system"),
    compute=outcome.compute,
    what_if=what_if.what_if,
    check=unit_problems,
    work=work,
    blank_tables={"units": [{"name": "Unit 1"}]},
)
