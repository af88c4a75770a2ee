from .rules import NAME, better, idle, never, worse


def badness(result):
    return result.values["unreliability"]


def _low_end(result, row):
    return -result.tables["alpha_cuts"]["low"][0]


def _high_end(result, row):
    return -result.tables["alpha_cuts"]["high"][0]


def _with_prior_hours(case):
    """A prior reliability stays what it is however many failures it rests on."""
    return case.with_table("units", [row for row in case.rows("units") if "prior_hours" in row])


def _one_needed(case):
    return case.with_table("units", [{**row, "required": 1} for row in case.rows("units")])


def _spared(**cells):
    return lambda case: case.with_table(
        "units", [{**row, "count": 2, "required": 1, **cells} for row in case.rows("units")]
    )


RULES = {
    "mission_hours": worse(),
    "confidence": worse(blank=0.8, badness=lambda result, row: -result.values["lower"]),
    "target": idle(0.5),
    "units.name": NAME,
    "units.case": NAME,
    "units.group": NAME,
    "units.count": better(prepare=_one_needed),
    "units.required": worse(),
    "units.standby": better(values=("yes",), prepare=_spared()),
    "units.start_probability": better(blank=0.6, prepare=_spared(standby="yes")),
    "units.common_cause": worse(blank=0.1, prepare=_spared()),
    **{f"units.{name}": idle("A log") for name in ("source", "fleet")},
    **{f"units.{name}": idle("yes") for name in ("prior_includes_record", "wears_out", "worsens")},
    "units.failures": worse(),
    "units.hours": better(),
    "units.prior_failures": worse(prepare=_with_prior_hours),
    "units.prior_hours": better(),
    "units.prior_reliability": better(),
    "units.prior_mission_hours": better(),
    **{f"units.{name}_high": worse(badness=_low_end) for name in ("failures", "prior_failures")},
    **{f"units.{name}_low": worse(badness=_high_end, matters=never) for name in ("failures", "prior_failures")},
    **{f"units.{name}_high": better(badness=_high_end) for name in ("hours", "prior_hours")},
    **{f"units.{name}_low": better(badness=_low_end) for name in ("hours", "prior_hours")},
}
