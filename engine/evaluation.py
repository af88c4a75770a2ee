"""From a case to its result."""

import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from .methods import get_method
from .model import limits
from .model.attachments import slot_problems, within
from .model.case import Case
from .model.comparison import with_comparison
from .model.inputs import Inputs, read_inputs
from .model.made_on import on_its_day
from .model.method import Context, Method
from .model.problems import InputError, Problem, refuse
from .model.result import Notice, Result
from .model.scenarios import snapshot
from .text.wording import listing, quoted


def evaluate(case: Case, *, what_if: bool = False) -> Result:
    """The result of a case, with its what-if values and tables if asked. Raises InputError for bad input."""
    context = Context(lambda inner: compute(inner, context), deadline())
    result = compute(case, context)
    return add_what_if(case, result, context) if what_if else result


def deadline() -> Callable[[float], None]:
    """A progress callback that ends work which its estimate let through, but which runs on past the limit."""
    end = time.monotonic() + limits.WORK_SECONDS

    def check(done: float) -> None:
        if time.monotonic() > end:
            raise InputError(
                f"The work passed the limit of {limits.WORK_SECONDS:.0f} s. Ask for less, or split the case."
            )

    return check


def compute(case: Case, context: Context) -> Result:
    """`evaluate` for a caller that caches inner cases, or follows and cancels the work."""
    if case.cautions:
        result = context.evaluate(replace(case, cautions=()))
        cautions = [Notice("warning", "attached_not_current", text) for text in case.cautions]
        return replace(result, notices=(*cautions, *result.notices))
    case = on_its_day(case, get_method)
    inputs = context.remember(_checked_inputs, snapshot(case))
    _refuse_too_much_work(case, inputs, context)
    if case.scenarios:
        return with_comparison(case, context.evaluate(snapshot(case)), context, get_method)
    return get_method(case.method).compute(inputs, context)


def add_what_if(case: Case, result: Result, context: Context) -> Result:
    # Variants are made from this case, and must not drag its scenarios through every evaluation.
    alone = on_its_day(replace(case, scenarios={}, baseline=""), get_method)
    # Under its snapshot, the case has been parsed for the result already.
    inputs = replace(context.remember(_checked_inputs, snapshot(alone)), case=alone)
    added = get_method(case.method).what_if(inputs, result, context)
    return replace(
        result,
        values={**result.values, **added.values},
        tables={**result.tables, **added.tables},
        notices=(*result.notices, *added.notices),
        suggestions=added.suggestions,
    )


def preview(case: Case) -> Case | None:
    """A quicker case to show while this one is computed, or None where there is none."""
    quicker = get_method(case.method).preview(case) or case
    quicker = replace(quicker, cases={name: preview(inner) or inner for name, inner in case.cases.items()})
    return None if quicker == case else quicker


def _checked_inputs(case: Case) -> Inputs:
    method = get_method(case.method)
    inputs, problems = read_inputs(case, method.settings, method.tables)
    refuse([*problems, *method.check(inputs), *_attachment_problems(method, inputs)])
    return inputs


def _attachment_problems(method: Method, inputs: Inputs) -> Iterator[Problem]:
    for slot in method.slots:
        yield from slot_problems(slot, inputs)
    allowed = f"only {listing(method.attaches)} cases" if method.attaches else "no cases"
    for name, inner in inputs.case.cases.items():
        if inner.method not in method.attaches:
            message = f"It is a {inner.method} case, and a {method.name} case can hold {allowed}. Remove it."
            worded = f"A case of {quoted(method.title)} cannot hold one of {quoted(get_method(inner.method).title)}."
            yield Problem(message, within=within(name), page_message=f"{worded} Remove it.")


def _refuse_too_much_work(case: Case, inputs: Inputs, context: Context) -> None:
    seconds = get_method(case.method).work(inputs)
    counted = [snapshot(case)]
    waiting = [*case.cases.values(), *case.scenarios.values()]
    while waiting:
        inner = snapshot(on_its_day(waiting.pop(), get_method))
        if inner in counted:
            continue
        counted.append(inner)
        with suppress(InputError):  # An invalid case does no work, and is reported where it is used.
            seconds += get_method(inner.method).work(context.remember(_checked_inputs, inner))
            waiting += inner.cases.values()
    if seconds > limits.WORK_SECONDS:
        raise InputError(
            f"This case, with its attached cases and scenarios, needs an estimated {seconds:,.0f} s of work; the limit "
            f"is {limits.WORK_SECONDS:.0f} s. Ask for fewer samples, points or scenarios, or split the case."
        )
