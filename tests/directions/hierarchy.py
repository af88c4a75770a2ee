"""The weighted tree and the survey, for the methods that share them."""

from .rules import NAME, REFERENCE, cell, has, idle, moves, never, worse


def _weight_of_first(result, row):
    if row.get("criterion"):
        return cell(result, "alternatives", "name", row["a"], "priority")
    return cell(result, "weights", "id", row["a"], "global")


def _is_inconsistent_at_all(case):
    return len(case.rows("comparisons")) > 3


TREE = {
    "weighting": moves("eigenvector", "column_mean", "geometric_mean", matters=_is_inconsistent_at_all),
    "random_index": idle("saaty_1980", "saaty_2005"),
    "indicators.id": NAME,
    "indicators.name": idle("Another name"),
    "indicators.parent": REFERENCE,
    "indicators.guidance": idle("Look closely"),
    "indicators.weight": worse(badness=lambda result, row: cell(result, "weights", "id", row["id"], "global")),
    "comparisons.a": REFERENCE,
    "comparisons.b": REFERENCE,
    "comparisons.expert": REFERENCE,
    "comparisons.criterion": REFERENCE,
    "comparisons.value": worse(badness=_weight_of_first),
    "experts.name": NAME,
    "experts.reply": NAME,
    "experts.weight": moves(matters=lambda case: len(case.rows("experts")) > 1),
}


def _grade_share(result, row):
    return cell(result, "distribution", "grade", row["column"], "share")


def survey(score_rule, grade_value_rule):
    return TREE | {
        "normalise": moves("yes", "no", matters=never),
        "weight_spread": idle(0.5),
        "resample_experts": idle("no"),
        "draws": idle(100),
        "seed": idle(2),
        "scores.indicator": REFERENCE,
        "scores.*": score_rule,
        "memberships.indicator": REFERENCE,
        "memberships.*": worse(badness=_grade_share),
        "grades.name": NAME,
        "grades.value": grade_value_rule,
        **{f"grades.{corner}": moves(matters=never) for corner in "abcd"},
    }


IS_SCORED = has("scores")
