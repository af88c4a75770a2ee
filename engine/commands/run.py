"""`plantrisk run`: evaluates a case, after bringing files into it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from ..evaluation import evaluate
from ..files.case_file import write_case
from ..files.csv_export import result_files
from ..files.importing.read_back import moved
from ..files.links import for_reading
from ..files.result_json import result_json
from ..methods import get_method
from ..model.case import Case
from ..model.changes import changes_between
from ..model.made_on import depends_on_the_day
from ..model.problems import InputError
from ..model.result import Notice, Result
from ..model.scenarios import snapshot
from ..model.summary import Summary, summarise
from ..publishing.reading import linked_revision, summary_of
from ..text.wording import quoted
from .common import named_case, notice_lines, refusing, replacing
from .table_files import file_options, with_files


@click.command()
@click.argument("source", metavar="CASE")
@file_options
@click.option("--since", metavar="CASE", help="Say what changed since this earlier case.")
@click.option("--save", type=click.Path(path_type=Path), metavar="FILE", help="Write the case, as JSON or xlsx.")
@click.option("--what-if", is_flag=True, help="Add the what-if values and tables.")
@click.option("--json", "as_json", is_flag=True, help="Print the whole result as JSON.")
@click.option("--out", type=click.Path(path_type=Path), metavar="DIR", help="Write the result's CSV files here.")
def run(
    source: str, since: str | None, what_if: bool, as_json: bool, out: Path | None, save: Path | None, **files: Any
) -> None:
    """Evaluate a case."""
    notices: list[Notice] = []
    with refusing(notices):
        opened, doubts = named_case(source)
        notices += (Notice("warning", "import", doubt) for doubt in doubts)
        # The earlier case is read before anything is saved, since --save may write over that very file.
        earlier = None if since is None else _earlier_summary(since, opened.method, notices)
        case = with_files(opened, notices, **files)
        if save:
            _save(case, save)
        result = evaluate(case, what_if=what_if)
        result = replace(result, notices=(*notices, *result.notices))
        if files["additions"]:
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


def _earlier_summary(source: str, method: str, notices: list[Notice]) -> Summary:
    """What the source of --since said. It is refused unless it is of this method, and has a result."""
    try:
        if revision := linked_revision(source):
            published = summary_of(revision)
            _refuse_other_method(published.method, method)
            return published
        # A link that is opened for editing forgets its day, so it is opened as a reader would.
        case, doubts = named_case(for_reading(source) if "?case=" in source else source)
        _refuse_other_method(case.method, method)
        case = snapshot(case)
        summary = summarise(evaluate(case), get_method)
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


def _refuse_other_method(found: str, method: str) -> None:
    if found != method:
        raise InputError(f"Its method is {found}. Give an earlier case of the method {method}.")


def _say_what_moved(before: Case, result: Result) -> None:
    with suppress(InputError):  # a case that had no result has nothing to compare
        click.echo(moved(evaluate(before), result), err=True)


def _save(case: Case, path: Path) -> None:
    """Saves even a case that is not valid yet. The file may be the only copy, so it is replaced in one step."""
    if path.suffix.lower() == ".xlsx":
        from ..files.workbook import write_workbook  # XlsxWriter is slow to import

        result = None
        with suppress(InputError):
            result = evaluate(case)
        data = write_workbook(case, result)
    else:
        data = write_case(case)
    with replacing(path) as draft:
        draft.write_bytes(data)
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
    yield from notice_lines(result.notices)
    yield from (f"What if: {suggestion.text}" for suggestion in result.suggestions)
