"""What is sent or pinned stays as it was.

A method whose result depends on the day has the setting `as_of`, and a blank there means today. A scenario or a
reader's link records the day on which it was made, and a blank in it means that day. A holder that shares its date
with attached cases is the exception: its blank means the latest of their dates, so it is theirs that are filled in.
"""

from dataclasses import replace

from ..text.dates import today
from .attachments import sharing_the_date
from .case import Case, cell_text, family
from .method import Methods

AS_OF = "as_of"


def depends_on_the_day(case: Case, methods: Methods) -> bool:
    """Whether a figure could be different tomorrow, and not only the date that the result names."""
    blank = (inner for inner in family(case) if not inner.made_on and _has_blank_date(inner, methods))
    return any(_has_dates(each, methods) for inner in blank for each in (inner, *inner.cases.values()))


def as_sent(case: Case, methods: Methods) -> Case:
    """The case with today's date on it, where that matters."""
    has_blank = any(_has_blank_date(inner, methods) for inner in family(case) if not inner.made_on)
    return replace(case, made_on=today()) if not case.made_on and has_blank else case


def to_edit(case: Case) -> Case:
    """The case without what was added to it when it was sent.

    A blank date must mean today again, or the next survey would fall after the case's date and be left out.
    """
    return replace(case, made_on="", cautions=()) if case.made_on or case.cautions else case


def on_its_day(case: Case, methods: Methods) -> Case:
    """An equal case that has no `made_on`. Where that was another day, it is written into each blank date."""
    if not case.made_on:
        return case
    day = case.made_on
    scenarios = {name: replace(each, made_on=each.made_on or day) for name, each in case.scenarios.items()}
    dated = case if day == today() else with_date(case, day, methods)
    return replace(dated, made_on="", scenarios=scenarios)


def as_compared(case: Case, methods: Methods) -> Case:
    """`on_its_day` for telling inputs apart. Where no figure depends on the day, the day is no difference."""
    if not case.made_on:
        return case
    undated = replace(case, made_on="", scenarios={})
    return on_its_day(case, methods) if depends_on_the_day(undated, methods) else undated


def with_date(case: Case, day: str, methods: Methods) -> Case:
    """Fills in the blank date of the case and of each attached case."""
    case = replace(case, cases={name: with_date(inner, day, methods) for name, inner in case.cases.items()})
    return case.with_settings(**{AS_OF: day}) if _has_blank_date(case, methods) else case


def _has_blank_date(case: Case, methods: Methods) -> bool:
    """Whether it has a blank that means today."""
    method = methods(case.method)
    is_blank = method.setting(AS_OF) is not None and not cell_text(case.settings.get(AS_OF))
    return is_blank and not sharing_the_date(method.slots, case)


def _has_dates(case: Case, methods: Methods) -> bool:
    """Whether any date is filled in, from which the time until today could be counted."""
    method = methods(case.method)
    in_settings = (case.settings.get(setting.name) for setting in method.settings if setting.kind == "date")
    columns = [(table.name, each.name) for table in method.tables for each in table.columns if each.kind == "date"]
    return any(in_settings) or any(row.get(column) for table, column in columns for row in case.rows(table))
