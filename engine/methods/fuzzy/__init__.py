"""Inherent-safety risk of a process by fuzzy comprehensive evaluation (Liang 2016)."""

from ...model.method import Method
from ...shared.hierarchy.weights import hierarchy_work
from . import calculation, checks, declarations, levers, messages, results, what_if

METHOD = Method(
    name="fuzzy",
    title="Fuzzy process risk",
    question="How hazardous is this process in itself, before any protection is added?",
    source="Liang 2016",
    samples=("weifang-process", "weifang-process-as-printed"),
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
