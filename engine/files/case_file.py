"""The case file: JSON, format 1. Any well-formed case is read and written, valid or not."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, JsonValue, StringConstraints, ValidationError

from ..methods import NAMES
from ..model import attachments, limits
from ..model.case import Case, column_names, family
from ..model.problems import InputError, Problem, refuse
from ..text.wording import did_you_mean, quoted, shorten

FORMAT = 1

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
    made_on: _Text = ""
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
        "import_answers": {table: dict(answers) for table, answers in case.import_answers.items()},
    }
    always = ("settings", "tables")
    return {"format": FORMAT, "method": case.method} | {k: part for k, part in parts.items() if part or k in always}


def compact_json(case: Case) -> bytes:
    return json.dumps(to_document(case), ensure_ascii=False, separators=(",", ":")).encode()


def write_case(case: Case) -> bytes:
    """JSON with one table row on each line, so that it reads and diffs well."""
    return (_indented(to_document(case), "") + "\n").encode()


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


def from_document(document: Any) -> Case:
    case = _case_from(document, within="", may_hold=("cases", "scenarios"))
    refuse_oversize(case)
    return case


def refuse_oversize(case: Case) -> None:
    tables = [rows for inner in family(case) for rows in inner.tables.values()]
    # Rows times columns, since an editor fills in the cells that sparse rows leave out.
    cells = sum(max(len(rows), 1) * max(len(column_names(rows)), 1) for rows in tables)
    if cells > limits.CELLS:
        raise InputError(f"The case has {cells:,} cells; the limit is {limits.CELLS:,}. Split it, or drop scenarios.")
    if any(len(inner.settings) + len(inner.tables) > limits.OPEN_COLUMNS for inner in family(case)):
        raise InputError(f"The case has over {limits.OPEN_COLUMNS} settings and tables. Remove the unknown ones.")


def _case_from(document: Any, within: str, may_hold: tuple[str, ...]) -> Case:
    parsed = _validated(document, within)
    problems = [
        Problem(f"It cannot hold {part} of its own; cases nest one level deep. Remove them.", within=within)
        for part in ("cases", "scenarios")
        if getattr(parsed, part) and part not in may_hold
    ]
    if parsed.method not in NAMES:
        message = f"There is no method {quoted(parsed.method)}. {did_you_mean(parsed.method, NAMES)}"
        problems.append(Problem(message, within=within))
    if parsed.baseline and parsed.baseline not in parsed.scenarios:
        remedy = did_you_mean(parsed.baseline, parsed.scenarios)
        problems.append(Problem(f"The baseline {quoted(parsed.baseline)} is not a scenario. {remedy}", within=within))
    refuse(problems)
    cases = {name: _case_from(inner, attachments.within(name), ()) for name, inner in parsed.cases.items()}
    scenarios = {
        name: _case_from(inner, f"scenario {quoted(name)}", ("cases",)) for name, inner in parsed.scenarios.items()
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
        parsed.tables,
        cases,
        scenarios,
        baseline,
        parsed.made_on,
        parsed.import_answers,
    )


def _validated(document: Any, within: str) -> _Document:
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
