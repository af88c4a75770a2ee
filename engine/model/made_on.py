"""What is sent or pinned stays as it was.

A method whose result depends on the day has the setting `as_of`, and a blank there means today. A scenario or a
reader's link records the day on which it was made, and a blank in it means that day.
"""

from dataclasses import replace

from ..text.dates import today
from .case import Case, cell_text, family
from .method import Methods

AS_OF = "as_of"


def depends_on_the_day(case: Case, methods: Methods) -> bool:
    return any(_has_blank_date(inner, methods) for inner in family(case) if not inner.made_on)


def as_sent(case: Case, methods: Methods) -> Case:
    """The case with today's date on it, where that matters."""
    return replace(case, made_on=today()) if not case.made_on and depends_on_the_day(case, methods) else case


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


def with_date(case: Case, day: str, methods: Methods) -> Case:
    """Fills in the blank date of the case and of each attached case."""
    case = replace(case, cases={name: with_date(inner, day, methods) for name, inner in case.cases.items()})
    return case.with_settings(**{AS_OF: day}) if _has_blank_date(case, methods) else case


def _has_blank_date(case: Case, methods: Methods) -> bool:
    return methods(case.method).setting(AS_OF) is not None and not cell_text(case.settings.get(AS_OF))
