"""Every chart draws, with titled axes, for ordinary and extreme cases."""

import json
from importlib import import_module

import plotly.graph_objects as go
import pytest

from benchmarks.limit_states import PROBLEMS, Problem, alike
from engine import load_case
from engine.files.samples import sample_names
from engine.methods import get_method
from engine.model.changes import changes_of
from engine.model.scenarios import keep_scenario
from ui.charts.chart import View
from ui.charts.drivers import tornado
from ui.report.document import write_report

from ..cases import case, evaluated, rows

EXTREMES = {
    "cannot fail": Problem("safe", alike(1, "uniform"), "x1 + 2", 0).case(),
    "always fails": Problem("lost", alike(1), "-1 - x1^2", 1).case(generic_frequency=1e-4),
    "nothing random": Problem("fixed", alike(1, "constant", 1, 0), "x1", 0).case(
        sweep_variable="x1", sweep_start=-1, sweep_stop=1, target_beta=3
    ),
    "a step": PROBLEMS["Step"].case(),
    "one criterion": case("ahp", indicators=[{"id": "only"}]),
    "one subsystem": case("allocation", {"target": 0.9, "scheme": "equal"}, subsystems=[{"name": "A"}]),
    "sure to fail": case(
        "prediction", {"mission_hours": 1e9}, units=rows("name failures hours", ("A", 900, 1), ("B", 0, 1))
    ),
    "no frequency": case(
        "register", equipment=rows("tag type", ("V", "Pump")), mechanisms=rows("tag name probability", ("V", "x", 0))
    ),
}
CASES = {name: load_case(name) for name in sample_names()} | EXTREMES


def charts_of(each):
    return import_module(f"pages.{each.method}").PAGE.charts


def as_sent(figure):
    def without_blanks(pairs):
        return {name: value for name, value in pairs if value not in (None, {}, [])}

    return json.loads(figure.to_json(), object_pairs_hook=without_blanks)


def assert_well_formed(figure):
    """The page skips Plotly's checks, so they must find nothing to refuse and no shorthand to spell out."""
    checked = go.Figure(figure.to_dict())
    assert as_sent(figure) == as_sent(checked)
    assert all(axis.title.text or axis.visible is False for axis in (checked.layout.xaxis, checked.layout.yaxis))


@pytest.mark.parametrize("each", CASES.values(), ids=CASES)
def test_every_chart_draws_with_titled_axes(each):
    result, baseline = evaluated(each, what_if=True), evaluated(load_case(get_method(each.method).samples[0]))
    for chart in (chart for chart in charts_of(each) if chart.applies(result)):
        for option in chart.options(result)[:2] or [""]:
            assert_well_formed(chart.draw(View(result, baseline, option)))
    if (drivers := result.tables["drivers"])["swing"].sum() > 0:
        assert_well_formed(tornado(drivers, "Result"))


@pytest.mark.parametrize("each", CASES.values(), ids=CASES)
def test_the_report_has_every_part(each):
    body = write_report(each, evaluated, charts_of(each)).decode().rpartition("<body>")[2]
    for part in ("plantrisk 1.", "seed:", "Source:", "Approved by", "main-chart", "<h2>Inputs", "<h2>Method"):
        assert part in body
    assert body.index('class="verdict"') < body.index("What would change it") < body.index("Approved by")
    assert ">nan<" not in body


def test_the_plan_is_named_with_its_payback_above_the_signatures():
    body = write_report(load_case("pvc-site"), evaluated, []).decode().rpartition("<body>")[2]
    signed, rest = body.split("Prepared by")
    assert "Replace the corroded shell course" in signed
    assert "Payback (years)" in signed
    assert "Before the turnaround</td>" in rest


def test_no_line_of_the_verdict_can_end_inside_a_date():
    site = case("register", {"as_of": "2026-01-02"}, equipment=rows("tag generic_frequency", ("<b>V</b>", 1e-3)))
    verdict = write_report(site, evaluated, []).decode().rpartition('class="verdict">')[2].partition("</p>")[0]
    assert '<span class="whole">2026-01-02</span>' in verdict
    assert verdict.startswith("&lt;b&gt;V")


def test_the_report_tells_of_its_revision_and_of_what_changed():
    def site(cost):
        return case("register", equipment=rows("tag generic_frequency consequence", ("<b>V</b>", 1e-3, cost)))

    changes = changes_of(evaluated(site(1e5)), evaluated(site(3e5)), get_method)
    pinned = keep_scenario(site(1e5), "Before").with_table("equipment", site(3e5).rows("equipment"))
    body = write_report(pinned, evaluated, [], "Revision 2 by <i>", changes).decode().rpartition("<body>")[2]
    assert body.index("Revision 2 by &lt;i&gt;") < body.index("from 100 to 300") < body.index("Approved by")
    assert "&lt;b&gt;V&lt;/b&gt; from 100 to 300" in body.partition("against “Before”")[2]
    assert "<b>V" not in body
