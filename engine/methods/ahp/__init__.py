"""Weights of criteria, and priorities of alternatives, by the analytic hierarchy process.

The weighing and its checks are in `shared.hierarchy`. `calculation` adds the priorities of the alternatives, in a
`Decision`. `results` and `messages` turn that into tables and words, `levers` picks the sliders, and `what_if` finds
the weights at which another alternative would lead. `declarations` names the tables and results.
"""

from ...model.method import Method
from ...shared.hierarchy.weights import hierarchy_problems, hierarchy_work
from . import calculation, declarations, levers, messages, results, summary, what_if

METHOD = Method(
    name="ahp",
    title="AHP weights",
    question="Which factors matter most, and which option should we choose?",
    source="Saaty 1980",
    samples=("tank-criteria", "process-risk-weights", "inspection-options"),
    settings=declarations.SETTINGS,
    tables=declarations.TABLES,
    value_labels=declarations.VALUE_LABELS,
    outputs=declarations.OUTPUTS | what_if.OUTPUTS,
    notice_codes=declarations.NOTICE_CODES,
    check=hierarchy_problems,
    calculate=calculation.calculate,
    result_values=results.values,
    result_tables=results.tables,
    verdict=messages.verdict,
    headlines=messages.headlines,
    notices=messages.notices,
    summary=summary.gist,
    what_if=what_if.what_if,
    levers=levers.levers,
    work=hierarchy_work,
    blank_tables=declarations.BLANK_TABLES,
)
