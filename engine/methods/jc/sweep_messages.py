"""A sweep and its crossing in words."""

import math
from collections.abc import Iterator
from typing import Literal

import numpy as np

from ...model.result import Headline, Notice
from ...text.wording import count, fixed, number
from .calculation import Analysis
from .model import is_random
from .sweep import Sweep

_DIGITS, _MOST_PLACES = 4, 5
_FINEST_YEAR = 0.05  # half the last digit of a date


def place(sweep: Sweep, value: float) -> str:
    """A swept value in words, such as "year 15.1", "S = 20.62 kN", or with a label "20.62 kN".

    It is rounded to the safe side.
    """
    if sweep.years_per_unit == 1:
        return f"year {_to_safe_side(sweep, value, 1 if abs(value) >= 1 else 2)}"
    places = _DIGITS - 1 - math.floor(math.log10(abs(value) or 1))
    amount = f"{_to_safe_side(sweep, value, places)} {sweep.variable['unit'] or ''}".strip()
    return amount if sweep.naming.label else f"{sweep.naming} = {amount}"


def sentence(analysis: Analysis) -> str:
    """What the sweep shows, for the verdict and the caption of its chart."""
    sweep = analysis.sweep
    if sweep and not sweep.is_used:
        return _unused_sentence(analysis, sweep)
    if sweep is None or sweep.target is None:
        return ""
    target, crossing = f"the target of {number(sweep.target)}", sweep.cautious_crossing
    subject = "The reliability index β" if sweep.simulated else "By JC alone, the reliability index β"
    if analysis.doubts:
        return f"Where β meets {target} cannot be told until the formula is mended."
    if _is_target_in_doubt(analysis, sweep):
        typed = number(sweep.target, 10)  # or a reliability of 0.99999 would read as 1
        return f"The target of {typed} looks like a probability and not a β, so it gives no {_answer(sweep)}."
    if sweep.is_lost_at_start:
        where = (
            f"already {_at(sweep, sweep.curve.values[0])}" if sweep.is_time else "even at the safer end of the sweep"
        )
        return f"β is below {target} {where}."
    if crossing is not None:
        error = _error(sweep)
        reached = _at(sweep, crossing) + (f" ({error})" if error else "")
        later = _allowed_by_simulation(analysis, sweep)
        if later is not None:
            return f"By JC, β meets {target} {reached}; by simulation, only {_at(sweep, later)}."
        if is_overdue(analysis):
            return f"{subject} fell to {target} {reached}, so an inspection is overdue."
        return f"{subject} {'falls' if sweep.direction > 0 else 'rises'} to {target} {reached}."
    if np.isnan(sweep.betas).any() and not sweep.simulated:
        return f"Where β meets {target} could not be found."
    if is_overdue(analysis):
        return f"β is below {target} at the present age, so an inspection is overdue."
    if _ends_in_the_past(analysis, sweep):
        return f"The sweep ends {_at(sweep, sweep.values.max())}, and reaches no later age, so it gives no date."
    if sweep.future:
        return f"{subject} keeps to {target} from now to the end of the sweep."
    return f"{subject} stays above {target} over the whole sweep."


def _unused_sentence(analysis: Analysis, sweep: Sweep) -> str:
    said = f"No formula uses {sweep.naming.in_formulas}, so the sweep is flat and gives no {_answer(sweep)}."
    if analysis.meets_target is False and not analysis.doubts:
        said += f" As the case stands, β is below the target of {number(sweep.target)}."
    return said


def _answer(sweep: Sweep) -> str:
    return "date" if sweep.is_time else "limit"


def _is_target_in_doubt(analysis: Analysis, sweep: Sweep) -> bool:
    """A target that is probably a probability gives no answer, unless even so low a β is missed already."""
    return analysis.target_as_beta is not None and not (sweep.is_lost_at_start or is_overdue(analysis))


def shown_crossing(analysis: Analysis, sweep: Sweep) -> float | None:
    """The crossing to act on. None where there is none, or where the formula or the target is in doubt."""
    return None if analysis.doubts or _is_target_in_doubt(analysis, sweep) else sweep.cautious_crossing


def is_overdue(analysis: Analysis) -> bool:
    sweep, age = analysis.sweep, analysis.age
    if not (sweep and age and sweep.variable is age.variable and sweep.target is not None):
        return False
    return analysis.meets_target is False and _allowed_by_simulation(analysis, sweep) is None and not analysis.doubts


def _ends_in_the_past(analysis: Analysis, sweep: Sweep) -> bool:
    return bool(
        analysis.age and sweep.variable is analysis.age.variable and sweep.values.max() <= sweep.variable["mean"]
    )


def _allowed_by_simulation(analysis: Analysis, sweep: Sweep) -> float | None:
    """The simulated date, where it is later than JC's and JC's probability is known to be far too high."""
    is_too_high = analysis.is_form_inaccurate and analysis.pf_form > analysis.pf
    later = sweep.simulated.value if sweep.simulated and is_too_high else None
    is_later = later is not None and later != sweep.cautious_crossing and later > sweep.variable["mean"]
    return later if sweep.is_time and is_later else None


