"""Short ways to build cases and read results."""

import random
from dataclasses import replace

import pytest

from engine import Case, InputError, evaluate


def rows(header, *lines):
    return [dict(zip(header.split(), line, strict=False)) for line in lines]


def case(method, settings=None, **tables):
    return Case(method, settings=settings or {}, tables=tables)


def column(result, table, name, key="name"):
    return dict(zip(result.tables[table][key], result.tables[table][name], strict=True))


def codes(result):
    return {notice.code for notice in result.notices}


def refusal(bad):
    with pytest.raises(InputError) as caught:
        evaluate(bad)
    return str(caught.value)


def shuffled(original, seed):
    order = random.Random(seed)
    return replace(original, tables={name: order.sample(each, len(each)) for name, each in original.tables.items()})
