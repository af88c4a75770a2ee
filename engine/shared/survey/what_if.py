"""The what-if of a survey, in tables and words."""

from functools import partial
from typing import Any

import numpy as np

from ...model.inputs import Inputs
from ...model.method import Context, Output
from ...model.result import Notice, Result, Suggestion, WhatIf
from ...text.wording import apart, listing, number, percent, shorten
from ..drivers import drivers_output, drivers_table
from ..frames import output_frame
from . import firmness, shifts
from .assessment import Survey

_SUGGESTED_FLIPS = 4
_SHIFT = "Largest change to one expert's score"
_MEANS = {"mean_score": "Mean score now", "mean_after": "Mean score after"}
_SHORT_MEANS = {"mean_score": "Mean now", "mean_after": "Mean after"}
_HOW_SCORES_MOVE = "All the scores of an indicator move by the same amount, but each stops at the end of the scale."

VALUE_LABELS = {
    "stability": "Share of draws that keep the verdict",
    "score_lower": "Score, 5th percentile of the draws",
    "score_upper": "Score, 95th percentile of the draws",
    "plan_score": "Score after the plan",
}
OUTPUTS = {
    "drivers": drivers_output(
        "Score",
        "All the scores of one indicator move by about a fifth of the scale (1 point of 5, or 2 of 10), within the "
        "scale. A top-level weight moves by a quarter of itself, with the others kept in proportion.",
    ),
    "flips": Output(
        "The smallest change to one indicator that changes the verdict",
        {"indicator": "ID", "name": "Indicator", "shift": _SHIFT, "score": "Score", "verdict": "Verdict"} | _MEANS,
        "what_if",
        f"{_HOW_SCORES_MOVE} Indicators that cannot change the verdict alone are not listed.",
        first=("indicator", "name", *_MEANS),
        short=_SHORT_MEANS,
    ),
    "plan": Output(
        "A short plan that reaches the next better band",
        {"indicator": "ID", "name": "Indicator", "shift": _SHIFT} | _MEANS,
        "what_if",
        _HOW_SCORES_MOVE,
        first=("indicator", "name", *_MEANS),
        short=_SHORT_MEANS,
    ),
    "influence": Output(
        "The result with each expert left out",
        {"expert": "Expert", "score": "Score without them", "change": "Change", "verdict": "Verdict"},
        "what_if",
        "An indicator or group that nobody else assessed keeps its figures.",
    ),
    "disagreement": Output(
        "Where the experts disagree most",
        {"indicator": "ID", "name": "Indicator", "lowest": "Lowest", "highest": "Highest", "std": "Standard deviation"},
        "what_if",
        first=("indicator", "name", "std"),
        short={"std": "Deviation"},
    ),
}


def what_if(inputs: Inputs, result: Result[Survey], context: Context) -> WhatIf:
    survey = result.detail
    bands = survey.bands
    ids, labels = survey.hierarchy.outline.leaf_ids, survey.leaf_labels
    shifted = shifts.try_shifts(survey)
    flips = shifts.flips(survey, shifted)
    plan = shifts.plan(survey, shifted)
    steps = plan.shifts if plan.reaches_band else {}
    without = sorted(
        firmness.scores_without(survey, inputs, context.progress), key=lambda row: -abs(row[1] - survey.score)
    )
    spread = sorted(firmness.disagreements(survey), key=lambda row: -row[3])
    rows: dict[str, list[Any]] = {
        "flips": [_flip_row(survey, flip) for flip in flips],
        "plan": [(ids[leaf], labels[leaf], shift, *_means(survey, leaf, shift)) for leaf, shift in steps.items()],
        "influence": [(name, score, score - survey.score, bands.verdict(score)) for name, score in without],
        "disagreement": [(ids[leaf], labels[leaf], *figures) for leaf, *figures in spread],
    }
    tables = {"drivers": drivers_table(survey.score, shifts.drivers(survey, shifted))}
    tables |= {name: output_frame(OUTPUTS[name], each) for name, each in rows.items()}

    drawn = firmness.drawn_scores(survey, inputs, context.progress)
    # Inside an interpolated band the coefficient moves with every draw, so the band stands for the verdict.
    keeps = (bands.index(drawn) == bands.index(survey.score)) | (bands.outcome(drawn) == bands.outcome(survey.score))
    lower, upper = np.quantile(drawn, [0.05, 0.95])
    values = {
        "stability": keeps.mean(),
        "score_lower": lower,
        "score_upper": upper,
        "plan_score": plan.score if plan.reaches_band else None,
    }
    firm = (
        f"Of {len(drawn):,} random variations of the inputs, {percent(keeps.mean())} stay in the band that gives "
        f"{bands.describe(survey.score)}. Nine in ten score between {lower:.3f} and {upper:.3f}."
    )
    notices = [Notice("info", "stability", firm), *_limits(survey, plan, bool(flips))]
    # A plan of one step is also a flip, and is not suggested twice.
    others = [flip for flip in flips if {flip.leaf: flip.shift} != steps]
    suggestions = [_flip_suggestion(inputs, survey, flip) for flip in others[:_SUGGESTED_FLIPS]]
    if steps:
        suggestions.insert(0, _plan_suggestion(inputs, survey, plan))
    return WhatIf(tables, values, notices, suggestions)


