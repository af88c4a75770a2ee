"""From wall readings to an inspection plan.

Each location gets one date from the code rule of API 510, 570 and 653, and one from a model that allows for noisy
readings. It is due on the earlier. `calculation` runs the steps in this order, and each adds columns to one frame with
a row for each location:

1. `records` turns the case's tables into frames, and `assumptions` fills in its blank settings.
2. `history` decides which readings count, and finds those that cannot be right.
3. `code_rule` gives the rates, the life and the code's date.
4. `forecast` applies the model of `maths.thinning`.
5. `flags` marks the locations that a person must look at.

`explanation` puts one location into words, and `remedies` has the edits that settle a flag. `headers` lists the names
that exports use for the columns. The other files are those that every method has.

Dates are days since 1970, and walls are in the case's unit. `at` is always a location's number in the order of tag and
CML, which is also its index in every frame of locations.
"""

from ...model.method import Method
from . import calculation, checks, declarations, levers, messages, product, results, summary, what_if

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
    summary=summary.gist,
    what_if=what_if.what_if,
    levers=levers.levers,
    work=calculation.estimated_seconds,
    product=product.product,
    compared_figures=messages.compared_figures,
)
