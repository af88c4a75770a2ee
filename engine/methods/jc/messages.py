"""An analysis in words: the verdict, the headline figures and the notices."""

import math
from collections.abc import Iterator

import numpy as np
from scipy.special import log_ndtr

from ...maths.simulation.budget import ACCEPTABLE
from ...maths.simulation.planning import Simulation
from ...maths.simulation.system import Estimate
from ...model.case import cell_text
from ...model.result import Headline, Notice
from ...shared.frequencies import frequency_headline
from ...text.wording import frequency, listing, number, once_in, percent, quoted, scientific
from .calculation import Analysis, Mechanism
from .declarations import SIMULATION
from .sweep import is_in_years, sweep_notices

_NOTABLE_SHARE = 0.01  # of the nearest design point's probability


def verdict(analysis: Analysis) -> str:
    inputs, corrected = analysis.inputs, analysis.corrected_frequency
    simulation, pf, years = analysis.simulation, analysis.pf, inputs.settings["years"]
    period = f" in {number(years)} years" if years != 1 else " in one year" if corrected is not None else ""
    beta = (
        f" (reliability index β = {number(analysis.beta, 3)})"
        if math.isfinite(analysis.beta) and not analysis.is_form_inaccurate
        else ""
    )
    if math.isnan(pf):
        return "JC found no design point, and no simulation has checked the case, so there is no probability to give."
    if not analysis.system.space.size:
        sentence = f"Nothing is uncertain here, and the equipment {'fails' if pf else 'does not fail'}"
    elif simulation is None and not pf:
        sentence = f"By JC alone, not checked by simulation, the failure probability is too small to compute{beta}"
    elif simulation is None:
        sentence = f"By JC alone, not checked by simulation, the failure probability is {frequency(pf)}{period}{beta}"
    elif simulation.upper_bound is not None:
        sentence = (
            f"No sample failed, so the failure probability{period} is below {frequency(simulation.upper_bound)}{beta}"
        )
    else:
        sentence = f"The checked failure probability is {_with_error(simulation.estimate)}{period}{beta}"
    if corrected:
        sentence += f", and the corrected leak frequency is {frequency(corrected)} per year, or {once_in(corrected)}"
    return f"{sentence}. {analysis.sweep.sentence if analysis.sweep and analysis.sweep.is_in_years else ''}".strip()


def headlines(analysis: Analysis) -> Iterator[Headline]:
    corrected = analysis.corrected_frequency
    simulation, pf, beta = analysis.simulation, analysis.pf, analysis.beta
    text, note = "None" if math.isnan(pf) else frequency(pf), "by JC alone, not checked"
    if simulation and simulation.upper_bound is not None:
        text, note = f"< {frequency(simulation.upper_bound)}", "no sample failed"
    elif simulation:
        odds = f"1 in {number(float(f'{1 / pf:.2g}'))}; " if 1e-9 < pf < 0.5 else ""
        note = f"{odds}simulated to within {percent(max(2 * simulation.estimate.cov, 0.01))}"
    meaning = "The chance that any mechanism fails in the period covered. Its error is two standard errors of sampling."
    yield Headline("Failure probability", None if math.isnan(pf) else pf, text, note, meaning, "lower", frequency)
    yield Headline(
        "Reliability index β",
        beta if math.isfinite(beta) else None,
        f"{beta:.3f}".replace("-", "−") if math.isfinite(beta) else "None",
        "by JC, which is not reliable here" if analysis.is_form_inaccurate else "by JC; higher is safer",
        "The distance to failure in standard deviations. 3 is about 1 in 740, and 4 about 1 in 32,000.",
        "higher",
    )
    meaning = "The probability per year, times the equipment and management factors."
    if corrected == 0:
        yield Headline("Corrected frequency", None, "Not found", "no failure was found", meaning)
    elif corrected is not None or not math.isnan(pf):
        yield frequency_headline("Corrected frequency", corrected, meaning)
    if (sweep := analysis.sweep) and sweep.target is not None:
        crossing = (
            ("Not met" if sweep.is_refuted else "Not reached")
            if sweep.best_crossing is None
            else sweep.place(sweep.best_crossing).split(" ", 1)[1]
        )
        is_date = sweep.is_in_years and sweep.starts_safe
        yield Headline(
            "Inspect by" if is_date else "Target is met at",
            sweep.best_crossing,
            crossing.capitalize() if sweep.is_in_years else crossing,
            f"{'when' if is_date else 'where'} β is {number(sweep.target)}" + ", by simulation" * sweep.is_refuted,
            "Where the reliability index meets the target. Unless the simulation is off, it checks this point too.",
            "higher" if is_date else None,
        )


