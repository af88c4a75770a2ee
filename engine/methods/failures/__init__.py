"""From a log of work orders, or a list of lives, to failure rates."""

from ...model.method import Method
from . import calculation, checks, declarations, levers, messages, results, what_if

METHOD = Method(
    name="failures",
    title="Failure history",
    question="Which equipment fails most, how often, and does it pay to replace it early?",
    source="The standard analysis of failure counts and life data",
    samples=("pump-fleet", "nist-twenty-units"),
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
