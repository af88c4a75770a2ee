"""The `plantrisk` command."""

import io
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from importlib import import_module
from pathlib import Path

import click

from .evaluation import evaluate
from .files.csv_export import result_files
from .files.importing.tables import Choices, import_table
from .files.links import self_contained_link, short_link
from .files.loading import load_case, read_file
from .files.result_json import result_json
from .files.samples import load_sample, sample_names
from .files.store import StoreError, store_case
from .methods import get_method
from .model import limits
from .model.case import Case
from .model.problems import InputError, Problem, refuse
from .model.result import Notice, Result
from .model.version import VERSION
from .text.numbers import DecimalMark
from .text.wording import quoted

_APP = Path(__file__).resolve().parents[1] / "app.py"
_BAD_INPUT = 2


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a legacy console cannot show β or Chinese
    flags = sys.argv[1:]
    if flags and (not flags[0].startswith("--") or flags[0] in ("--help", "--version")):
        commands()
    else:
        _launch(flags)


def _launch(flags: Sequence[str]) -> None:
    from streamlit.web.cli import main as streamlit

    # Flags come before the environment, so either can still choose another address.
    os.environ.setdefault("STREAMLIT_SERVER_ADDRESS", "127.0.0.1")
    for module in ("scipy.special", "plotly.graph_objects"):  # now, so that the first visitor does not wait for them
        import_module(module)
    streamlit(["run", str(_APP), *flags], prog_name="plantrisk")


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(VERSION)
def commands() -> None:
    """Process-safety and reliability methods for chemical plants.

    With no command, it starts the dashboard on 127.0.0.1 and takes Streamlit's flags, such as --server.port 8600.
    CASE is a case file, a workbook, a sample's name or a self-contained link.
    """


@commands.command()
@click.argument("source", metavar="CASE")
@click.option("--table", "tables", multiple=True, metavar="NAME=FILE", help="Replace a table from CSV, TSV or xlsx.")
@click.option("--sheet", "sheets", multiple=True, metavar="NAME=SHEET", help="The sheet that holds a table.")
@click.option("--decimal", type=click.Choice([".", ","]), help="The decimal mark of the table files.")
@click.option("--encoding", help="The encoding of the table files, such as gbk or cp1252.")
@click.option("--what-if", is_flag=True, help="Add the what-if values and tables.")
@click.option("--json", "as_json", is_flag=True, help="Print the whole result as JSON.")
@click.option("--out", type=click.Path(path_type=Path), metavar="DIR", help="Write the result's CSV files here.")
def run(
    source: str,
    tables: Sequence[str],
    sheets: Sequence[str],
    decimal: DecimalMark | None,
    encoding: str | None,
    what_if: bool,
    as_json: bool,
    out: Path | None,
) -> None:
    """Evaluate a case."""
    with _refusing():
        choices = Choices(encoding=encoding, decimal=decimal)
        case, notices = _with_tables(load_case(source), _pairs("--table", tables), _pairs("--sheet", sheets), choices)
        result = evaluate(case, what_if=what_if)
        result = replace(result, notices=(*notices, *result.notices))
        if out:
            _write(result, out)
    click.echo(result_json(result) if as_json else "\n".join(_summary(result)))


@commands.command()
@click.argument("source", metavar="CASE")
@click.option("--base", required=True, metavar="URL", help="The dashboard's address.")
@click.option("--store", is_flag=True, help="Keep a case that is too large for a link in this machine's store.")
def link(source: str, base: str, store: bool) -> None:
    """Print a link that opens a case."""
    with _refusing():
        case = load_case(source)
        address = self_contained_link(case, base)
        if not address and not store:
            raise InputError(
                f"The link would be over {limits.LINK_CHARACTERS:,} characters long. Send the case file, or add "
                "--store on the dashboard's machine for a short link."
            )
        click.echo(address or short_link(case, base, store_case(case)))


@commands.command()
def samples() -> None:
    """List the samples: name, method and title."""
    for name in sample_names():
        case = load_sample(name)
        click.echo(f"{name:<32}{case.method:<12}{case.title}")


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        yield
    except (InputError, StoreError) as error:
        click.echo(str(error), err=True)
        sys.exit(_BAD_INPUT)


def _pairs(flag: str, given: Sequence[str]) -> dict[str, str]:
    pairs = {}
    for text in given:
        name, _, value = text.partition("=")
        if not value or name in pairs:
            raise InputError(f"Found {flag} {quoted(text)}. Give each table once, as its name, “=” and a value.")
        pairs[name] = value
    return pairs


def _with_tables(
    case: Case, files: dict[str, str], sheets: dict[str, str], choices: Choices
) -> tuple[Case, list[Notice]]:
    problems = [Problem(f"--sheet names {quoted(name)}, but no --table does.") for name in sheets.keys() - files]
    referring = {table.name for table in get_method(case.method).tables if table.columns[0].refers_to}
    notices = []
    for name in sorted(files, key=lambda name: name in referring):  # their names are matched against the others
        try:
            imported = import_table(case, name, read_file(files[name]), replace(choices, sheet=sheets.get(name)))
        except InputError as error:
            problems += [replace(each, within=f"file {Path(files[name]).name}", table=name) for each in error.problems]
        else:
            case = imported.case
            click.echo(f"Table {name}: {' '.join(imported.notes)}", err=True)
            notices += [Notice("warning", "left_out", f"Table {name}: {text}") for text in imported.warnings]
    refuse(problems)
    return case, notices


def _write(result: Result, folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, data in result_files(result).items():
            (folder / name).write_bytes(data)
    except OSError as error:
        raise InputError(f"Cannot write to {quoted(folder)}: {error.strerror}. Choose another folder.") from None


def _summary(result: Result) -> Iterator[str]:
    yield result.verdict
    yield from (f"  {each.label}: {each.text}" + (f" ({each.note})" if each.note else "") for each in result.headlines)
    yield from (f"{notice.level.capitalize()}: {notice.message}" for notice in result.notices)
    yield from (f"What if: {suggestion.text}" for suggestion in result.suggestions)
