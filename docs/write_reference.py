"""Writes reference.md from the methods' declarations: `python -m docs.write_reference`."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from engine.case import cell_text
from engine.method import Method
from engine.methods import NAMES, get_method
from engine.schema import Column

PATH = Path(__file__).with_name("reference.md")


def reference() -> str:
    head = [
        "# Settings, tables and results",
        "",
        "Every public name of each method. `python -m docs.write_reference` writes this page from the declarations.",
    ]
    return "\n".join([*head, *(line for name in NAMES for line in _method(get_method(name)))]) + "\n"


def _method(method: Method) -> Iterator[str]:
    yield from ("", f"## `{method.name}`: {method.title}", "", "### Settings", *_columns(method.settings))
    for table in method.tables:
        size = f"{'Required' if table.required else 'Optional'}, up to {table.max_rows:,} rows."
        yield from ("", f"### Table `{table.name}`", "", f"{table.help} {size}", *_columns(table.columns))
        if table.open_column:
            yield f"| One for each {table.open_column.name} | | {table.open_column.allowed} | | |"
    yield from ("", "### Results", "", "| Value | Meaning |", "|---|---|")
    yield from (f"| `{name}` | {label} |" for name, label in method.value_labels.items())
    yield from ("", "| Table | Meaning | Columns |", "|---|---|---|")
    for name, output in method.outputs.items():
        columns = ", ".join(f"`{column}`" for column in output.columns)
        yield f"| `{name}` | {output.label}{' (what-if)' * (output.role == 'what_if')} | {columns} |"


def _columns(columns: Iterable[Column]) -> Iterator[str]:
    yield from ("", "| Name | Label | Takes | If blank | Note |", "|---|---|---|---|---|")
    for column in columns:
        blank = "refused" if column.required else cell_text(column.default)
        yield f"| `{column.name}` | {column.heading} | {column.allowed} | {blank} | {column.help} |"


if __name__ == "__main__":
    PATH.write_text(reference(), encoding="utf-8")
