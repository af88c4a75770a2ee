"""Results in the user's words, in place of their code names."""

import re
from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from . import changes, comparison, scenarios
from .case import Cell
from .method import Method, Output
from .result import Result, plain_value


def output_of(method: Method, table: str) -> Output:
    return method.outputs.get(table) or (comparison.OUTPUTS | changes.OUTPUTS)[table]


def with_units(method: Method, result: Result, as_percentages: bool = False) -> dict[str, Output]:
    """The words of each table, and under "values" those of the values, for a reader who cannot see the settings.

    A file has shares as fractions, and says so. A page shows them `as_percentages`.
    """
    gist = method.summary(result)
    of_figures = {label: gist.details.get(name, {}).get("unit", "") for label, name in gist.names.items()}

    def heading(table: str, output: Output, name: str) -> str:
        label = output.columns.get(name, name)
        if table == "drivers" and name in ("low", "high", "swing"):
            return f"{label}: {heading(table, output, 'base')}"
        if table == "movers" and name != "name":
            return f"{label}: {gist.table.heading}"
        if table == "scenarios":
            return _with_unit(label, of_figures.get(name, ""))
        if name in output.percent:
            return _with_unit(label, "" if as_percentages or label.endswith(")") else "fraction of 1")
        return _with_unit(label, gist.units.get(f"{table}.{name}", gist.currency if name in output.money else ""))

    parts = {"values": (Output("Values", method.value_labels), list(result.values))}
    parts |= {table: (output_of(method, table), list(frame.columns)) for table, frame in result.tables.items()}
    return {
        table: replace(output, columns={name: heading(table, output, name) for name in names})
        for table, (output, names) in parts.items()
    }


def _with_unit(label: str, unit: str) -> str:
    """“Risk (cost per year)” in EUR becomes “Risk (EUR per year)”."""
    if not unit:
        return label
    yearly = re.fullmatch(r"(.*) \((?:cost |money )?per year\)", label)
    return f"{yearly[1]} ({unit} per year)" if yearly else f"{label} ({unit})"


def labelled(output: Output, table: pd.DataFrame) -> pd.DataFrame:
    headings: list[str] = []
    for name in table.columns:
        headings.append(scenarios.unused_name(output.columns.get(name, name), dict.fromkeys(headings)))
    worded = {name: table[name].map(say) for name, say in output.words.items() if name in table}
    return table.assign(**worded).set_axis(headings, axis="columns")


def value_rows(method: Method, result: Result) -> Iterator[tuple[str, Cell]]:
    labels = with_units(method, result)["values"].columns
    for name, value in result.values.items():
        if (plain := plain_value(value)) is not None:
            setting = method.setting(name)
            yield labels[name], setting.choices.get(str(plain), plain) if setting else plain
