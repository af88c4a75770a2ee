"""Named variants of a case, one of which is its baseline."""

from collections.abc import Mapping
from dataclasses import replace

from . import limits
from .case import Case
from .problems import InputError

CURRENT = "Current inputs"
BASELINE = "Today"


def snapshot(case: Case) -> Case:
    """The inputs alone, as a scenario keeps them."""
    return Case(case.method, settings=case.settings, tables=case.tables, cases=case.cases)


def keep_scenario(case: Case, name: str) -> Case:
    """Keep the current inputs under a name. The first one kept is the baseline."""
    name = name.strip()
    if not name or name == CURRENT:
        raise InputError("Give the scenario a name of its own, such as “After the upgrade”.")
    if name not in case.scenarios and len(case.scenarios) >= limits.SCENARIOS:
        raise InputError(f"A case can hold {limits.SCENARIOS} scenarios. Delete one first.")
    return replace(case, scenarios={**case.scenarios, name: snapshot(case)}, baseline=case.baseline or name)


def open_scenario(case: Case, name: str) -> Case:
    return with_inputs(case, case.scenarios[name])


def drop_scenario(case: Case, name: str) -> Case:
    kept = {other: scenario for other, scenario in case.scenarios.items() if other != name}
    return replace(case, scenarios=kept, baseline=case.baseline if case.baseline in kept else next(iter(kept), ""))


def unused_name(name: str, taken: Mapping[str, object]) -> str:
    numbered = (f"{name} ({number})" for number in range(2, len(taken) + 3))
    return next(each for each in (name, *numbered) if each not in taken)


def with_inputs(case: Case, source: Case) -> Case:
    return replace(case, settings=source.settings, tables=source.tables, cases=source.cases)
