"""Sharing a system's reliability target among its subsystems (Miao, Kang and Chen, section 3).

A scheme gives each subsystem a share of the failures that the target allows. `calculation` has the five schemes, and
compares each allocation with the subsystem's predicted reliability, which is typed or comes from an attached
prediction. `preferences` builds the matrices that the scheme of ranked criteria needs. `moves` tries a small change of
each input, for both the what-if and the sliders. The other files have the jobs that docs/architecture.md gives them in
every method.
"""

from ...model.method import Method
from . import calculation, checks, declarations, levers, messages, results, summary, what_if

METHOD = Method(
    name="allocation",
    title="Reliability allocation",
    question="How reliable must each part of the plant be for the whole to meet its target?",
    source="Miao, Kang and Chen",
    samples=("ethylene-plant", "ethylene-plant-as-printed", "compressor-train", "reactor-section"),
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
    slots=declarations.SLOTS,
    blank_settings=declarations.BLANK_SETTINGS,
    blank_tables=declarations.BLANK_TABLES,
)
