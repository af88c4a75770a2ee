"""The flags by which `run` and `publish` bring table files into a case."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

import click

from ..files.importing.read_back import overtaken, ranges
from ..files.importing.remembered import RECALLED, recalled
from ..files.importing.tables import Request, import_tables
from ..files.importing.target import Target
from ..files.own_data import is_about_sample, is_sample_data, sample_tables
from ..files.table_flags import TableFlags, with_flags
from ..methods import get_method
from ..model.attachments import sharing_the_date, with_attached
from ..model.case import Case
from ..model.made_on import AS_OF, to_edit
from ..model.problems import InputError, refuse
from ..model.result import Notice
from ..text.wording import did_you_mean, listing, quoted

Command = TypeVar("Command", bound=Callable[..., None])

_OPTIONS = (
    click.option("--table", "tables", multiple=True, metavar="NAME=FILE", help="Replace a table from a file."),
    click.option("--add", "additions", multiple=True, metavar="NAME=FILE", help="Add a file's rows to a table."),
    click.option("--within", metavar="NAME", help="Bring the files into the attached case of this name."),
    click.option("--remove-missing", is_flag=True, help="With --add, remove the rows that the file lacks."),
    click.option("--move-dates", is_flag=True, help="Move As of or the log's end, where new rows lie past it."),
    click.option("--sheet", "sheets", multiple=True, metavar="NAME=SHEET", help="The sheet that holds a table."),
    click.option("--range", "ranges", multiple=True, metavar="NAME=B3:H9", help="The block, with its header."),
    click.option("--header-rows", multiple=True, metavar="NAME=COUNT", help="How many rows the header has."),
    click.option("--column", "columns", multiple=True, metavar="NAME.COLUMN=HEADER", help="Where a column stands."),
    click.option("--leave-out", multiple=True, metavar="NAME=HEADER", help="A column that is not to be read."),
    click.option("--unit", "units", multiple=True, metavar="NAME.COLUMN=UNIT", help="The unit of the file's figures."),
    click.option("--value", "values", multiple=True, metavar="NAME.COLUMN=TEXT", help="One value for every row."),
    click.option("--meaning", "meanings", multiple=True, metavar="NAME.COLUMN.TEXT=MEANING", help="What a code means."),
    click.option("--column-date", "column_dates", multiple=True, metavar="NAME.HEADER=DATE", help="A survey's date."),
    click.option("--keep", multiple=True, type=click.Choice(["struck", "total"]), help="Read these rows too."),
    click.option("--skip-hidden", is_flag=True, help="Leave hidden rows out."),
    click.option("--decimal", type=click.Choice([".", ","]), help="The decimal mark of the table files."),
    click.option("--dates", type=click.Choice(["dmy", "mdy"]), help="Whether 3/4/2020 has the day or month first."),
    click.option("--encoding", help="The encoding of the table files, such as gbk or cp1252."),
)


def file_options(command: Command) -> Command:
    """Gives a command these flags. It hands their values to `with_files`."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def with_files(case: Case, notices: list[Notice], within: str | None, move_dates: bool, **table_flags: Any) -> Case:
    """The warnings about the files are added to `notices`, also where a file is then refused."""
    for batch in TableFlags(**table_flags).batches():
        case = to_edit(case)
        if within is None:
            case = _with_tables(case, batch, move_dates, notices)
        else:
            case = with_attached(case, within, _with_tables(_attached(case, within), batch, move_dates, notices))
            if move_dates:
                case = _with_review_date_moved(case, within, batch, notices)
    return case


def _with_review_date_moved(holder: Case, within: str, tables: Iterable[str], notices: list[Notice]) -> Case:
    """A holder's typed date overrules that of the attached case, and would still leave the new rows out."""
    if within not in sharing_the_date(get_method(holder.method).slots, holder):
        return holder
    for name in tables if holder.settings.get(AS_OF) else ():
        inner = holder.cases[within].with_settings(as_of=holder.settings[AS_OF])
        for late in overtaken(Target(inner, name), inner.rows(name)):
            holder = holder.with_settings(as_of=late.proposed)
            notices.append(Notice("warning", "import", f"The review date moves from {late.day} to {late.proposed}."))
    return holder


def _attached(case: Case, name: str) -> Case:
    if name not in case.cases:
        raise InputError(
            f"--within names {quoted(name)}, but no such case is attached. {did_you_mean(name, case.cases)}"
        )
    return case.cases[name]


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