def which_to_trust(analysis: Analysis) -> str:
    simulation = analysis.simulation
    if simulation is None:
        return "No simulation has checked these figures. JC is the best of them unless SORM differs much from it."
    if simulation.upper_bound is not None:
        return "The simulation met no failure, so it gives only an upper bound."
    lead = "Trust the simulated figure, which assumes nothing about the shape of the limit state."
    if math.isnan(analysis.pf_form):
        return f"{lead} JC has no answer here."
    return f"{lead} JC is {_how_far(analysis.pf_form, analysis.pf)}."


def notices(analysis: Analysis) -> Iterator[Notice]:
    inputs, correction_factor = analysis.inputs, analysis.correction_factor
    if analysis.is_form_inaccurate:
        how_far = _how_far(analysis.pf_form, analysis.pf) if analysis.pf else "above what the simulation allows"
        sweep = " The sweep's curve rests on JC too." if analysis.sweep else ""
        message = f"JC gives {frequency(analysis.pf_form)}, which is {how_far}. Use the simulated figure, not β.{sweep}"
        yield Notice("warning", "form_inaccurate", message)
    for mechanism in analysis.mechanisms if analysis.system.space.size else ():
        yield from _mechanism_notices(mechanism, analysis)
    if analysis.simulation:
        yield from _simulation_notices(analysis.simulation, inputs.settings["seed"])
    elif analysis.pf_form > 0 and abs(log_ndtr(-analysis.beta_sorm) - log_ndtr(-analysis.beta)) > math.log(1.5):
        yield Notice(
            "warning", "form_unchecked", "JC and SORM differ by over 50%. Switch the simulation on to check them."
        )
    elif not analysis.pf and not analysis.system.space.size:
        yield Notice("info", "no_failure_found", "No variable is random, and no margin is below 0.")
    if analysis.sweep:
        yield from sweep_notices(analysis.sweep)
    used = {each["name"] for each in (*analysis.model.random, *analysis.model.constants)}
    if unused := [each["name"] for each in inputs.tables["variables"] if each["name"] not in used]:
        yield Notice("info", "unused_variable", f"No formula uses {listing(unused)}, which therefore changes nothing.")
    ages = [each for each in analysis.model.constants if is_in_years(each) and each["mean"] > 1]
    if ages and not cell_text(inputs.case.settings.get("years")):
        message = (
            f"The probability is that of failing by year {number(ages[0]['mean'])}, but a corrected frequency or a "
            "register takes it as one year's. Enter the period covered, under Correction."
        )
        yield Notice("warning", "period_assumed", message)
    if correction_factor is not None:
        message = (
            f"The correction factor n is {number(correction_factor, 3)}: the probability per year over the generic "
            "frequency. The generic frequency then cancels, so the corrected frequency does not depend on it."
        )
        yield Notice("info", "generic_cancels", message)


