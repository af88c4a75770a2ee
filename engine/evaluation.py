"""From a case to its result."""

import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from .methods import get_method
from .model import limits
from .model.attachments import slot_problems, within
from .model.case import Case, family
from .model.comparison import with_comparison
from .model.inputs import Inputs, read_inputs
from .model.method import Context, Method
from .model.problems import InputError, Problem, refuse
from .model.result import Result
from .model.scenarios import snapshot
from .text.wording import listing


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
    method = get_method(case.method)
    inputs = _checked_inputs(method, case)
    _refuse_too_much_work(method, inputs)
    if case.scenarios:
        return with_comparison(case, context.evaluate(snapshot(case)), context, get_method)
    return method.compute(inputs, context)


def add_what_if(case: Case, result: Result, context: Context) -> Result:
    method = get_method(case.method)
    # Variants are made from this case, and must not drag its scenarios through every evaluation.
    inputs = _checked_inputs(method, replace(case, scenarios={}, baseline=""))
    added = method.what_if(inputs, result, context)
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


def _checked_inputs(method: Method, case: Case) -> Inputs:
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
            yield Problem(message, within=within(name))


def _refuse_too_much_work(method: Method, inputs: Inputs) -> None:
    seconds = method.work(inputs)
    seen = [inputs.case]
    for inner in family(inputs.case):
        if inner not in seen:
            seen.append(inner)
            seconds += _work_of(inner)
    if seconds > limits.WORK_SECONDS:
        raise InputError(
            f"This case, with its attached cases and scenarios, needs an estimated {seconds:,.0f} s of work; the limit "
            f"is {limits.WORK_SECONDS:.0f} s. Ask for fewer samples, points or scenarios, or split the case."
        )


def _work_of(case: Case) -> float:
    method = get_method(case.method)
    with suppress(InputError):  # an invalid case does no work, and is reported where it is used
        return method.work(_checked_inputs(method, case))
    return 0.0
