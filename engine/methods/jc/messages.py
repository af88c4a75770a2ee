"""An analysis in words: the verdict, the headline figures and the notices."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.special import ndtr

from ...model.result import Headline, Notice
from ...shared.frequencies import frequency_headline
from ...text.wording import amount, apart, fixed, frequency, listing, number, once_in, percent, quoted
from . import sweep_messages
from .age import ALL_BUT_FAILED, suspected_ages
from .calculation import Analysis
from .estimate_messages import estimate_notices, with_error

_LIKELY = 0.5
_SAME_BETA = 0.015
_NUDGE = 0.01  # of a standard deviation


def verdict(analysis: Analysis) -> str:
    probability, now, corrected = _probability(analysis), analysis.frequency_now, analysis.corrected_frequency
    if analysis.doubts:
        return f"Do not rely on this result until the formula is mended. As it is written, {probability}."
    if math.isnan(analysis.pf):
        return f"{probability}."
    if analysis.pf >= _LIKELY and analysis.system.space.size:
        fail, failed = ("fail", "failed") if analysis.is_leak else ("pass its limit", "passed its limit")
        outlook = f"has more likely than not {failed} already" if analysis.age else f"is more likely to {fail} than not"
        sentence = f"On these inputs it {outlook}: {probability}"
    elif now and analysis.system.space.size:
        sentence = f"At its present age the failure frequency is {_per_year(now)}, and {probability}"
    else:
        sentence = probability[0].upper() + probability[1:]
        sentence += f", and the corrected leak frequency is {_per_year(corrected)}" if corrected and not now else ""
    has_date = analysis.sweep and analysis.sweep.is_time
    return f"{sentence}. {sweep_messages.sentence(analysis) if has_date else ''}".strip()


def _probability(analysis: Analysis) -> str:
    """β stands only beside the probability that it belongs to, which is JC's."""
    simulation, pf, period = analysis.simulation, analysis.pf, _period(analysis)
    subject = f"{'failure probability' if analysis.is_leak else 'probability of passing the limit'} {period}".strip()
    if math.isnan(pf):
        return "JC found no design point, and no simulation has checked the case, so there is no probability to give"
    if not analysis.system.space.size:
        later = ", but does within a year" if not pf and analysis.coming_year == 1 else ""
        fails, holds = (
            ("fails", "does not fail") if analysis.is_leak else ("passes its limit", "does not pass its limit")
        )
        return f"nothing is uncertain here, and the equipment {fails if pf else holds}{later}"
    if simulation is None:
        beta = f" (reliability index β = {number(analysis.beta, 3)})" if math.isfinite(analysis.beta) else ""
        size = frequency(pf) if pf else "too small to compute"
        return f"by JC alone, not checked by simulation, the {subject} is {size}{beta}"
    if simulation.upper_bound is not None:
        return f"no sample failed, so the {subject} is below {frequency(simulation.upper_bound)}"
    subject = f"{subject}, checked by simulation," if analysis.is_checked else f"simulated {subject}"
    return f"the {subject} is {with_error(simulation.estimate)}"


def _period(analysis: Analysis) -> str:
    if analysis.age:
        age, word = analysis.age, "at" if analysis.period_differs else "by"
        if age.years < 1 and age.years_per_unit != 1:
            return f"{word} an age of {number(age.variable['mean'])} {age.variable['unit']}"
        return f"{word} year {number(age.years)}"
    if analysis.years != 1:
        return f"in {amount(number(analysis.years), 'year')}"
    return "" if analysis.corrected_frequency is None else "in one year"


def _per_year(per_year: float) -> str:
    return f"{frequency(per_year)} per year" + (f", or {once_in(per_year)}" if per_year < _LIKELY else "")