def _flip_row(survey: Survey, flip: shifts.Flip) -> tuple[object, ...]:
    names = survey.hierarchy.outline.leaf_ids[flip.leaf], survey.leaf_labels[flip.leaf]
    return *names, flip.shift, flip.score, survey.bands.verdict(flip.score), *_means(survey, flip.leaf, flip.shift)


def _means(survey: Survey, leaf: int, shift: float) -> tuple[float, float]:
    """The leaf's mean score before and after the shift."""
    return survey.means[leaf], survey.mean_if_shifted(leaf, shift)


def _from_to(survey: Survey, leaf: int, shift: float) -> str:
    before, after = apart(*_means(survey, leaf, shift), number, 3)
    return f"from {before} to {after}"


def _effect(survey: Survey, score: float) -> str:
    return f"the score becomes {survey.shown(score)}, which gives {survey.bands.describe(score)}."


def _flip_suggestion(inputs: Inputs, survey: Survey, flip: shifts.Flip) -> Suggestion:
    label, moves = survey.leaf_titles[flip.leaf], "rises" if flip.shift > 0 else "falls"
    change = _from_to(survey, flip.leaf, flip.shift)
    text = f"If the experts' mean for {label} {moves} {change}, {_effect(survey, flip.score)}"
    name = f"{shorten(label, 40)} at {number(survey.mean_if_shifted(flip.leaf, flip.shift), 3)}"
    return Suggestion(name, text, partial(shifts.with_shifts, inputs.case, survey, {flip.leaf: flip.shift}))


def _plan_suggestion(inputs: Inputs, survey: Survey, plan: shifts.ImprovementPlan) -> Suggestion:
    steps = [f"{survey.leaf_titles[leaf]} {_from_to(survey, leaf, shift)}" for leaf, shift in plan.shifts.items()]
    which = f"{len(steps):,} indicators: {listing(steps, 8)}" if len(steps) > 1 else steps[0]
    text = f"Improve the experts' mean for {which}. Then {_effect(survey, plan.score)}"
    return Suggestion("After the improvements", text, partial(shifts.with_shifts, inputs.case, survey, plan.shifts))


def _limits(survey: Survey, plan: shifts.ImprovementPlan, can_flip: bool) -> list[Notice]:
    """Says what the what-if could not try or could not find."""
    notices = []
    if len(firmness.panel(survey)) < 2:
        message = (
            "With fewer than two experts' scores, disagreement, each expert's influence and the effect of choosing "
            "another panel cannot be estimated. Only the weights are varied, so the firmness is overstated."
        )
        notices.append(Notice("warning", "one_expert", message))
    if not survey.is_scored.all():
        message = "Indicators that are given as memberships have no scores to move, and stay as they are."
        notices.append(Notice("info", "memberships_fixed", message))
    if not can_flip and survey.is_scored.any():
        notices.append(Notice("info", "no_flip", "No change to the scores of one indicator alone changes the verdict."))
    if survey.bands.index(survey.score) == (len(survey.bands) - 1 if survey.scale.better == "higher" else 0):
        notices.append(Notice("info", "no_plan", "The score is in the best band already."))
    elif not plan.reaches_band and survey.is_scored.any():
        message = f"No improvement reaches the next better band: with every score at its best, it is {plan.score:.3f}."
        notices.append(Notice("info", "no_plan", message))
    return notices
