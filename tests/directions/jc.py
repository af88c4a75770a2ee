from .rules import NAME, REFERENCE, Rule, better, has, idle, moves, worse

STRENGTHS = {"S", "wall", "strength", "toughness", "SMYS", "UTS", "flow", "model"}


def prepare(case):
    """By JC alone, which has no sampling noise. `test_jc_time` tries ages by simulation."""
    return case.with_settings(simulation="none", sweep_points=3)


def badness(result):
    return result.values["frequency_now"] or result.values["corrected_frequency"] or result.values["pf"]


def _crossing(result, row):
    return result.values["crossing"] or 0


def _yearly_probability(result, row):
    return result.values["yearly_probability"] or 0


def _is_swept(case):
    return "sweep_variable" in case.settings


def _unswept(case):
    """The sweep takes most of the time, and its own rules show that it leaves the result alone."""
    return case.with_settings(sweep_variable=None)


def _has_no_age(case):
    return not any(row.get("unit") == "years" for row in case.rows("variables"))


def _is_leak(case):
    return case.settings.get("failure_means") != "limit"


def _mean_sign(row):
    # At a fixed standard deviation, a higher lognormal flaw has the shorter tail, and a notice says so.
    return -1 if row["name"] in STRENGTHS else None if row["name"] == "flaw" else 1


def _spread_badness(result, row):
    # A wider Gumbel has a lower median. Where JC's point lies near that, the slope of its curve can fall a little.
    return result.values["pf"] if row["distribution"] == "gumbel" else badness(result)


RULES = {
    "age_on": idle("2020-01-01", prepare=_unswept),
    "simulation": moves("auto", prepare=_unswept),
    "samples": idle(1_000, prepare=_unswept),
    "seed": idle(2, prepare=_unswept),
    "sweep_variable": REFERENCE,
    "solve_variable": REFERENCE,
    "time_variable": REFERENCE,
    "target_beta": moves(badness=_crossing, matters=_is_swept),
    "sweep_start": idle(),
    "sweep_stop": idle(),
    "sweep_points": idle(5),
    "failure_means": moves("limit", "leak", badness=_yearly_probability, prepare=_unswept),
    "generic_frequency": idle(prepare=_unswept),
    "years": better(matters=_has_no_age, prepare=_unswept),  # the same probability, spread over longer
    "equipment_factor": worse(blank=1, matters=_is_leak, prepare=_unswept),
    "management_factor": worse(blank=1, matters=_is_leak, prepare=_unswept),
    "variables.name": NAME,
    "variables.distribution": moves("normal", "lognormal", "weibull", prepare=_unswept),
    "variables.mean": Rule(_mean_sign, prepare=_unswept),
    "variables.std": worse(badness=_spread_badness, prepare=_unswept),
    "variables.unit": moves("months", matters=lambda case: _is_leak(case) and not _has_no_age(case), prepare=_unswept),
    "variables.label": idle("Another label", prepare=_unswept),
    "mechanisms.name": NAME,
    "mechanisms.formula": moves(lambda formula: f"{formula} - 1", prepare=_unswept),
    "correlations.a": REFERENCE,
    "correlations.b": REFERENCE,
    "correlations.rho": moves(0.1, matters=has("correlations")),
}
