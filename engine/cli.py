"""The `plantrisk` command."""

import io
import os
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Any

import click

from .evaluation import evaluate
from .files.case_file import write_case
from .files.csv_export import result_files
from .files.importing.read_back import moved, overtaken, ranges
from .files.importing.remembered import RECALLED, recalled
from .files.importing.tables import Request, import_tables
from .files.importing.target import Target
from .files.links import for_reading, self_contained_link, short_link
from .files.loading import open_case
from .files.own_data import is_about_sample, is_sample_data, sample_tables
from .files.result_json import result_json
from .files.samples import load_sample, sample_names
from .files.store import StoreError, store_case
from .files.table_flags import TableFlags, with_flags
from .methods import get_method
from .model import limits
from .model.case import Case
from .model.changes import changes_between
from .model.made_on import as_sent, depends_on_the_day, to_edit
from .model.problems import InputError, refuse
from .model.result import Notice, Result
from .model.scenarios import snapshot
from .model.summary import Summary, summarise
from .model.version import VERSION
from .text.wording import listing, quoted

_APP = Path(__file__).resolve().parents[1] / "app.py"
_BAD_INPUT = 2


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows gives redirected output a code page that has no β, no 10⁻⁴ and no Chinese.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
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
@click.option("--table", "tables", multiple=True, metavar="NAME=FILE", help="Replace a table from CSV or a workbook.")
@click.option("--add", "additions", multiple=True, metavar="NAME=FILE", help="Add a file's rows to a table.")
@click.option("--remove-missing", is_flag=True, help="With --add, remove the rows that the file lacks.")
@click.option("--move-dates", is_flag=True, help="Move As of or the log's end, where new rows lie past it.")
@click.option("--since", metavar="CASE", help="Say what changed since this earlier case.")
@click.option("--save", type=click.Path(path_type=Path), metavar="FILE", help="Write the case, as JSON or xlsx.")
@click.option("--sheet", "sheets", multiple=True, metavar="NAME=SHEET", help="The sheet that holds a table.")
@click.option("--range", "ranges", multiple=True, metavar="NAME=B3:H9", help="The block, with its header.")
@click.option("--header-rows", multiple=True, metavar="NAME=COUNT", help="How many rows the header has.")
@click.option("--column", "columns", multiple=True, metavar="NAME.COLUMN=HEADER", help="Where a column stands.")
@click.option("--leave-out", multiple=True, metavar="NAME=HEADER", help="A column of the file that is not to be read.")
@click.option("--unit", "units", multiple=True, metavar="NAME.COLUMN=UNIT", help="The unit of the file's figures.")
@click.option("--value", "values", multiple=True, metavar="NAME.COLUMN=TEXT", help="One value for every row.")
@click.option("--meaning", "meanings", multiple=True, metavar="NAME.COLUMN.TEXT=MEANING", help="What a code means.")
@click.option("--column-date", "column_dates", multiple=True, metavar="NAME.HEADER=DATE", help="A survey's date.")
@click.option("--keep", multiple=True, type=click.Choice(["struck", "total"]), help="Read these rows too.")
@click.option("--skip-hidden", is_flag=True, help="Leave hidden rows out.")
@click.option("--decimal", type=click.Choice([".", ","]), help="The decimal mark of the table files.")
@click.option("--dates", type=click.Choice(["dmy", "mdy"]), help="Whether the day or the month is first in 3/4/2020.")
@click.option("--encoding", help="The encoding of the table files, such as gbk or cp1252.")
@click.option("--what-if", is_flag=True, help="Add the what-if values and tables.")
@click.option("--json", "as_json", is_flag=True, help="Print the whole result as JSON.")
@click.option("--out", type=click.Path(path_type=Path), metavar="DIR", help="Write the result's CSV files here.")
def run(
    source: str,
    since: str | None,
    what_if: bool,
    as_json: bool,
    out: Path | None,
    save: Path | None,
    move_dates: bool,
    **table_flags: Any,
) -> None:
    """Evaluate a case."""
    notices: list[Notice] = []
    with _refusing(notices):
        opened, doubts = open_case(source)
        notices += (Notice("warning", "import", doubt) for doubt in doubts)
        # The earlier case is read before anything is saved, since --save may write over that very file.
        earlier = None if since is None else _earlier_summary(since, opened.method, notices)
        case, flags = opened, TableFlags(**table_flags)
        for batch in flags.batches():
            case = _with_tables(to_edit(case), batch, move_dates, notices)
        if save:
            _save(case, save)
        result = evaluate(case, what_if=what_if)
        result = replace(result, notices=(*notices, *result.notices))
        if flags.additions:
            _say_what_moved(opened, result)
        lines = list(_summary(result))
        if earlier:
            changes = changes_between(earlier, summarise(result, get_method))
            lines += ["What changed:", *(f"  {sentence}" for sentence in changes.sentences())]
            remarks = (Notice("info", "not_compared", remark) for remark in changes.remarks)
            result = replace(result, tables={**result.tables, **changes.tables}, notices=(*result.notices, *remarks))
        if out:
            _write(result, out)
    click.echo(result_json(result) if as_json else "\n".join(lines))


