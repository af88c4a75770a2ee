"""Reliability from little data, by a Gamma–Poisson update (Miao, Kang and Chen, section 4)."""

from ...model.method import Method
from . import calculation, checks, declarations, evidence, levers, messages, results, what_if

METHOD = Method(
    name="prediction",
    title="Reliability prediction",
    question="How likely is this system to run without failing, when we have seen few failures or none?",
    source="Miao, Kang and Chen",
    samples=("cracking-unit-pumps", "cooling-water-system"),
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
    work=calculation.estimated_seconds,
    before_setting=evidence.with_priors_pinned,
    blank_tables=declarations.BLANK_TABLES,
)
