"""Correction of a generic leak frequency by multi-layer grey evaluation (Zhang, Yang, Zhu and Zhang)."""

from ...model.method import Method
from ...shared.hierarchy.weights import hierarchy_work
from . import calculation, checks, declarations, levers, messages, results, what_if

METHOD = Method(
    name="grey",
    title="Grey correction",
    question="Will this equipment leak more or less often than the industry average, given how the site is run?",
    source="Zhang, Yang, Zhu and Zhang",
    samples=("vinyl-chloride-tank", "vinyl-chloride-tank-as-printed", "own-plant-survey"),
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
    work=hierarchy_work,
    blank_tables=declarations.BLANK_TABLES,
)
