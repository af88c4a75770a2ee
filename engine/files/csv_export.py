"""CSV that opens properly in Excel: UTF-8 with a mark, full precision, and text that cannot run as a formula."""

import csv
import io
import re
import zipfile
from collections.abc import Iterable, Sequence
from contextlib import suppress

import pandas as pd

from ..methods import get_method
from ..model.case import Case, Cell, Row, cell_text, column_names
from ..model.labels import labelled, value_rows, with_units
from ..model.result import Result, plain_value
from ..model.schema import Table
from ..text.numbers import NumberError, parse_number

_ACTS_AS_FORMULA = re.compile(r"'*\s*[-=+@＝＋－＠]|'*[\t\r]")


def guarded(text: str) -> str:
    """A leading apostrophe keeps it text in a spreadsheet. Import takes the apostrophe off again."""
    return f"'{text}" if _ACTS_AS_FORMULA.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _ACTS_AS_FORMULA.match(text) else text


def write_csv(header: Iterable[str], rows: Iterable[Iterable[Cell]]) -> bytes:
    out = io.StringIO()
    writer = csv.writer(out)
    for row in (header, *rows):
        writer.writerow(guarded(cell) if isinstance(cell, str) else cell_text(cell) for cell in row)
    return out.getvalue().encode("utf-8-sig")


def frame_csv(table: pd.DataFrame) -> bytes:
    return write_csv(
        map(str, table.columns), (map(plain_value, row) for row in table.itertuples(index=False, name=None))
    )


def input_columns(table: Table, rows: Sequence[Row]) -> list[str]:
    return list(dict.fromkeys([*(column.name for column in table.columns), *column_names(rows)]))


def input_csv(table: Table, rows: Sequence[Row]) -> bytes:
    """A template that imports again with the same values. 1/3 becomes a decimal, or Excel would make it a date."""
    names = input_columns(table, rows)
    numeric = {name for name in names if (column := table.column(name)) and column.is_numeric}
    return write_csv(
        names,
        (
            [_as_number(row.get(name)) if name in numeric else cell_text(row.get(name)) for name in names]
            for row in rows
        ),
    )


def table_csv(result: Result, name: str) -> bytes:
    """One result table for a person, under headings that say its units."""
    return frame_csv(labelled(with_units(get_method(result.method), result)[name], result.tables[name]))


def result_files(result: Result) -> dict[str, bytes]:
    """The files for programs, under the public names. `columns.csv` gives the label and unit of each name."""
    notices = ((notice.level, notice.code, notice.message) for notice in result.notices)
    outputs = with_units(get_method(result.method), result)
    headings = ((f"{table}.csv", *each) for table, output in outputs.items() for each in output.columns.items())
    return {
        "values.csv": write_csv(
            ("name", "value"), ((name, plain_value(value)) for name, value in result.values.items())
        ),
        "notices.csv": write_csv(("level", "code", "message"), notices),
        "columns.csv": write_csv(("file", "name", "label"), headings),
        **{f"{name}.csv": frame_csv(table) for name, table in result.tables.items()},
    }


def result_zip(result: Result) -> bytes:
    """The files for programs, and in a folder the same figures for a person."""
    method, out = get_method(result.method), io.BytesIO()
    outputs = with_units(method, result)
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in result_files(result).items():
            archive.writestr(name, data)
        archive.writestr("with-units/values.csv", write_csv(("Figure", "Value"), value_rows(method, result)))
        for name, table in result.tables.items():
            if len(table):
                archive.writestr(f"with-units/{name}.csv", frame_csv(labelled(outputs[name], table)))
    return out.getvalue()


def file_stem(case: Case, moved: bool = False) -> str:
    """`moved` where a reader has moved a slider, so that the file cannot pass for the figures that were sent."""
    return (re.sub(r"\W+", "-", case.title.lower()).strip("-")[:60] or case.method) + "-with-sliders-moved" * moved


def _as_number(cell: Cell) -> Cell:
    with suppress(NumberError):
        return parse_number(cell) if isinstance(cell, str) else cell
    return cell
