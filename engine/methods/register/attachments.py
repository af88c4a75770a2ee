"""Grey and JC cases inside a register: attaching, detaching and evaluating them."""

from collections.abc import Collection
from dataclasses import replace

from ... import limits
from ...case import Case, Row, cell_text
from ...inputs import Inputs
from ...method import Context
from ...problems import InputError, Problem, refuse
from ...result import Result
from ...scenarios import snapshot
from ...wording import quoted
from .. import get_method


def with_attached(register: Case, name: str, case: Case) -> Case:
    """An attached case keeps its inputs, title and notes, but no scenarios of its own."""
    if name not in register.cases and len(register.cases) >= limits.ATTACHED_CASES:
        raise InputError(f"A register can hold {limits.ATTACHED_CASES} cases. Detach one first.")
    return replace(
        register, cases={**register.cases, name: replace(snapshot(case), title=case.title, notes=case.notes)}
    )


def attach(register: Case, name: str, case: Case, tags: Collection[str]) -> Case:
    """A survey takes the place of the items' grey scores. A JC case becomes a mechanism of each."""
    if not name or not tags:
        raise InputError("Give the case a name, and choose at least one tag or area.")
    if name in register.cases and register.cases[name].method != case.method:
        raise InputError(f"The register holds another kind of case named {quoted(name)}. Choose another name.")
    register, chosen = with_attached(register, name, case), set(tags)
    if case.method == "grey":
        cells: Row = {"grey_case": name, "grey_score": None}
        rows = ({**row, **cells} if cell_text(row.get("tag")) in chosen else row for row in register.rows("equipment"))
        return register.with_table("equipment", rows)
    kept = [
        row
        for row in register.rows("mechanisms")
        if cell_text(row.get("tag")) not in chosen
        or name not in (cell_text(row.get("name")), cell_text(row.get("case")))
    ]
    return register.with_table("mechanisms", [*kept, *({"tag": tag, "name": name, "case": name} for tag in tags)])


def detach(register: Case, name: str) -> Case:
    rows = (
        {**row, "grey_case": None} if cell_text(row.get("grey_case")) == name else row
        for row in register.rows("equipment")
    )
    kept = (row for row in register.rows("mechanisms") if cell_text(row.get("case")) != name)
    cases = {other: case for other, case in register.cases.items() if other != name}
    return replace(register.with_table("equipment", rows).with_table("mechanisms", kept), cases=cases)


def evaluate_attached(inputs: Inputs, context: Context) -> dict[str, Result]:
    """Each case that some item uses, once."""
    used = {record["grey_case"] for record in inputs.tables["equipment"]}
    used |= {record["case"] for record in inputs.tables["mechanisms"]}
    results, problems = {}, []
    for done, (name, case) in enumerate(inputs.case.cases.items()):
        within = f"attached case {quoted(name)}"
        context.progress(done / len(inputs.case.cases))
        if name not in used:
            continue
        try:
            results[name] = context.evaluate(case)
        except InputError as error:
            problems += [replace(problem, within=within) for problem in error.problems]
        else:
            if case.method == "jc" and results[name].values["pf"] is None:
                problems.append(
                    Problem("It gives no probability. Open it and switch the simulation on.", within=within)
                )
    refuse(problems)
    return results


def preview(register: Case) -> Case | None:
    quicker = {name: get_method(case.method).preview(case) or case for name, case in register.cases.items()}
    return None if quicker == register.cases else replace(register, cases=quicker)
