"""The case file: JSON, format 1. Any well-formed case is read and written, valid or not."""

import json
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, JsonValue, StringConstraints, ValidationError

from ..methods import NAMES
from ..model import attachments, limits
from ..model.case import Case, Rows
from ..model.problems import InputError, Problem, refuse
from ..model.size import Place, file_bytes, refuse_oversize, repeated_tables, tables_by_place
from ..text.wording import did_you_mean, quoted, shorten

FORMAT = 1
SAME_AS = "same_as"  # in place of a table's rows: the place of an earlier table that has the same
ALL_CASES = "plantrisk_cases"  # the first name in a file of all the cases of a browser, which is no case file

_Text = Annotated[str, StringConstraints(max_length=limits.TEXT_CHARACTERS)]
_Cell = _Text | bool | Annotated[int, Field(ge=-(10**30), le=10**30)] | float | None
_CELL_RULE = f"A cell is a finite number, null, or text of up to {limits.TEXT_CHARACTERS:,} characters."


class _Document(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid", allow_inf_nan=False)

    format: int
    method: str
    title: _Text | None = ""
    notes: _Text | None = ""
    settings: dict[_Text, _Cell] = {}
    tables: dict[_Text, list[dict[_Text, _Cell]]] = {}
    cases: dict[_Text, dict[str, Any]] = Field({}, max_length=limits.ATTACHED_CASES)
    scenarios: dict[_Text, dict[str, Any]] = Field({}, max_length=limits.SCENARIOS)
    baseline: _Text = ""
    made_on: Annotated[str, StringConstraints(pattern=r"^(\d{4}-\d{2}-\d{2})?$")] = ""
    cautions: list[_Text] = Field([], max_length=limits.ATTACHED_CASES)
    import_answers: dict[_Text, dict[_Text, JsonValue]] = Field({}, max_length=limits.OPEN_COLUMNS)


def to_document(case: Case) -> dict[str, Any]:
    parts = {
        "title": case.title,
        "notes": case.notes,
        "settings": dict(case.settings),
        "tables": {name: list(rows) for name, rows in case.tables.items()},
        "cases": {name: to_document(inner) for name, inner in case.cases.items()},
        "scenarios": {name: to_document(inner) for name, inner in case.scenarios.items()},
        "baseline": case.baseline,
        "made_on": case.made_on,
        "cautions": list(case.cautions),
        "import_answers": {table: dict(answers) for table, answers in case.import_answers.items()},
    }
    always = ("settings", "tables")
    return {"format": FORMAT, "method": case.method} | {k: part for k, part in parts.items() if part or k in always}


def with_tables(document: dict[str, Any], convert: Callable[[Place, Any], Any], place: Place = ()) -> dict[str, Any]:
    """The document with each table converted, at every depth and in the order of `tables_by_place`."""
    parts = {"tables": {name: convert((*place, name), table) for name, table in document["tables"].items()}}
    for part in ("cases", "scenarios"):
        if part in document:
            inner = document[part].items()
            parts[part] = {name: with_tables(each, convert, (*place, part, name)) for name, each in inner}
    return document | parts


def _file_document(case: Case) -> dict[str, Any]:
    """Each scenario is written out whole, unless that would take the file past the limits."""
    document = to_document(case)
    if not case.scenarios:
        return document
    tables = [rows for _, rows in tables_by_place(case)]
    if sum(rows.cells for rows in tables) <= limits.CELLS and file_bytes(tables) <= limits.UPLOAD_BYTES:
        return document
    repeated = repeated_tables(case)
    return with_tables(document, lambda place, rows: {SAME_AS: list(repeated[place])} if place in repeated else rows)


def compact_json(case: Case) -> bytes:
    return json.dumps(_file_document(case), ensure_ascii=False, separators=(",", ":")).encode()


def write_case(case: Case) -> bytes:
    """JSON with one table row on each line, so that it reads and diffs well."""
    return (_indented(_file_document(case), "") + "\n").encode()


def read_case(data: bytes) -> Case:
    if len(data) > limits.UPLOAD_BYTES:
        raise InputError(f"The case is larger than the limit of {limits.UPLOAD_BYTES / 1e6:.0f} MB. Split it.")
    try:
        document = json.loads(data, object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"This is not a case file: its JSON breaks at {place}. Mend it or save it again.") from None
    except (ValueError, RecursionError):
        raise InputError("This is not a case file. Choose a JSON file in UTF-8 that plantrisk saved.") from None
    return from_document(document)


def from_document(document: Any, allowance: float = 1) -> Case:
    """`allowance` multiplies the limit on cells."""
    case = _case_from(document, "", (), {})
    refuse_oversize(case, allowance)
    return case


def _case_from(document: Any, within: str, place: Place, earlier: dict[Place, Rows]) -> Case:
    """`earlier` collects the tables that have been read, since a scenario may name one in place of its own rows."""
    parsed, tables = _with_shared_tables(document, within, place, earlier)
    problems = []
    if parsed.scenarios and place:
        problems.append(Problem("It cannot hold scenarios of its own. Remove them.", within=within))
    if parsed.cases and place[::2].count("cases") >= limits.ATTACHED_DEPTH:
        message = "It cannot hold cases of its own; cases nest two levels deep at most. Remove them."
        problems.append(Problem(message, within=within))
    if parsed.method not in NAMES:
        message = f"There is no method {quoted(parsed.method)}. {did_you_mean(parsed.method, NAMES)}"
        problems.append(Problem(message, within=within))
    if parsed.baseline and parsed.baseline not in parsed.scenarios:
        remedy = did_you_mean(parsed.baseline, parsed.scenarios)
        problems.append(Problem(f"The baseline {quoted(parsed.baseline)} is not a scenario. {remedy}", within=within))
    refuse(problems)
    cases = {
        name: _case_from(inner, attachments.within(name, outer=within), (*place, "cases", name), earlier)
        for name, inner in parsed.cases.items()
    }
    scenarios = {
        name: _case_from(inner, f"scenario {quoted(name)}", ("scenarios", name), earlier)
        for name, inner in parsed.scenarios.items()
    }
    refuse(
        Problem(f"It is a {inner.method} case, not a {parsed.method} case. Remove it.", within=f"scenario {name}")
        for name, inner in scenarios.items()
        if inner.method != parsed.method
    )
    baseline = parsed.baseline or next(iter(scenarios), "")
    return Case(
        parsed.method,
        parsed.title or "",
        parsed.notes or "",
        parsed.settings,
        tables,
        cases,
        scenarios,
        baseline,
        parsed.made_on,
        tuple(parsed.cautions),
        parsed.import_answers,
    )


def _with_shared_tables(
    document: Any, within: str, place: Place, earlier: dict[Place, Rows]
) -> tuple[_Document, dict[str, Rows]]:
    """The validated document, and its tables with each `same_as` looked up."""
    given = document.get("tables") if isinstance(document, dict) else None
    shared = {}
    if isinstance(given, dict):
        for name, table in given.items():
            if isinstance(table, dict) and SAME_AS in table:
                shared[name] = _earlier_table(table[SAME_AS], earlier, name, within)
        document = document | {"tables": given | {name: [] for name in shared}}
    parsed = _validated(document, within)
    tables = {name: Rows(rows) for name, rows in parsed.tables.items()} | shared
    earlier.update({(*place, name): rows for name, rows in tables.items()})
    return parsed, tables


def _earlier_table(place: Any, earlier: Mapping[Place, Rows], table: str, within: str) -> Rows:
    if isinstance(place, list) and all(isinstance(part, str) for part in place) and tuple(place) in earlier:
        return earlier[tuple(place)]
    message = f"Its {quoted(SAME_AS)} names no earlier table of this file. Save the case again, or give the rows."
    raise InputError(Problem(message, shorten(table), within=within))


def _validated(document: Any, within: str) -> _Document:
    if isinstance(document, dict) and ALL_CASES in document:
        raise InputError("This file holds all the cases of a browser. Open it in the dashboard, and download one.")
    version = document.get("format") if isinstance(document, dict) else None
    if type(version) is int and version > FORMAT:
        message = f"This case has format {version}, which is newer than this plantrisk reads ({FORMAT}). Upgrade it."
        raise InputError(Problem(shorten(message, 200), within=within))
    if type(version) is not int or version != FORMAT:
        message = f'This is not a plantrisk case: it must be a JSON object with "format": {FORMAT}.'
        raise InputError(Problem(message, within=within))
    try:
        return _Document.model_validate(document)
    except ValidationError as error:
        raise InputError(*dict.fromkeys(_shape_problems(error, within))) from None


def _shape_problems(error: ValidationError, within: str) -> Iterator[Problem]:
    for fault in error.errors(include_url=False, include_input=False):
        match fault["loc"]:
            case ("tables", str(table), int(index), str(column), *_):
                yield Problem(_CELL_RULE, table, column=shorten(column), line=index + 1, within=within)
            case ("tables", str(table), *_):
                yield Problem("A table is a list of rows, and a row is an object.", shorten(table), within=within)
            case ("settings", str(name), *_):
                yield Problem(_CELL_RULE, "settings", column=shorten(name), within=within)
            case (str(name),) if fault["type"] == "extra_forbidden":
                remedy = did_you_mean(name, _Document.model_fields)
                yield Problem(f"A case has no part {quoted(name)}. {remedy}", within=within)
            case place:
                yield Problem(f"The part {quoted(place[0] if place else 'case')}: {fault['msg']}.", within=within)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        name = Counter(name for name, _ in pairs).most_common(1)[0][0]
        raise InputError(f"The name {shorten(name)!a} stands twice in one JSON object. Remove one.")
    return found


def _indented(part: Any, margin: str) -> str:
    inner = margin + "  "
    if isinstance(part, list) and part:
        lines = [inner + json.dumps(row, ensure_ascii=False) for row in part]
        return "[\n" + ",\n".join(lines) + f"\n{margin}]"
    if isinstance(part, Mapping) and part:
        lines = [
            f"{inner}{json.dumps(key, ensure_ascii=False)}: {_indented(each, inner)}" for key, each in part.items()
        ]
        return "{\n" + ",\n".join(lines) + f"\n{margin}}}"
    return json.dumps(part, ensure_ascii=False)
