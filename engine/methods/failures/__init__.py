"""Failure history: from a log of work orders, or a list of lives, to failure rates and the effect of age.

`kinds` says what each order type counts as, and `log` turns the work orders into each tag's failures, hours and lives.
`calculation` adds those up for each group and for the whole, and fits a Weibull to each group's lives. `groups` holds
the rules for what may then be claimed, such as wear-out. `messages` words the verdict, with the notices in
`log_notices` and `group_notices` and shared wording in `phrases`. `sending` turns a record into a row of a prediction.
The other files have the jobs that docs/architecture.md gives them in every method.
"""

from ...model.method import Method
from . import calculation, checks, declarations, levers, messages, product, results, summary, what_if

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
    summary=summary.gist,
    what_if=what_if.what_if,
    levers=levers.levers,
    work=calculation.estimated_seconds,
    product=product.product,
)
