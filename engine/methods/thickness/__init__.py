"""From wall readings to an inspection plan: the code rule, a model beside it, flags and the damage factor."""

from ...model.method import Method
from . import calculation, checks, declarations, levers, messages, results, what_if

METHOD = Method(
    name="thickness",
    title="Wall thickness",
    question="From our thickness readings, which locations are too thin, overdue or due next?",
    source="The rule of API 510, 570 and 653 and the damage factor of API RP 581, from secondary sources; own model",
    samples=("monomer-unit-walls", "one-line-by-hand"),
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
)