def crossing_headline(analysis: Analysis, sweep: Sweep) -> Headline:
    crossing, target = shown_crossing(analysis, sweep), number(sweep.target)
    if analysis.doubts:
        text, note = "Not known", "until the formula is mended"
    elif not sweep.is_used:
        text, note = "Not known", f"no formula uses {sweep.naming}"
    elif _is_target_in_doubt(analysis, sweep):
        text, note = "Not known", "the target looks like a probability"
    elif crossing is not None:
        text = place(sweep, crossing).capitalize() if sweep.years_per_unit == 1 else place(sweep, crossing)
        met = f"{sweep.naming} at the target" if sweep.naming.label else "where the target is met"
        note = "; ".join(filter(None, (_error(sweep), f"when β is {target}" if sweep.is_time else met)))
    elif sweep.is_lost_at_start:
        text, note = "Now" if is_overdue(analysis) else "Not met", f"β is below {target} from the start"
    elif is_overdue(analysis):
        text, note = "Now", f"β is below {target} today"
    elif _ends_in_the_past(analysis, sweep) or (np.isnan(sweep.betas).any() and not sweep.simulated):
        text, note = "Not known", "the sweep does not show it"
    else:
        text, note = "Not reached", f"β is above {target} to the end of the sweep"
    return Headline(
        "Inspect by" if sweep.is_time else f"Value that gives β = {target}",
        crossing,
        text,
        f"overdue; {note}" if is_overdue(analysis) else note,
        "Where the reliability index meets the target: by JC or by simulation, whichever is the more cautious.",
        "higher" if sweep.is_time else None,
    )


def sweep_notices(analysis: Analysis, sweep: Sweep) -> Iterator[Notice]:
    gaps = int(np.isnan(sweep.betas).sum())
    if gaps:
        message = f"JC found no design point at {count(gaps, 'point')} of the sweep, so the curve has gaps."
        yield Notice("warning", "sweep_incomplete", message)
    if not sweep.is_used:
        message = f"{sentence(analysis)} Write it into a formula, or sweep another variable."
        yield Notice("warning", "sweep_unused", message)
        return
    if sweep.target is None or analysis.doubts or _is_target_in_doubt(analysis, sweep):
        return
    said = sentence(analysis)
    if (
        sweep.is_jc_too_hopeful
        and not _looks_the_same(sweep)
        and not (np.isnan(sweep.curve.betas).any() and sweep.last_safe is None)
    ):
        claim = "keeps the target throughout"
        if sweep.last_safe is not None:
            claim = f"meets the target {_at(sweep, sweep.last_safe)}"
        # A date or a limit is acted on as it stands. For an uncertain mean, a small correction is routine.
        is_routine = is_random(sweep.variable) and sweep.last_safe is not None and not sweep.is_lost_at_start
        level: Literal["warning", "info"] = "info" if is_routine and not analysis.is_form_inaccurate else "warning"
        found = "" if sweep.is_lost_at_start else f" {said}"
        yield Notice(
            level, "crossing_inaccurate", f"Simulation shows that JC's curve, which {claim}, is too hopeful.{found}"
        )
    past = sweep.values[(sweep.betas < sweep.target) & (sweep.values < sweep.curve.values[0])]
    if sweep.future and past.size:
        message = f"β is below the target {_at(sweep, past.max())}, or the formula has no value there. That is past."
        yield Notice("warning", "below_target", f"{message} The date is that of the next crossing.")
    if sweep.is_lost_at_start:
        yield Notice("warning", "below_target", said)
    elif is_overdue(analysis):
        yield Notice(
            "warning", "past_crossing", "The equipment is past the age at which it loses its target. Inspect it now."
        )
    elif sweep.cautious_crossing is None:
        yield Notice("info", "no_crossing", f"{said} Widen the range to find a crossing.")


def _looks_the_same(sweep: Sweep) -> bool:
    """Whether JC's crossing and the cautious one would be shown as about the same figure."""
    by_jc, cautious = sweep.last_safe, sweep.cautious_crossing
    if by_jc is None or cautious is None:
        return False
    is_within_a_digit = sweep.years_per_unit == 1 and abs(by_jc - cautious) < _FINEST_YEAR
    return is_within_a_digit or place(sweep, by_jc) == place(sweep, cautious)


def _at(sweep: Sweep, value: float) -> str:
    if sweep.years_per_unit == 1:
        return f"in {place(sweep, value)}"
    return f"{f'where {sweep.naming.in_sentence} is' if sweep.naming.label else 'at'} {place(sweep, value)}"


def _error(sweep: Sweep) -> str:
    if sweep.simulated is None or sweep.simulated.value is None or sweep.simulated.value != sweep.cautious_crossing:
        return ""
    error = sweep.simulated.error
    return f"± {number(max(error, 0.1) if sweep.years_per_unit == 1 else error, 1 if error < 1 else 2)}"


def _to_safe_side(sweep: Sweep, value: float, places: int) -> str:
    rounded = sweep.direction * math.floor(sweep.direction * value * 10.0**places + 1e-6) / 10.0**places + 0.0
    if places > _MOST_PLACES:
        return number(rounded)
    text = fixed(rounded, max(places, 0))
    return text.rstrip("0").rstrip(".") if "." in text else text