def headlines(analysis: Analysis) -> Iterator[Headline]:
    if analysis.is_leak and analysis.age:
        meaning = (
            "The chance of failing in the coming year, or the yearly average so far if that is higher, times the "
            "equipment and management factors."
        )
        yield _frequency_headline(analysis, "Frequency now", analysis.frequency_now, meaning)
    yield _probability_headline(analysis)
    yield _beta_headline(analysis)
    if analysis.is_leak and not analysis.age and not math.isnan(analysis.pf):
        meaning = "The probability per year, times the equipment and management factors."
        yield _frequency_headline(analysis, "Corrected frequency", analysis.corrected_frequency, meaning)
    if analysis.sweep and analysis.sweep.target is not None:
        yield sweep_messages.crossing_headline(analysis, analysis.sweep)


def _frequency_headline(analysis: Analysis, label: str, per_year: float | None, meaning: str) -> Headline:
    if per_year == 0 or (analysis.age and per_year is None):
        return Headline(label, None, "Not found", "no failure was found" if per_year == 0 else "by JC alone", meaning)
    headline = frequency_headline(label, per_year, meaning)
    if per_year and analysis.doubts:
        return replace(headline, note="per year, as the formula is written")
    if analysis.age and analysis.pf >= _LIKELY:
        return replace(headline, note="per year; it has probably failed already")
    return headline


def _probability_headline(analysis: Analysis) -> Headline:
    simulation, pf = analysis.simulation, analysis.pf
    text, notes = "None" if math.isnan(pf) else frequency(pf), [_period(analysis)] if analysis.age else []
    if simulation and simulation.upper_bound is not None:
        text = f"< {frequency(simulation.upper_bound)}"
        notes.append("no sample failed")
    elif simulation:
        notes += [f"1 in {number(float(f'{1 / pf:.2g}'))}"] if 1e-9 < pf < _LIKELY and not analysis.age else []
        notes.append(f"simulated to within {percent(max(2 * simulation.estimate.cov, 0.01))}")
    else:
        notes.append("by JC alone, not checked")
    note = "as the formula is written; see the warning" if analysis.doubts else "; ".join(notes)
    meaning = "The chance that any mechanism fails in the period covered. Its error is two standard errors of sampling."
    label = "Failure probability" if analysis.is_leak else "Chance of passing the limit"
    return Headline(label, None if math.isnan(pf) else pf, text, note, meaning, "lower", frequency)


def _beta_headline(analysis: Analysis) -> Headline:
    beta, simulation, note = analysis.beta, analysis.simulation, "by JC; higher is safer"
    if analysis.is_form_inaccurate or analysis.doubts:
        note = "by JC, which is not reliable here"
    elif simulation and 0 < analysis.pf < 1 and abs(simulation.estimate.beta - beta) > _SAME_BETA:
        note = f"by JC; the simulated probability gives {fixed(simulation.estimate.beta, 2)}"
    return Headline(
        "Reliability index β",
        beta if math.isfinite(beta) else None,
        fixed(beta, 3) if math.isfinite(beta) else "None",
        note,
        "The distance to failure in standard deviations. 3 is about 1 in 740, and 4 about 1 in 32,000.",
        "higher",
    )


