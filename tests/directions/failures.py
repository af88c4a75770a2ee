from .rules import NAME, REFERENCE, Rule, better, cell, has, idle, moves, worse


def badness(result):
    return result.values["failures"] / result.values["hours"]


def _cost(result, row):
    return -cell(result, "groups", "name", row["name"], "saving")


def _spent(result, row):
    return result.tables["assets"]["cost"].sum()


def _of_log(rule, *values, **options):
    return rule(*values, matters=has("events"), **options)


def _failures_only(case):
    return case.with_table("events", [row for row in case.rows("events") if row["kind"] == "PM01"])


RULES = {
    "start": _of_log(moves, "2022-01-01"),
    "end": _of_log(moves, "2025-01-01"),
    "merge_days": _of_log(better, values=(60,)),
    "confidence": worse(blank=0.8, badness=lambda result, row: -result.values["mtbf_lower"]),
    "events.tag": REFERENCE,
    "events.date": better(values=("2001-01-01",), prepare=_failures_only),
    "events.kind": better(values=("ignore",), prepare=_failures_only),
    "events.down_hours": worse(),
    "events.cost": worse(badness=_spent),
    "events.note": idle("Another note"),
    "events.order": idle("Another note"),
    "kinds.text": REFERENCE,
    "kinds.kind": worse(values=("failure",)),
    "assets.tag": NAME,
    "assets.group": idle("Another group"),
    "assets.installed": moves("2023-01-01"),
    "assets.removed": moves("2023-01-01"),
    "assets.running": better(blank=0.5),
    "lives.group": idle("Another group"),
    "lives.hours": better(),
    "lives.failed": better(values=("no",)),
    "lives.count": Rule(lambda row: 1 if row["failed"] == "yes" else -1, blank=1),
    "lives.entry": worse(blank=20),
    "groups.name": REFERENCE,
    "groups.planned_cost": worse(badness=_cost),
    "groups.failure_cost": better(badness=_cost),
}
