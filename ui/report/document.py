"""One HTML file that opens offline and prints on A4."""

import hashlib
import json
import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any, Protocol

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markdown_it import MarkdownIt
from markupsafe import Markup, escape
from plotly.io import templates
from plotly.offline import get_plotlyjs

from engine import Case, InputError, Result
from engine.files.case_file import compact_json
from engine.methods import get_method
from engine.model import comparison
from engine.model.case import cell_text, column_names
from engine.model.changes import ResultChanges
from engine.model.labels import value_rows, with_units
from engine.model.made_on import with_date
from engine.model.method import Detail, Method, Output
from engine.model.places import in_words
from engine.model.result import Detail_co
from engine.model.scenarios import snapshot
from engine.model.schema import Column
from engine.model.version import VERSION
from engine.shared.drivers import what_would_change
from engine.text.dates import today

from ..charts.chart import Chart, View
from ..charts.drivers import tornado
from ..formatting import cell, numeric_headings, readable
from ..method_notes import method_notes

MAX_ROWS = 300
MAX_COLUMNS = 12  # across a page; a wider table continues below
_CHART_WIDTH = 670
_SENTENCE, _FEW = 60, 6  # A text of more characters has no room beside more columns than this.
_DECISIONS_SHOWN = 8
_CHANGES_SHOWN = 3  # so that they fit on the first page

_TEMPLATES = Environment(loader=FileSystemLoader(Path(__file__).parent), autoescape=True, undefined=StrictUndefined)
_UNBROKEN = re.compile(r"\b\d{4}-\d\d-\d\d\b|\d[\d.]* × 10[⁻⁰¹²³⁴-⁹]+")  # a date, or a figure such as 1.05 × 10⁻⁴


def _with_whole_figures(text: str) -> Markup:
    return Markup(_UNBROKEN.sub(r'<span class="whole">\g<0></span>', str(escape(text))))


_TEMPLATES.filters["whole_figures"] = _with_whole_figures


@dataclass(frozen=True)
class Listing:
    title: str
    note: str
    parts: Sequence[pd.DataFrame]
    numeric: Sequence[str]
    sentences: Sequence[str] = ()  # They stand above the table.
    below: Sequence[str] = ()  # Columns of sentences, each of which takes a line of its own under its row.


class Evaluate(Protocol[Detail_co]):
    def __call__(self, case: Case, *, what_if: bool = False) -> Result[Detail_co]: ...


def write_report(
    case: Case,
    evaluate: Evaluate[Detail],
    charts: Sequence[Chart[Detail]],
    revision: str = "",
    changes: ResultChanges | None = None,
) -> bytes:
    """`revision` is a line that says which published revision this is, and `changes` are since the one before it."""
    method, result, baseline = get_method(case.method), evaluate(case), None
    current = comparison.current_name(case, get_method) if case.scenarios else ""
    if case.baseline and current != case.baseline:
        with suppress(InputError):
            baseline = evaluate(case.scenarios[case.baseline])
    values = pd.DataFrame(
        [(label, cell(value)) for label, value in value_rows(method, result)], columns=["Figure", "Value"]
    )
    seed = method.setting("seed")
    page = _TEMPLATES.get_template("report.html.j2").render(
        case=case,
        method=method,
        result=result,
        current=current,
        revision=revision,
        decisions=list(_decisions(method, result)),
        news=[] if changes is None else changes.sentences(),
        **_what_if(case, result, evaluate),
        earlier={headline.label: headline.text for headline in baseline.headlines} if baseline else {},
        charts=[
            _chart(chart, View(result, baseline, next(iter(chart.options(result)), "")))
            for chart in charts
            if chart.applies(result)
        ],
        sections={
            "What changed since the revision before": list(_all_changes(changes)) if changes else [],
            "Scenarios": list(_scenarios(case, result, evaluate)),
            "Results": [Listing("All figures", "", [values], ["Value"]), *_results(method, result, "result")],
            **dict(_input_sections("Inputs", with_date(case, case.made_on or today(), get_method))),
            "Working": list(_results(method, result, "working")),
        },
        notes=MarkdownIt("commonmark", {"html": False}).enable("table").render(method_notes(case.method)),
        version=VERSION,
        date=today(),
        seed=_setting_text(seed, case) if seed else "as in each attached case" if case.cases else "none needed",
        fingerprint=hashlib.sha256(compact_json(case)).hexdigest()[:16],
        plotly=get_plotlyjs(),
    )
    return page.encode()


def _what_if(case: Case, result: Result, evaluate: Evaluate) -> dict[str, Any]:
    try:
        found = evaluate(snapshot(case), what_if=True)
    except InputError as error:
        fault = in_words(error.problems[0], get_method(case.method), get_method)
        return {"changes": [f"The what-if could not be worked out. {fault}"], "remarks": [], "drivers": None}
    output, drivers = get_method(case.method).outputs["drivers"], found.tables["drivers"]
    has_drivers = drivers["swing"].sum() > 0
    return {
        "changes": what_would_change(found)[:_CHANGES_SHOWN],
        "remarks": [notice for notice in found.notices if notice not in result.notices],
        "drivers": _figure(tornado(drivers, output.columns["base"]), output.label, output.help)
        if has_drivers
        else None,
    }


def _chart(chart: Chart[Detail], view: View[Detail]) -> dict[str, Any]:
    return _figure(chart.draw(view), chart.title, chart.caption_for(view))


