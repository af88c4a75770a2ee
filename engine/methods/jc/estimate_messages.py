"""How far each estimate can be trusted, in words."""

import math
from collections.abc import Iterator

import numpy as np
from scipy.special import log_ndtr

from ...maths.simulation.budget import ACCEPTABLE
from ...maths.simulation.planning import Simulation
from ...maths.simulation.system import Estimate
from ...model.result import Notice
from ...text.wording import frequency, number, percent, quoted, scientific
from .calculation import Analysis, SolvedMechanism
from .declarations import SIMULATION

_NOTABLE_SHARE = 0.01  # of the nearest design point's probability
_ALL_BUT_CERTAIN = 0.999


def which_to_trust(analysis: Analysis) -> str:
    simulation = analysis.simulation
    if analysis.doubts:
        return "All of these are of the formula as written. Mend it first, as the warning above says."
    if simulation is None:
        return "No simulation has checked these figures. JC is the best of them unless SORM differs much from it."
    if simulation.upper_bound is not None:
        return "The simulation met no failure, so it gives only an upper bound."
    lead = "Trust the simulated figure, which assumes nothing about the shape of the limit state."
    if math.isnan(analysis.pf_form):
        return f"{lead} JC has no answer here."
    return f"{lead} JC is {_how_far(analysis.pf_form, analysis.pf)}."


def estimate_notices(analysis: Analysis) -> Iterator[Notice]:
    if analysis.is_form_inaccurate:
        how_far = _how_far(analysis.pf_form, analysis.pf) if analysis.pf else "above what the simulation allows"
        advice = "" if analysis.doubts else " Use the simulated figure, not β."
        advice += " The sweep's curve rests on JC too." if analysis.sweep else ""
        message = f"JC gives {frequency(analysis.pf_form)}, which is {how_far}.{advice}"
        yield Notice("warning", "form_inaccurate", message)
    for mechanism in analysis.mechanisms if analysis.system.space.size else ():
        yield from _mechanism_notices(mechanism, analysis)
    if analysis.simulation:
        yield from _simulation_notices(analysis.simulation, analysis.inputs.settings["seed"])
    elif analysis.pf_form > 0 and abs(log_ndtr(-analysis.beta_sorm) - log_ndtr(-analysis.beta)) > math.log(1.5):
        yield Notice(
            "warning", "form_unchecked", "JC and SORM differ by over 50%. Switch the simulation on to check them."
        )
    elif not analysis.pf and not analysis.system.space.size:
        yield Notice("info", "no_failure_found", "No variable is random, and no margin is below 0.")


def _mechanism_notices(mechanism: SolvedMechanism, analysis: Analysis) -> Iterator[Notice]:
    found, name = mechanism.search, quoted(mechanism.name)
    if found.has_failed or (not found.points and math.isnan(analysis.beta) and analysis.pf):
        remedy = "Use the simulated figure." if analysis.simulation else "Switch the simulation on."
        remedy = "Mend the formula first." if analysis.doubts else remedy
        yield Notice("warning", "form_failed", f"JC could not settle on the nearest design point of {name}. {remedy}")
    elif not found.points and len(analysis.mechanisms) > 1:
        outcome = (
            "is below 0 wherever it was tried" if found.origin_fails else "never fell below 0, so JC counts it as 0"
        )
        yield Notice("warning" if found.origin_fails else "info", "no_design_point", f"The margin of {name} {outcome}.")
    tails = log_ndtr([-abs(point.beta) for point in found.points])
    notable = int(np.sum(tails >= tails[:1] + math.log(_NOTABLE_SHARE)))
    if notable > 1:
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
        f" {SIMULATION.choices[check.technique]}, as a second check, gave {with_error(check)}."
        if check and check.pf
        else ""
    )
    yield Notice("info", "simulation", f"{done} gave {with_error(estimate)}.{second}")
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
            f"and make up {percent(estimate.undefined_share)} of the probability. A lognormal is never negative.",
        )


def with_error(estimate: Estimate) -> str:
    """(1.40 ± 0.03) × 10⁻², with two standard errors, rounded up."""
    if estimate.pf > _ALL_BUT_CERTAIN:
        return f"above {_ALL_BUT_CERTAIN}"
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
