from dataclasses import replace

from .rules import NAME, REFERENCE, better, cell, idle, moves, worse


def badness(result):
    """The exact loss, since a small edit can move a simulated one either way within its error."""
    return result.values["loss_without_buffers"]


def prepare(case):
    """Without tanks and with typed rates a case is quick to evaluate. The rules for tanks bring one back."""
    units = [
        {**row, "case": None, "group": None, "mtbf": 4_000, "repair_hours": 40} if "case" in row else row
        for row in case.rows("units")
    ]
    sections = [{**row, "buffer_hours": None} for row in case.rows("sections")]
    return replace(case, cases={}, tables={"sections": sections, "units": units})


def _value(name):
    return lambda result, row: result.values[name]


def _spared(**cells):
    return lambda case: case.with_table(
        "units", [{**row, "count": 2, "required": 1, **cells} for row in case.rows("units")]
    )


def _in_a_tank(case):
    return case.with_cells("sections", 1, {"buffer_hours": 20})


def _narrow(case):
    return case.with_table(
        "sections", [{**row, "capacity": 0.8} for row in case.rows("sections")[:1]] + list(case.rows("sections")[1:])
    )


def _option(target, **cells):
    def with_option(case):
        name = case.rows(f"{target}s")[0]["name"]
        return _narrow(case).with_table("options", [{"name": "Try", "cost": 1_000, target: name, **cells}])

    return with_option


def _of_option(column):
    return lambda result, row: cell(result, "options", "name", "Try", column)


def _widest(result, row):
    return cell(result, "few_failures", "name", row["name"], "most_tonnes")


RULES = {
    "rate": worse(badness=_value("lost_tonnes")),
    "margin": worse(badness=_value("lost_money")),
    "currency": idle("CNY"),
    "planned_days": better(blank=10, badness=_value("lost_tonnes")),
    "seed": moves(7, prepare=_in_a_tank, badness=_value("loss")),
    "sections.name": NAME,
    "sections.capacity": better(prepare=_narrow),
    "sections.buffer_hours": better(prepare=_in_a_tank, badness=_value("loss")),
    "units.name": NAME,
    "units.section": REFERENCE,
    "units.case": REFERENCE,
    "units.group": REFERENCE,
    "units.count": better(prepare=_spared(common_cause=None)),
    "units.required": worse(prepare=_spared(common_cause=None)),
    "units.standby": better(values=("yes",), prepare=_spared(standby=None, start_probability=None, common_cause=None)),
    "units.start_probability": better(prepare=_spared(standby="yes", start_probability=0.6)),
    "units.common_cause": worse(prepare=_spared(common_cause=0.1)),
    "units.partial": better(values=("yes",), prepare=_spared(required=2, partial=None)),
    "units.mtbf": better(),
    "units.repair_hours": worse(),
    "units.failures": better(blank=4, badness=_widest),
    "options.name": idle("Renamed", prepare=_option("unit", count=2)),
    "options.unit": REFERENCE,
    "options.section": REFERENCE,
    "options.cost": worse(prepare=_option("unit", count=2), badness=_of_option("payback_years")),
    "options.count": better(prepare=_option("unit", count=2), badness=_of_option("loss")),
    "options.mtbf": better(prepare=_option("unit", mtbf=20_000), badness=_of_option("loss")),
    "options.repair_hours": worse(prepare=_option("unit", repair_hours=5), badness=_of_option("loss")),
    "options.capacity": better(prepare=_option("section", capacity=0.85), badness=_of_option("loss")),
    "options.buffer_hours": better(prepare=_option("section", buffer_hours=20), badness=_of_option("loss")),
}
