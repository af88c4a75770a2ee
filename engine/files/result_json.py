"""A result as strict JSON."""

import json
from dataclasses import asdict

from ..model.result import Result, plain_rows, plain_value


def result_json(result: Result) -> str:
    document = {
        "method": result.method,
        "values": {name: plain_value(value) for name, value in result.values.items()},
        "tables": {name: plain_rows(table) for name, table in result.tables.items()},
        "notices": [asdict(notice) for notice in result.notices],
    }
    return json.dumps(document, allow_nan=False)
