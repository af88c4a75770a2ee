"""What is compared between two analyses: the failure probability, each mechanism's β, and whether the target holds."""

from typing import Any

from ...model.result import Result
from ...model.summary import Figure, Finding, Gist, MainTable, rows_of
from ...text.wording import number
from .calculation import Analysis
from .sweep_messages import crossing_headline, is_overdue

_NAMES = {
    "Failure probability": "pf",
    "Chance of passing the limit": "pf_of_limit",
    "Reliability index β": "beta",
    "Corrected frequency": "corrected_frequency",
    "Frequency now": "frequency_now",
}
_SWEPT = "sweep.value", "values.crossing", "values.crossing_simulated", "values.crossing_error"
_OF_EACH_VARIABLE = (
    *(f"targets.{name}" for name in ("now", "needed", "needed_simulated")),
    *(f"iterations.{name}" for name in ("value", "equivalent_mean", "equivalent_std")),
)
_WHOLE = ("the equipment",)


def gist(result: Result[Analysis]) -> Gist:
    analysis = result.detail
    simulation, sweep, names = analysis.simulation, analysis.sweep, dict(_NAMES)
    headline = next(each for each in result.headlines if names.get(each.label, "").startswith("pf"))
    bound = simulation and simulation.upper_bound
    error = 2 * simulation.estimate.cov if simulation and not bound else 0
    details: dict[str, dict[str, Any]] = {
        names[headline.label]: {"noise": bound or error * analysis.pf},
        "corrected_frequency": {"unit": "per year", "noise": error * (analysis.corrected_frequency or 0)},
        "frequency_now": {"unit": "per year", "noise": error * (analysis.frequency_now or 0)},
    }
    if sweep and sweep.target is not None:
        # A value of another variable is another figure. A date stays the date, whatever its variable is called.
        name = "inspect_by" if sweep.is_time else f"crossing of {sweep.variable['name']}"
        names[crossing_headline(analysis, sweep).label] = name
        unit = "years" if sweep.years_per_unit == 1 else sweep.variable["unit"] or ""
        details[name] = {"measured_in": unit, "noise": result.values["crossing_error"] or 0}
    betas = rows_of((each.name for each in analysis.mechanisms), (each.search.beta for each in analysis.mechanisms))
    unjudged = _WHOLE * (analysis.meets_target is None or bool(analysis.doubts))
    undated = unjudged or _WHOLE * (not (sweep and analysis.age and sweep.variable is analysis.age.variable))
    target = analysis.inputs.settings["target_beta"]
    return Gist(
        # Where no sample failed there is only a bound, and 0 would be a wrong point on a chart.
        Figure(names[headline.label], headline.label, None if bound else headline.value, headline.text, better="lower"),
        MainTable("beta", "Reliability index β by JC", betas, "higher"),
        (
            Finding(
                "below_target",
                "short of its target",
                _WHOLE * (analysis.meets_target is False),
                unjudged,
                _WHOLE,
                str(target),
            ),
            Finding("past_crossing", "overdue", _WHOLE * is_overdue(analysis), undated, _WHOLE, str(target)),
        ),
        names,
        details,
        basis=[
            Figure("years", "Period covered", analysis.years, number(analysis.years), unit="years"),
            Figure("target_beta", "Target β", target, "none" if target is None else number(target)),
        ],
        units=dict.fromkeys(_SWEPT, sweep.variable["unit"] or "" if sweep else "")
        | dict.fromkeys(_OF_EACH_VARIABLE, "in the variable's unit"),
    )
