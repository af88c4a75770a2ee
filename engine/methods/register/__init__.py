"""The plant register: the other methods joined, to rank a whole plant and spend a budget on it.

`calculation` multiplies each item's generic leak frequency by its factors, and ranks the items by risk. `mechanisms`
gives the factor for known damage, typed or from attached JC and thickness cases.
`categories` places the items in the risk matrix. `plan` values the actions and chooses among them with
`maths.knapsack`, and `plan_messages` puts that plan into words. `suggestions` serves the what-if. The other files are
those that every method has.

Frequencies are per year, consequences and costs are sums of money, and a risk is money per year.
"""

from ...model.method import Method
from . import calculation, checks, declarations, levers, messages, results, summary, what_if

METHOD = Method(
    name="register",
    title="Plant register",
    question="Of all our equipment, which items should we deal with first?",
    source="This product's own joining of Shi et al. 2011 and Zhang et al.",
    samples=("pvc-site",),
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
    slots=declarations.SLOTS,
    blank_tables=declarations.BLANK_TABLES,
)