def notices(analysis: Analysis) -> Iterator[Notice]:
    yield from (doubt.notice for doubt in analysis.doubts)
    if analysis.target_as_beta is not None:
        target = analysis.inputs.settings["target_beta"]
        message = (
            f"The target β is {number(target, 10)}, which would allow a failure probability of {ndtr(-target):.0%}. A "
            f"usual target is 2 to 4. If you meant a probability, enter its β, which is {analysis.target_as_beta:g}, "
            "under Sweep."
        )
        yield Notice("warning", "target_is_probability", message)
    yield from _age_notices(analysis)
    yield from estimate_notices(analysis)
    if analysis.sweep:
        yield from sweep_messages.sweep_notices(analysis, analysis.sweep)
    swept = analysis.sweep.variable if analysis.sweep else None  # which has a warning of its own
    variables = analysis.inputs.tables["variables"]
    if unused := [each["name"] for each in variables if not analysis.model.uses(each) and each is not swept]:
        names = listing(analysis.names[name].in_sentence for name in unused)
        yield Notice("info", "unused_variable", f"No formula uses {names}, which therefore changes nothing.")
    if backward := _backward_means(analysis):
        message = (
            f"A lower mean of {listing(analysis.names[name].in_sentence for name in backward)} at the same standard "
            "deviation lengthens its tail, and so raises the probability. To try a lower or higher level, change "
            "both in proportion."
        )
        yield Notice("info", "mean_acts_backwards", message)
    if not analysis.is_leak:
        message = (
            "A margin below 0 here means passing a limit, such as the required wall, and not a leak. So the case "
            "gives no leak frequency, and a register cannot use it."
        )
        yield Notice("info", "limit_is_no_leak", message)
    if analysis.correction_factor is not None:
        message = (
            f"The correction factor n is {number(analysis.correction_factor, 3)}: the probability per year over the "
            "generic frequency. The generic frequency then cancels, so the corrected frequency does not depend on it."
        )
        past = " That frequency, which is the paper's, averages over the past, and understates wear-out."
        yield Notice("info", "generic_cancels", message + (past if analysis.age else ""))


def _age_notices(analysis: Analysis) -> Iterator[Notice]:
    age, settings = analysis.age, analysis.inputs.settings
    if age is None:
        if names := suspected_ages(analysis.model):
            suspects = listing((quoted(analysis.names[name]) for name in names), last="or")
            effect = ", so wear-out is not allowed for and a frequency may be far too low" if analysis.is_leak else ""
            message = (
                f"{suspects} may be the equipment's age, but is not taken as that"
                f"{effect}. Give each constant its unit, such as years or mm, or choose the age under Correction."
            )
            yield Notice("warning", "period_assumed", message)
        return
    name = quoted(analysis.names[age.variable["name"]])
    if analysis.is_leak and analysis.period_differs:
        typed, own = apart(analysis.years, age.years, number, 4)
        message = (
            f"The age {name} stands at year {own}, but the period covered, in years, is typed as {typed}. The "
            f"frequencies spread the probability at year {own} over that period, which is right only where the loads "
            "are the largest of such a period. Otherwise clear the period, under Correction."
        )
        yield Notice("warning", "period_differs", message)
    if analysis.pf >= _LIKELY:
        failed = "failed" if analysis.is_leak else "passed its limit"
        message = f"These inputs say that it has probably {failed} by now. Inspect it, or correct them."
        if analysis.is_leak and analysis.pf >= ALL_BUT_FAILED:
            message += " The frequency now counts that as a failure in the coming year."
        yield Notice("warning", "probably_failed", message)
    message = f"{name} is taken as the equipment's age, since its unit is a time. If it is no age, change its unit."
    if not age.is_plausible:
        doubt = f"An age of {number(age.variable['mean'])} {age.variable['unit'] or 'years'} is unlikely."
        if settings["time_variable"]:
            message = f"Check that {name} is the time in service, and that its unit is right."
        yield Notice("warning", "age_taken", f"{doubt} {message}")
    elif not settings["time_variable"]:
        yield Notice("info", "age_taken", message)
    elif not age.variable["unit"]:
        yield Notice("info", "age_taken", f"The age {name} has no unit, and is taken to be in years.")


def _backward_means(analysis: Analysis) -> list[str]:
    """Skewed loads whose value at failure falls when their mean alone rises."""
    mechanism, space = analysis.governing, analysis.system.space
    if mechanism is None or mechanism.point is None or mechanism.point.beta < 0:
        return []
    names, z = [], space.correlated(mechanism.point.u[:, None])
    for variable, marginal, own_z in zip(analysis.model.random, space.marginals, z, strict=True):
        raised = marginal.fit(variable["mean"] + _NUDGE * variable["std"], variable["std"])
        with np.errstate(all="ignore"):
            names += [variable["name"]] if raised.from_normal(own_z)[0] < marginal.from_normal(own_z)[0] else []
    return names
