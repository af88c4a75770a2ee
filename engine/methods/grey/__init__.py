"""Correction of a generic leak frequency by multi-layer grey evaluation (Zhang, Yang, Zhu and Zhang).

The grading, checks, levers and what-if are those of any survey, in `shared.survey`. `declarations` gives this method's
scale, whitening functions and bands. `calculation` turns the survey's score into a coefficient and a frequency, and
`results` and `messages` put those into values and words.
"""

from ...model.method import Method
from ...shared.hierarchy.weights import hierarchy_work
from ...shared.survey import checks, findings, levers, what_if
from . import calculation, declarations, messages, product, results, summary

METHOD = Method(
    name="grey",
    title="Grey correction",
    question="Will this equipment leak more or less often than the industry average, given how the site is run?",
    source="Zhang, Yang, Zhu and Zhang",
    samples=("vinyl-chloride-tank", "vinyl-chloride-tank-as-printed", "own-plant-survey"),
    settings=declarations.SETTINGS,
    tables=declarations.TABLES,
    value_labels=declarations.VALUE_LABELS,
    outputs=declarations.OUTPUTS | what_if.OUTPUTS,
    notice_codes=declarations.NOTICE_CODES,
    check=checks.survey_problems,
    calculate=calculation.calculate,
    result_values=results.values,
    result_tables=findings.survey_results,
    verdict=messages.verdict,
    headlines=messages.headlines,
    notices=messages.notices,
    summary=summary.gist,
    what_if=what_if.what_if,
    levers=levers.levers,
    work=hierarchy_work,
    blank_tables=declarations.BLANK_TABLES,
    product=product.product,
)
