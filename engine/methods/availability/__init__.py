"""What a train produces, with repair, spares and tanks (after Miao, Kang and Chen, section 2.1).

`plant` reads the sections and units into a train of `maths.flow_line`, with the rates of any attached failure history.
`options` makes a variant of that train from each option, and `changes` writes a change into the case itself.
`calculation` finds the loss and compares the variants with it. `tank_sizes` tries one tank at many sizes. `messages`
words the result with the help of `phrases`, and `cautions` has the notices. The other files have the jobs that
docs/architecture.md gives them in every method.
"""

from ...model.method import Method
from . import calculation, cautions, checks, declarations, levers, messages, results, summary, what_if

METHOD = Method(
    name="availability",
    title="Production availability",
    question="How many tonnes do breakdowns cost us, and is a spare, a larger tank or faster repair the best buy?",
    source="Miao, Kang and Chen, with the standard flow line",
    samples=("vinyl-chloride-train", "two-units-one-tank"),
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
    notices=cautions.notices,
    what_if=what_if.what_if,
    levers=levers.levers,
    summary=summary.gist,
    work=calculation.estimated_seconds,
    slots=declarations.SLOTS,
    blank_tables=declarations.BLANK_TABLES,
)
