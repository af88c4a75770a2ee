"""The plant register: the other methods joined, to rank a whole plant and spend a budget on it.

`calculation` runs these steps, and ranks the items by risk:

1. `dates` settles the review date and the turnarounds.
2. Each generic frequency, typed or from `starters`, is multiplied by its factors. `mechanisms` gives the factor for
   known damage, typed or from attached JC and thickness cases.
3. `consequences` takes each item's cost, letter or fluid. `categories` places it in the risk matrix, and `limits`
   judges it.
4. `ageing` follows each frequency through the years, and `scope` says when each item is due, and why.
5. `plan` values the actions, and chooses among them with `maths.knapsack`.

`sections` adds the frequencies up by hole size. `scope_messages`, `plan_messages` and `plan_ageing` give `messages` its
sentences, with figures from `money_texts`. `postponing` and `suggestions` serve the what-if. `classing` finds the
types and fluids that a case does not know yet. The other files are those that every method has.

Frequencies are per year, consequences and costs are sums of money, and a risk is money per year. Dates are days
since 1970, with NaN for none.
"""

from ...model.method import Method
from . import calculation, checks, declarations, levers, messages, results, summary, what_if

METHOD = Method(
    name="register",
    title="Plant register",
    question="What is intolerable and from when, and what goes into the turnaround?",
    source="This product's own joining of Shi et al. 2011 and Zhang et al.",
    samples=("pvc-site", "lpg-parts-count"),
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
    compared_figures=messages.compared_figures,
    work=calculation.estimated_seconds,
    slots=declarations.SLOTS,
    blank_tables=declarations.BLANK_TABLES,
)
