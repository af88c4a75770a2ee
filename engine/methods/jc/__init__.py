"""Failure probability from a limit state by the JC method (Shi, Luo, Chen, Duo and Wu 2011).

`model` turns the tables into the distributions and formulas that `engine.maths` works on. `calculation` finds the
design points, checks them by simulation, and returns an `Analysis`. It draws on `age` for the frequency at the present
age, on `sweep` and `crossing` for the inspection date, and on `doubts` for formulas that mislead. `what_if` and
`targets` find the value of an input that gives the target β. Whatever varies one input does so through `varied_input`.

`later` follows the frequency through the years to come, for a register. `results` gives the values and tables.
`messages` gives the words, with `estimate_messages` and `sweep_messages`, and `naming` calls each variable by its
label. `work` estimates the running time, and `renaming` carries a variable's new name into the formulas.
`declarations`, `checks`, `levers`, `summary` and `product` have the same jobs as in every method.
"""

from ...model.method import Method
from . import calculation, checks, declarations, levers, messages, product, renaming, results, summary, what_if, work

_STANDARD_LIMIT_STATES = (
    "thinning-burst",
    "required-wall",
    "pipe-modified-b31g",
    "pipe-dnv-rp-f101",
    "strength-against-load",
)

METHOD = Method(
    name="jc",
    title="JC failure probability",
    question="How likely is this vessel or pipe to fail under its loads, and by when must it be inspected?",
    source="Shi, Luo, Chen, Duo and Wu 2011",
    samples=("lpg-tank", "corroding-wall", "two-mechanism-vessel", *_STANDARD_LIMIT_STATES),
    starting_points=_STANDARD_LIMIT_STATES,
    settings=declarations.SETTINGS,
    tables=declarations.TABLES,
    value_labels=declarations.VALUE_LABELS,
    outputs=declarations.OUTPUTS | what_if.OUTPUTS,
    notice_codes=declarations.NOTICE_CODES,
    check=checks.problems,
    calculate=calculation.calculate,
    result_values=results.values,
    result_tables=results.tables,
    verdict=messages.verdict,
    headlines=messages.headlines,
    notices=messages.notices,
    summary=summary.gist,
    what_if=what_if.what_if,
    levers=levers.levers,
    work=work.estimated_seconds,
    preview=calculation.preview,
    after_renaming=renaming.with_formulas_renamed,
    blank_tables=declarations.BLANK_TABLES,
    product=product.product,
)