def _mechanism_notices(mechanism: Mechanism, analysis: Analysis) -> Iterator[Notice]:
    found, name = mechanism.search, quoted(mechanism.name)
    if found.has_failed or (not found.points and math.isnan(analysis.beta) and analysis.pf):
        remedy = "Use the simulated figure." if analysis.simulation else "Switch the simulation on."
        yield Notice("warning", "form_failed", f"JC could not settle on the nearest design point of {name}. {remedy}")
    elif not found.points and len(analysis.mechanisms) > 1:
        outcome = (
            "is below 0 wherever it was tried" if found.origin_fails else "never fell below 0, so JC counts it as 0"
        )
        yield Notice("warning" if found.origin_fails else "info", "no_design_point", f"The margin of {name} {outcome}.")
    tails = log_ndtr([-abs(point.beta) for point in found.points])
    if (notable := int(np.sum(tails >= tails[:1] + math.log(_NOTABLE_SHARE)))) > 1:
        message = (
            f"{name} can fail in at least {notable} distinct ways. JC covers only the likeliest, so it may be too low."
        )
        yield Notice("warning", "several_design_points", message)
    nearest_gap = np.linalg.norm(found.undefined[:, 0]) if found.undefined.size else math.inf
    if analysis.simulation is None and nearest_gap < min(abs(found.beta) + 1, 8):
        message = (
            f"The formula of {name} has no value for some likely inputs, which JC leaves out. Switch the simulation on."
        )
        yield Notice("warning", "undefined_samples", message)


def _simulation_notices(simulation: Simulation, seed: int) -> Iterator[Notice]:
    estimate, check = simulation.estimate, simulation.check
    done = f"{SIMULATION.choices[estimate.technique]} with {estimate.samples:,} samples and seed {seed}"
    if simulation.upper_bound is not None:
        message = (
            f"{done} met no failure. At 95% confidence the probability is below {frequency(simulation.upper_bound)}."
        )
        yield Notice("warning", "no_failure_found", f"{message} That does not show that it is 0.")
        return
    second = (
        f" {SIMULATION.choices[check.technique]}, as a second check, gave {_with_error(check)}."
        if check and check.pf
        else ""
    )
    yield Notice("info", "simulation", f"{done} gave {_with_error(estimate)}.{second}")
    if simulation.is_disputed:
        message = f"Two simulations disagree beyond their sampling errors, so the stated error is too small.{second}"
        yield Notice("warning", "simulations_disagree", message)
    if estimate.cov > ACCEPTABLE:
        message = (
            f"The sampling error is {percent(estimate.cov, 1)}, above the aim of 3%. More samples would narrow it."
        )
        yield Notice("warning" if estimate.cov > 0.05 else "info", "imprecise", message)
    if estimate.undefined_share > (0 if estimate.technique == "monte_carlo" else 1e-4):
        yield Notice(
            "warning",
            "undefined_samples",
            "A formula had no value for some samples, as with the root of a negative number. They count as failures, "
            f"and make up {percent(estimate.undefined_share)} of the probability. A lognormal variable stays above 0.",
        )


def _with_error(estimate: Estimate) -> str:
    """(1.40 ± 0.03) × 10⁻², with two standard errors, rounded up."""
    if estimate.pf >= 0.1:
        return f"{estimate.pf:.3f} ± {max(math.ceil(2e3 * estimate.error), 1) / 1e3:.3f}"
    mantissa, _, power = scientific(estimate.pf).partition(" × ")
    return f"({mantissa} ± {max(math.ceil(200 * estimate.cov * float(mantissa)), 1) / 100:.2f}) × {power}"


def _how_far(approximate: float, checked: float) -> str:
    ratio = approximate / checked
    if abs(ratio - 1) < 0.02:
        return "within 2% of it"
    if 0.5 < ratio < 2:
        return f"{abs(ratio - 1):.0%} too {'high' if ratio > 1 else 'low'}"
    if not 1e-9 < ratio < 1e9:
        return f"far too {'high' if ratio > 1 else 'low'}"
    return f"{number(max(ratio, 1 / ratio), 2)} times too {'high' if ratio > 1 else 'low'}"
