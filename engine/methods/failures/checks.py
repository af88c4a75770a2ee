"""Rules across the cells of a failure history."""

from collections.abc import Iterator

from ...model.case import Case, cell_text
from ...model.classing import spelling
from ...model.inputs import Inputs, Record, setting_problem
from ...model.problems import Problem
from ...text.wording import count, did_you_mean, nearest, number, quoted
from .declarations import MAX_GROUPS
from .kinds import order_types

_NAMED = 20  # At most this many unknown names are listed, since a long run of them has one cause.


def problems(inputs: Inputs) -> Iterator[Problem]:
    tables = inputs.tables
    has_log = bool(tables["events"] or tables["assets"])
    if has_log and tables["lives"]:
        yield Problem("Lives take the place of the events and the assets. Keep either the log or the lives.", "lives")
    elif not has_log and not tables["lives"]:
        yield Problem("It is empty. Import or type the work orders, or fill in the lives instead.", "events")
    if has_log:
        yield from _window_problems(inputs)
        yield from _kind_problems(inputs)
        yield from _blank_problems(inputs)
        yield from _tag_problems(inputs)
    for life in tables["lives"]:
        if life.is_sound and life["entry"] > life["hours"]:
            yield life.problem(
                "entry", f"Found {number(life['entry'])}. Enter at most its age, {number(life['hours'])}."
            )
    yield from _group_problems(inputs)


def unlisted_tags(case: Case) -> list[str]:
    """The tags that have a work order which is not ignored, but are missing from the assets. Empty with no assets."""
    listed = {cell_text(row.get("tag")) for row in case.rows("assets")} - {""}
    if not listed or listed.issuperset(row.get("tag") for row in case.rows("events")):
        return []
    ignored = {spelling(each.text) for each in order_types(case) if each.kind == "ignore"}
    pairs = dict.fromkeys((row.get("tag"), row.get("kind")) for row in case.rows("events"))
    tags = (cell_text(tag) for tag, kind in pairs if spelling(kind) not in ignored)
    return list(dict.fromkeys(tag for tag in tags if tag and tag not in listed))


def _window_problems(inputs: Inputs) -> Iterator[Problem]:
    start, end = inputs.settings["start"], inputs.settings["end"]
    for name, edge, which in (("start", min, "first"), ("end", max, "last")):
        if not cell_text(inputs.case.settings.get(name)):
            day = edge((event["date"] for event in inputs.tables["events"] if event["date"]), default=None)
            hint = f" The {which} work order is of {day}, but the time without any counts too." if day else ""
            yield setting_problem(name, f"This is blank. Enter the {which} day that the log covers.{hint}")
    if start and end and end <= start:
        yield setting_problem("end", f"Found {end}. Enter a day after the start, {start}.")
    for asset in inputs.tables["assets"]:
        if asset["installed"] and asset["removed"] and asset["removed"] < asset["installed"]:
            message = f"Found {asset['removed']}. Enter a day after it was installed, {asset['installed']}."
            yield asset.problem("removed", message)


def _kind_problems(inputs: Inputs) -> Iterator[Problem]:
    listed: dict[str, Record] = {}
    for row in inputs.tables["kinds"]:
        first = listed.setdefault(spelling(row["text"]), row)
        if first["text"] != row["text"] and first["kind"] != row["kind"]:
            yield row.problem("kind", f"{quoted(first['text'])} is the same type, and is classed otherwise. Keep one.")
    for text, rows, kind in order_types(inputs.case):
        if kind is None and spelling(text) not in listed:
            fault = f"The order type {quoted(text)}, in {count(rows, 'row')}, is not classed."
            remedy = "Class it as failure, replacement or ignore under Order types."
            yield Problem(f"{fault} {remedy}", "events", column="kind")


def _blank_problems(inputs: Inputs) -> Iterator[Problem]:
    """An order that is ignored needs no tag or date. One whose type is not yet classed may turn out to be ignored."""
    lacking = [event for event in inputs.tables["events"] if event.is_sound and not (event["tag"] and event["date"])]
    types = order_types(inputs.case) if lacking else ()
    excused = {spelling(each.text) for each in types if each.kind in ("ignore", None)}
    for event in (event for event in lacking if spelling(event["kind"]) not in excused):
        for name, wanted in (("tag", "its tag"), ("date", "a date such as 2017-09-20")):
            if not event[name]:
                yield event.problem(name, f"This is blank. Enter {wanted}, or give the order a type that is ignored.")


def _tag_problems(inputs: Inputs) -> Iterator[Problem]:
    unlisted = unlisted_tags(inputs.case)
    for tag in unlisted[:_NAMED]:
        similar = nearest(tag, (asset["tag"] for asset in inputs.tables["assets"] if asset["tag"]))
        hint = f" Did you mean {quoted(similar)}?" if similar else ""
        yield Problem(
            f"{quoted(tag)} is not among the assets. Add it there, or correct it.{hint}", "events", tag, "tag"
        )
    more = unlisted[_NAMED:]
    if more:
        yield Problem(f"The assets lack {count(len(more), 'more tag')}. Add them there.", "events", column="tag")


def _group_problems(inputs: Inputs) -> Iterator[Problem]:
    table = "lives" if inputs.tables["lives"] else "assets"
    names = dict.fromkeys(row["group"] for row in inputs.tables[table]) or {"All": None}
    if len(names) > MAX_GROUPS:
        message = f"It has {len(names):,} groups; the limit is {MAX_GROUPS:,}. Join some, or split the case."
        yield Problem(message, table, column="group")
    costed = (row for row in inputs.tables["groups"] if row["name"] and (row["planned_cost"] or row["failure_cost"]))
    for row in [row for row in costed if row["name"] not in names][:_NAMED]:
        yield row.problem("name", f"The {table} have no such group. {did_you_mean(row['name'], names)}")
