from .rules import NAME, REFERENCE, better, cell, has, idle, moves, never, worse


def badness(result):
    """How much is asked of the subsystem of which most is asked."""
    return result.tables["allocation"]["reliability"].max()


def _asked(result, row):
    return cell(result, "allocation", "name", row.get("subsystem") or row["name"], "reliability")


def _predicted(result, row):
    return -result.tables["allocation"]["margin"].sum()


def _by(scheme):
    return {"badness": _asked, "prepare": lambda case: case.with_settings(scheme=scheme)}


RULES = {
    "target": worse(),
    "mission_hours": worse(badness=lambda result, row: result.tables["allocation"]["mtbf"].max(), matters=never),
    "scheme": moves("equal", matters=lambda case: case.settings.get("scheme") != "equal"),
    "rule": moves("exact", "linear", matters=lambda case: case.settings.get("scheme") != "agree"),
    "weighting": moves("linear", "geometric_mean", matters=has("criteria")),
    "subsystems.name": NAME,
    "subsystems.predicted": better(badness=_predicted),
    "subsystems.case": moves("Agitator", badness=_predicted, matters=has("subsystems", "case")),
    "subsystems.weight": worse(**_by("ifahp")),
    "subsystems.failure_rate": better(**_by("arinc")),
    "subsystems.intricacy": better(**_by("feasibility")),
    "subsystems.state_of_art": better(**_by("feasibility")),
    "subsystems.operating_time": better(**_by("feasibility")),
    "subsystems.environment": better(**_by("feasibility")),
    "subsystems.modules": better(**_by("agree")),
    "subsystems.importance": worse(**_by("agree")),
    "subsystems.hours": idle(**_by("agree")),
    "criteria.name": NAME,
    "criteria.rank": moves(99),
    "ranks.subsystem": REFERENCE,
    "ranks.*": better(values=(99,), badness=_asked),
    "precedences.a": REFERENCE,
    "precedences.b": REFERENCE,
    "precedences.criterion": REFERENCE,
    "precedences.value": moves(0, 1),
}
