"""Named variants of a case, one of which is its baseline."""

from collections.abc import Mapping
from dataclasses import replace

from ..text.dates import today
from . import limits
from .case import Case
from .problems import InputError

CURRENT = "Current inputs"
BASELINE = "Today"


def snapshot(case: Case) -> Case:
    """The inputs alone: no title, notes or scenarios."""
    return Case(case.method, settings=case.settings, tables=case.tables, cases=case.cases, made_on=case.made_on)


def have_same_inputs(first: Case, second: Case) -> bool:
    """To the letter, in the attached cases too. Titles, notes and scenarios may differ."""
    return (
        first.settings == second.settings
        and first.tables == second.tables
        and first.cases.keys() == second.cases.keys()
        and all(have_same_inputs(inner, second.cases[name]) for name, inner in first.cases.items())
    )


def keep_scenario(case: Case, name: str) -> Case:
    """Keep the current inputs under a name. The first one kept is the baseline."""
    name = name.strip()
    if not name or name == CURRENT:
        raise InputError("Give the scenario a name of its own, such as “After the upgrade”.")
    if name not in case.scenarios and len(case.scenarios) >= limits.SCENARIOS:
        raise InputError(f"A case can hold {limits.SCENARIOS} scenarios. Delete one first.")
    scenario = replace(snapshot(case), made_on=case.made_on or today())
    return replace(case, scenarios={**case.scenarios, name: scenario}, baseline=case.baseline or name)


def open_scenario(case: Case, name: str) -> Case:
    if name not in case.scenarios:
        raise InputError("That scenario has been deleted.")
    return with_inputs(case, case.scenarios[name])


def with_baseline(case: Case, name: str) -> Case:
    return replace(case, baseline=name) if name in case.scenarios else case


def drop_scenario(case: Case, name: str) -> Case:
    kept = {other: scenario for other, scenario in case.scenarios.items() if other != name}
    return replace(case, scenarios=kept, baseline=case.baseline if case.baseline in kept else next(iter(kept), ""))


def unused_name(name: str, taken: Mapping[str, object]) -> str:
    numbered = (f"{name} ({number})" for number in range(2, len(taken) + 3))
    return next(each for each in (name, *numbered) if each not in taken)


def with_inputs(case: Case, source: Case) -> Case:
    return replace(case, settings=source.settings, tables=source.tables, cases=source.cases)