@commands.command()
@click.argument("source", metavar="CASE")
@click.option("--base", required=True, metavar="URL", help="The dashboard's address.")
@click.option("--store", is_flag=True, help="Keep a case that is too large for a link in this machine's store.")
def link(source: str, base: str, store: bool) -> None:
    """Print a link that opens a case."""
    with _refusing():
        case, doubts = open_case(source)
        for doubt in doubts:
            click.echo(f"Warning: {doubt}", err=True)
        case = as_sent(case, get_method)  # With view=read added, the link then keeps today's figures.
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
def _refusing(notices: Sequence[Notice] = ()) -> Iterator[None]:
    """`notices` are printed too, since how a file was read is often why its case is refused."""
    try:
        yield
    except (InputError, StoreError) as error:
        click.echo("\n".join([*_lines(notices), str(error)]), err=True)
        sys.exit(_BAD_INPUT)


def _with_tables(case: Case, batch: Mapping[str, tuple[str, Request]], move_dates: bool, notices: list[Notice]) -> Case:
    requests = {}
    for name, (_, request) in batch.items():
        if earlier := recalled(request.source, Target(case, name), request.options):
            notices.append(Notice("warning", "import", f"Table {name}: {RECALLED}"))
        requests[name] = replace(request, options=earlier or request.options)
    before = case
    case, imports = import_tables(before, requests)
    foreign = (
        name
        for name, each in imports.items()
        if each.changes and not is_about_sample(before, each.target.table, each.rows)
    )
    if any(is_sample_data(before, name) for name in foreign) and (samples := sample_tables(case)):
        message = f"The case still holds a sample's rows, under {listing(samples)}. They count beside the file's."
        notices.append(Notice("warning", "import", message))
    problems = []
    for name, imported in imports.items():
        account, within = imported.account, f"file {Path(batch[name][0]).name}"
        if imported.changes:
            found = "; ".join(f"{label}: {text}" for label, text in ranges(imported.target, imported.rows).items())
            account.notes += filter(None, (f"{imported.changes}.", found and f"{found}."))
        for late in overtaken(imported.target, imported.rows):
            if move_dates:
                case = case.with_settings(**{late.setting.name: late.proposed})
                account.warnings.append(f"{quoted(late.setting.label)} moves from {late.day} to {late.proposed}.")
            else:
                account.warnings.append(f"{late} --move-dates moves it to {late.proposed}.")
        if account.notes:
            click.echo(f"Table {name}: {' '.join(account.notes)}", err=True)
        for code, texts in (("import", account.warnings), ("left_out", account.left_out)):
            notices += (Notice("warning", code, f"Table {name}: {with_flags(name, text)}") for text in texts)
        problems += [
            replace(each, message=with_flags(name, each), within=within, table=name) for each in account.problems
        ]
    refuse(problems)
    return case


def _earlier_summary(source: str, method: str, notices: list[Notice]) -> Summary:
    """What the source of --since said. It is refused unless it is of this method, and has a result."""
    try:
        # A link that is opened for editing forgets its day, so it is opened as a reader would.
        case, doubts = open_case(for_reading(source) if "?case=" in source else source)
        if case.method != method:
            raise InputError(f"Its method is {case.method}. Give an earlier case of the method {method}.")
        summary = summarise(evaluate(case := snapshot(case)), get_method)
    except InputError as error:
        raise InputError("The earlier case, given with --since, cannot be compared.", *error.problems) from None
    notices += (Notice("warning", "import", f"The earlier case: {doubt}") for doubt in doubts)
    if not case.made_on and depends_on_the_day(case, get_method):
        message = (
            "The earlier case has a blank As of, so it is worked out for today too, and what has fallen due since it "
            "was made does not show as new. Give it its date, or compare with a link, which records its day."
        )
        notices.append(Notice("warning", "since_undated", message))
    return summary


def _say_what_moved(before: Case, result: Result) -> None:
    with suppress(InputError):  # a case that had no result has nothing to compare
        click.echo(moved(evaluate(before), result), err=True)


def _save(case: Case, path: Path) -> None:
    """Also a case that is not valid yet. The file may be the only copy, so it is replaced in one step."""
    if path.suffix.lower() == ".xlsx":
        from .files.workbook import write_workbook  # XlsxWriter is slow to import

        result = None
        with suppress(InputError):
            result = evaluate(case)
        data = write_workbook(case, result)
    else:
        data = write_case(case)
    draft = path.parent / f".{path.name}.{os.getpid()}.part"
    try:
        draft.write_bytes(data)
        draft.replace(path)
    except OSError as error:
        with suppress(OSError):
            draft.unlink()
        raise InputError(f"Cannot write {quoted(path)}: {error.strerror}. Choose another file.") from None
    click.echo(f"Saved the case as {path}.", err=True)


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
    yield from _lines(result.notices)
    yield from (f"What if: {suggestion.text}" for suggestion in result.suggestions)


def _lines(notices: Sequence[Notice]) -> list[str]:
    """A message that has two codes, as `left_out` repeats `import` for programs, is printed once."""
    return list(dict.fromkeys(f"{notice.level.capitalize()}: {notice.message}" for notice in notices))