def _figure(figure: go.Figure, title: str, caption: str) -> dict[str, Any]:
    # Charts of many rows keep their height, or their names would overlap.
    height = min(figure.layout.height, 900 if figure.layout.height > 400 else 320)
    printed = json.loads(figure.to_json())
    printed["layout"] |= {"template": _white_look(), "width": _CHART_WIDTH, "height": height, "font": {"size": 11}}
    return {"title": title, "caption": caption, "figure": printed}


@cache
def _white_look() -> dict[str, Any]:
    return dict(templates["plotly_white"].to_plotly_json())


def _decisions(method: Method, result: Result) -> Iterator[Listing]:
    """The first rows of each, in the few columns that a manager needs."""
    for name, output in with_units(method, result, as_percentages=True).items():
        if output.is_decision and len(table := result.tables[name]):
            first = table[list(output.for_readers or table.columns)].head(_DECISIONS_SHOWN)
            cut = ""
            if len(table) > len(first):
                cut = f"The first {len(first)} of {len(table):,}; the rest follow under Results."
            yield Listing(output.label, cut, [readable(output, first)], numeric_headings(output, first))


def _all_changes(changes: ResultChanges) -> Iterator[Listing]:
    """In full, since the first page has room only for the worst."""
    yield Listing("In words", "", [], (), changes.sentences(MAX_ROWS))
    if changes.moved:
        rows = [(each.name, each.text, (each.direction or "").capitalize()) for each in changes.moved[:MAX_ROWS]]
        texts = pd.DataFrame(rows, columns=["Name", changes.after.table.heading, "Better or worse"])
        cut = f"The first {MAX_ROWS} of {len(changes.moved):,}." if len(changes.moved) > MAX_ROWS else ""
        yield Listing("What moved, the largest change first", cut, [texts.loc[:, texts.any()]], ())


def _scenarios(case: Case, result: Result, evaluate: Evaluate) -> Iterator[Listing]:
    if "scenarios" in result.tables:
        yield _result_listing(with_units(get_method(case.method), result)["scenarios"], result.tables["scenarios"])
    for name, (results, inputs) in comparison.against_baseline(case, result, evaluate, get_method).items():
        said = ["One of the two has no result."] if results is None else results.sentences()
        cut = (
            f"The first {MAX_ROWS} of {len(inputs):,} inputs that differ are listed." if len(inputs) > MAX_ROWS else ""
        )
        parts = [pd.DataFrame({"Inputs that differ": inputs[:MAX_ROWS]})] if inputs else []
        yield Listing(f"“{name}” against “{case.baseline}”", cut, parts, (), said)


def _results(method: Method, result: Result, role: str) -> Iterator[Listing]:
    outputs = with_units(method, result)
    for name, table in result.tables.items():
        if len(table) and name in method.outputs and method.outputs[name].role == role:
            # A share is printed as a percentage here, so its heading needs no unit.
            plain = {column: method.outputs[name].columns.get(column, column) for column in outputs[name].percent}
            yield _result_listing(replace(outputs[name], columns={**outputs[name].columns, **plain}), table)


def _result_listing(output: Output, table: pd.DataFrame) -> Listing:
    return _listing(
        output.label, output.help, readable(output, table.head(MAX_ROWS)), numeric_headings(output, table), len(table)
    )


def _input_sections(title: str, case: Case, holder: str = "") -> Iterator[tuple[str, list[Listing]]]:
    yield title, list(_inputs(get_method(case.method), case))
    for name, inner in case.cases.items():
        yield from _input_sections(f"Inputs of the attached case “{name}”{holder}", inner, f" in “{name}”")


def _inputs(method: Method, case: Case) -> Iterator[Listing]:
    settings = [(setting.heading, text) for setting in method.settings if (text := _setting_text(setting, case))]
    yield Listing("Settings", "", [pd.DataFrame(settings, columns=["Setting", "Value"])], ())
    for table in method.tables:
        if rows := table.rows_in_force(case):
            names = [name for name in column_names(rows) if any(cell_text(row.get(name)) for row in rows)]
            output = Output(table.label, {column.name: column.heading for column in table.columns})
            texts = pd.DataFrame(
                [[cell_text(row.get(name)) for name in names] for row in rows[:MAX_ROWS]], columns=names
            )
            numeric = [
                output.columns.get(name, name) for name in names if (column := table.column(name)) and column.is_numeric
            ]
            yield _listing(
                table.label,
                "The preset." if table.uses_preset(case) else "",
                readable(output, texts),
                numeric,
                len(rows),
            )


def _listing(title: str, note: str, texts: pd.DataFrame, numeric: Sequence[str], rows: int) -> Listing:
    cut = f" The first {MAX_ROWS} of {rows:,} rows; the workbook has them all." if rows > MAX_ROWS else ""
    is_wordy = sum(len(str(name)) for name in texts.columns) > 170
    naming, width = (2, 9) if is_wordy else (1, MAX_COLUMNS)  # the naming columns stand in every part
    rest = np.arange(naming, texts.shape[1])
    groups = np.array_split(rest, max(math.ceil(len(rest) / (width - naming)), 1))
    parts = [texts.iloc[:, [*range(naming), *group]] for group in groups]
    sentences = [name for name, column in texts.iloc[:, naming:].items() if column.str.len().max() > _SENTENCE]
    return Listing(title, note + cut, parts, numeric, below=list(map(str, sentences)) if len(rest) > _FEW else ())


def _setting_text(setting: Column, case: Case) -> str:
    text = cell_text(case.settings.get(setting.name)) or cell_text(setting.default)
    return setting.choices.get(text, text)
