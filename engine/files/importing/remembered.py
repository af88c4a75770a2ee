"""Keeps the user's answers with the case, so that the next file with the same headers needs no questions."""

from contextlib import suppress
from dataclasses import replace

from pydantic import BaseModel, Field, ValidationError

from ...model.case import Case
from ...model.problems import InputError
from ...text.dates import DateOrder
from ...text.numbers import DecimalMark
from .formats.periods import split_date
from .formats.source import Source
from .layout.found import Layout
from .layout.proposal import propose
from .options import MOST_HEADER_ROWS, ImportOptions, Shape
from .target import Target

_MOST_FILES = 5  # kinds of file for each table
RECALLED = "It is read with your answers for an earlier file with these headers."


class _Answers(BaseModel):
    """What holds for the next file too. Its sheet, its block, and a tag or a date for every row are its own."""

    headers: list[str]
    encoding: str | None = None
    header_rows: int | None = Field(default=None, ge=0, le=MOST_HEADER_ROWS)
    shape: Shape | None = None
    uses: dict[str, str] = {}
    units: dict[str, str] = {}
    values: dict[str, str] = {}
    column_dates: dict[str, str] = {}
    meanings: dict[str, str] = {}
    decimal: DecimalMark | None = None
    dates: DateOrder | None = None


def recalled(source: Source, target: Target, said: ImportOptions) -> ImportOptions | None:
    """`said`, on top of the latest answers under which this file has the headers that they were given for."""
    for answers in reversed(_stored(target.case, target.table.name)):
        earlier = answers.model_dump(exclude={"headers"})
        # A use that is given now is no longer that of the column which had it before.
        now = {*said.uses.values(), *said.values} - {""}
        earlier["uses"] = {key: use for key, use in answers.uses.items() if use not in now}
        earlier["values"] = {name: text for name, text in answers.values.items() if name not in now}
        if source.is_utf8:
            earlier["encoding"] = None
        options = ImportOptions(**earlier).merged(said)
        with suppress(InputError):
            layout = propose(source, target, options)
            if _headers(layout) == answers.headers:
                present = {*map(layout.key, layout.heads), *said.uses}
                return replace(
                    options,
                    uses={key: use for key, use in options.uses.items() if key in present or not split_date(key)[0]},
                )
    return None


def remembering(case: Case, target: Target, layout: Layout, options: ImportOptions) -> Case:
    name, columns = target.table.name, target.columns
    by_column = {layout.key(head) for head in layout.used if head.date_from is not None}
    said = {part: getattr(options, part) for part in _Answers.model_fields if part != "headers"}
    said["values"] = {key: text for key, text in options.values.items() if key not in target.table.key}
    said["column_dates"] = {key: date for key, date in options.column_dates.items() if key in by_column}
    said["uses"] = {
        key: use for key, use in options.uses.items() if key in by_column or key not in options.column_dates
    }
    # The meanings of the site's own words are kept in their table, where the user may change them.
    said["meanings"] = {
        key: meaning
        for key, meaning in options.meanings.items()
        if key.endswith(".") or not columns[key.partition(".")[0]].picks_from
    }
    answers = _Answers(headers=_headers(layout), **said)
    files = [each for each in _stored(case, name) if each.headers != answers.headers]
    if answers != _Answers(headers=answers.headers):
        files.append(answers)
    stored = {table: each for table, each in case.import_answers.items() if table != name}
    if files:
        stored[name] = {"files": [each.model_dump(exclude_defaults=True) for each in files[-_MOST_FILES:]]}
    return replace(case, import_answers=stored)


def _stored(case: Case, table: str) -> list[_Answers]:
    """They come from a file that anyone may have edited, so any that cannot be understood are passed over."""
    files, found = case.import_answers.get(table, {}).get("files"), []
    for each in files[-_MOST_FILES:] if isinstance(files, list) else ():
        with suppress(ValidationError):
            found.append(_Answers.model_validate(each))
    return found


def _headers(layout: Layout) -> list[str]:
    """Without their dates, since the next survey has another."""
    return list(dict.fromkeys(split_date(head.text)[1] for head in layout.heads))
