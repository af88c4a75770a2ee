"""Short ways to build cases and read results."""

import random
from dataclasses import replace

import pytest
from cachetools import LRUCache

from engine import Case, InputError, evaluate, load_case
from engine.evaluation import add_what_if, compute, deadline, preview
from engine.files.importing.formats.source import Source
from engine.files.loading import open_source
from engine.methods import get_method
from engine.model.case import digest
from engine.model.method import Context

_FULLEST_SAMPLES = {
    "ahp": "inspection-options",
    "allocation": "compressor-train",
    "grey": "own-plant-survey",
    "prediction": "cooling-water-system",
}
_results = LRUCache(1_000)


def fullest_sample(method):
    """The sample that uses most of a method's page. For most methods that is the first."""
    return load_case(_FULLEST_SAMPLES.get(method, get_method(method).samples[0]))


def quick_sample(name):
    """With no simulation, and with few points in its sweep."""
    sample = load_case(name)
    sample = preview(sample) or sample
    return sample.with_settings(sweep_points=3) if "sweep_variable" in sample.settings else sample


def read_case_data(data):
    """From a case file or a workbook."""
    return open_source(Source(data))[0]


def rows(header, *lines):
    return [dict(zip(header.split(), line, strict=False)) for line in lines]


def case(method, settings=None, **tables):
    return Case(method, settings=settings or {}, tables=tables)


def column(result, table, name, key="name"):
    return dict(zip(result.tables[table][key], result.tables[table][name], strict=True))


def codes(result):
    return {notice.code for notice in result.notices}


def evaluated(case, what_if=False):
    """`evaluate`, done once for a case that many tests read or hold. They share the result, so none may change it."""
    key = digest(replace(case, title="", notes="")), what_if
    if key not in _results:
        context = Context(evaluated, deadline())
        _results[key] = add_what_if(case, evaluated(case), context) if what_if else evaluated_anew(case)
    return _results[key]


def evaluated_anew(case):
    """`evaluate` for a case that no other test reads. Only the results of its attached cases are shared."""
    return compute(case, Context(evaluated, deadline()))


def refusal(bad):
    with pytest.raises(InputError) as caught:
        evaluate(bad)
    return str(caught.value)


def shuffled(original, seed):
    """The sections of a train stay as they are, since their order is that of the flow."""
    order = random.Random(seed)
    tables = {name: order.sample(each, len(each)) for name, each in original.tables.items() if name != "sections"}
    return replace(original, tables={**original.tables, **tables})
