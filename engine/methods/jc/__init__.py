"""Failure probability from a limit state by the JC method (Shi, Luo, Chen, Duo and Wu 2011)."""

from ...model.method import Method
from . import calculation, checks, declarations, levers, messages, renaming, results, what_if, work

METHOD = Method(
    name="jc",
    title="JC failure probability",
    question="How likely is this vessel or pipe to fail under its loads, and by when must it be inspected?",
    source="Shi, Luo, Chen, Duo and Wu 2011",
    samples=("lpg-tank", "corroding-wall", "two-mechanism-vessel", "pipe-modified-b31g", "pipe-dnv-rp-f101"),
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
    what_if=what_if.what_if,
    levers=levers.levers,
    work=work.estimated_seconds,
    preview=calculation.preview,
    after_renaming=renaming.with_formulas_renamed,
    blank_tables=declarations.BLANK_TABLES,
)
