"""Writes a reference page for each of the methods: `python -m docs.write_reference`."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from engine.methods import NAMES, get_method
from engine.model.case import cell_text
from engine.model.method import Method
from engine.model.schema import Column

FOLDER = Path(__file__).with_name("reference")


def reference(name: str) -> str:
    return "\n".join(_method(get_method(name))) + "\n"


def _method(method: Method) -> Iterator[str]:
    yield from (f"# `{method.name}`: {method.title}", "")
    yield "Every public name of this method. `python -m docs.write_reference` writes this page from its declarations."
    yield from ("", "## Settings", *_columns(method.settings))
    for table in method.tables:
        size = f"{'Required' if table.required else 'Optional'}, up to {table.max_rows:,} rows."
        yield from ("", f"## Table `{table.name}`", "", f"{table.help} {size}", *_columns(table.columns))
        if table.open_column:
            yield f"| One for each {table.open_column.name} | | {table.open_column.allowed} | | |"
    yield from ("", "## Results", "", "| Value | Meaning |", "|---|---|")
    yield from (f"| `{name}` | {label} |" for name, label in method.value_labels.items())
    yield from ("", "| Table | Meaning | Columns |", "|---|---|---|")
    for name, output in method.outputs.items():
        columns = ", ".join(f"`{column}`" for column in output.columns)
        yield f"| `{name}` | {output.label}{' (what-if)' * (output.role == 'what_if')} | {columns} |"
    yield from ("", "## Notice codes", "", ", ".join(f"`{code}`" for code in method.notice_codes))


def _columns(columns: Iterable[Column]) -> Iterator[str]:
    yield from ("", "| Name | Label | Takes | If blank | Note |", "|---|---|---|---|---|")
    for column in columns:
        blank = "refused" if column.required else cell_text(column.default)
        yield f"| `{column.name}` | {column.heading} | {column.allowed} | {blank} | {column.help} |"


if __name__ == "__main__":
    for each in NAMES:
        (FOLDER / f"{each}.md").write_text(reference(each), encoding="utf-8")
