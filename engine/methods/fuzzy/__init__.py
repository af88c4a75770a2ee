"""Inherent-safety risk of a process by fuzzy comprehensive evaluation (Liang 2016).

The grading, levers and what-if are those of any survey, in `shared.survey`. `declarations` gives this method's scale,
membership functions and levels, and `checks` adds a rule for the levels. `calculation` turns the survey's score into a
risk level, and `results` and `messages` put that into values and words.
"""

from ...model.method import Method
from ...shared.hierarchy.weights import hierarchy_work
from ...shared.survey import findings, levers, what_if
from . import calculation, checks, declarations, messages, results, summary

METHOD = Method(
    name="fuzzy",
    title="Fuzzy process risk",
    question="How hazardous is this process in itself, before any protection is added?",
    source="Liang 2016",
    samples=("weifang-process", "weifang-process-as-printed"),
    settings=declarations.SETTINGS,
    tables=declarations.TABLES,
    value_labels=declarations.VALUE_LABELS,
    outputs=declarations.OUTPUTS | what_if.OUTPUTS,
    notice_codes=declarations.NOTICE_CODES,
    check=checks.problems,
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
)
