"""Reliability from little data, by a Gamma–Poisson update (Miao, Kang and Chen, section 4).

Each row of the case is one kind of unit, and `following` fills in those that follow a failure history.
`evidence` adds each row's prior to its failures and hours, which gives a Gamma distribution of its failure rate.
`calculation` puts the rows in series with `maths.survival`, and carries each reliability R as the hazard −ln R, so that
a figure near 1 keeps its digits. `messages` words the result, and `cautions` has the notices on spares and on where the
figures came from. `sending` makes a case of availability from the units. The other files have the jobs that
docs/architecture.md gives them in every method.
"""

from ...model.method import Method
from . import calculation, checks, declarations, evidence, levers, messages, product, results, summary, what_if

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
    summary=summary.gist,
    what_if=what_if.what_if,
    levers=levers.levers,
    work=calculation.estimated_seconds,
    before_setting=evidence.with_priors_pinned,
    blank_tables=declarations.BLANK_TABLES,
    product=product.product,
    slots=declarations.SLOTS,
)
