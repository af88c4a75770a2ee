"""Evaluates the cases that a case holds, and hands it their products."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import pandas as pd

from ..model.attachments import Slot, slot_for, used_names, within
from ..model.case import Case
from ..model.inputs import Inputs
from ..model.method import Context, Output
from ..model.problems import InputError, Problem, refuse
from ..model.products import Product
from ..model.result import Notice, Result
from ..text.wording import listing, quoted
from .frames import output_frame

OUTPUTS = {
    "attached": Output("Attached cases", {"name": "Case", "items": "Items served", "verdict": "Its verdict"}, "working")
}
NOTICE_CODES = ("unused_case", "not_attached")

Taken = TypeVar("Taken", bound=Product)


@dataclass(frozen=True)
class Attached:
    results: Mapping[str, Result]
    served: Mapping[str, Sequence[str]]  # the items that use each case
    unused: Sequence[str]
    overlooked: Mapping[str, Sequence[str]]  # the items that each case has figures for, but that use no such case

    def products(self, kind: type[Taken]) -> dict[str, Taken]:
        """By name, what the cases give that a slot of this kind takes."""
        products = {name: result.product() for name, result in self.results.items()}
        return {name: product for name, product in products.items() if isinstance(product, kind)}

    def table(self) -> pd.DataFrame:
        rows = ((name, len(self.served[name]), result.verdict) for name, result in self.results.items())
        return output_frame(OUTPUTS["attached"], rows)

    def notices(self) -> Iterator[Notice]:
        """A warning about an attached case is one about the whole."""
        for name, result in self.results.items():
            place = f"In the attached case {quoted(name)}"
            if result.product().items is None:  # Otherwise its warnings name their own items, and the others are sound.
                place += f", used by {listing(self.served[name], 3)}"
            for notice in result.warnings:
                if notice.code not in result.product().beside_the_point:
                    yield replace(notice, message=f"{place}: {notice.message}")
        for name, items in self.overlooked.items():
            if items:
                message = (
                    f"{quoted(name)} has figures for {listing(items, 6)}, but is not attached to "
                    f"{'it' if len(items) == 1 else 'them'}, so no frequency follows them. Attach it again."
                )
                yield Notice("warning", "not_attached", message)
        if self.unused:
            yield Notice("info", "unused_case", f"No item uses the attached {listing(map(quoted, self.unused))}.")


def evaluate_attached(
    slots: Sequence[Slot], inputs: Inputs, context: Context, prepare: Callable[[Case], Case] = lambda case: case
) -> Attached:
    """Each case that some row uses is evaluated once, after `prepare` has fitted it to its holder."""
    cases, used = inputs.case.cases, used_names(slots, inputs)
    results, problems = {}, list[Problem]()
    for done, name in enumerate(name for name in cases if name in used):
        context.progress(done / len(used))
        try:
            results[name] = context.evaluate(prepare(cases[name]))
        except InputError as error:
            problems += (
                replace(each, within=within(name, inner=each.within), method=each.method or cases[name].method)
                for each in error.problems
            )
        else:
            if refusal := results[name].product().refusal:
                problems.append(Problem(refusal, within=within(name)))
    refuse(problems)
    served: dict[str, dict[str, None]] = {name: {} for name in results}
    for slot in slots if results else ():
        for record in inputs.tables[slot.table.name]:
            name, item = record[slot.column], record[slot.table.key[0]]
            if not name:
                continue
            served[name][item] = None
            if lack := results[name].product().lacks(item):
                remedy = f"Open the case and add what it lacks, use the same {slot.item} in both, or remove this row."
                problems.append(record.problem(slot.column, f"For {quoted(item)}, {quoted(name)} has {lack}. {remedy}"))
    refuse(problems)
    overlooked = _overlooked(slots, inputs, results, served)
    unused = [name for name in cases if name not in used]
    return Attached(results, {name: list(items) for name, items in served.items()}, unused, overlooked)


def _overlooked(
    slots: Sequence[Slot], inputs: Inputs, results: Mapping[str, Result], served: Mapping[str, Collection[str]]
) -> dict[str, list[str]]:
    """An item may have got its first readings since the case was attached."""
    itemised = {name: result for name, result in results.items() if result.product().items is not None}
    covered = {item for name in itemised for item in served[name]}
    overlooked = {}
    for name, result in itemised.items():
        items = slot_for(slots, result.method).items(inputs.case)
        overlooked[name] = [item for item in items if item not in covered and not result.product().lacks(item)]
    return overlooked
