"""How figures are shown. Above all, a reliability just short of 1 is never shown as certain."""

import math
import re

import pandas as pd
import pytest

from engine import evaluate
from engine.model.method import Output
from ui.charts.drivers import tornado
from ui.editors.grid import GridColumn
from ui.formatting import cell, readable
from ui.report.document import write_report
from ui.text import with_whole_figures

from ..cases import case, rows

NEARLY_SURE = case("prediction", {"mission_hours": 1}, units=rows("name failures hours", ("Relay", 2, 1e6)))


@pytest.mark.parametrize(
    ("value", "text"),
    [(0.99997, "0.999970"), (1 - 2e-9, "0.9999999980"), (0.9994, "0.9994"), (1.0, "1"), (sum([0.1] * 10), "1")],
)
def test_a_cell_keeps_a_doubt_but_not_a_rounding_error(value, text):
    assert cell(value) == text


def test_a_column_of_fixed_decimals_keeps_a_doubt():
    table = pd.DataFrame({"figure": [0.5, 0.99997, 1.0]})
    assert [float(text) for text in readable(Output("", {"figure": "F"}), table)["F"]] == [0.5, 0.99997, 1]


def test_the_report_and_the_tornado_keep_the_doubt_of_a_nearly_sure_system():
    page = write_report(NEARLY_SURE, evaluate, ()).decode()
    listed = re.search(r"All figures.*?Reliability[^<]*</td>\s*<td[^>]*>([^<]*)<", page, re.DOTALL)[1]
    chart = tornado(evaluate(NEARLY_SURE, what_if=True).tables["drivers"], "Reliability")
    for text in (listed, chart.layout.xaxis.title.text.split()[-1]):
        assert float(text) == pytest.approx(math.exp(-2.5e-6), abs=1e-7)  # Jeffreys: 2.5 failures in 10⁶ hours
    assert all(float(text.split()[-1]) < 1 for bar in chart.data for text in bar.hovertext)


def test_a_converted_figure_is_shown_short_and_a_typed_one_whole():
    shown = GridColumn("allowable", "Allowable", is_numeric=True).shown
    assert shown(20 * 6.894757293168361) == "137.8951"
    assert [shown(0.9999999999991), shown("137.895145863367")] == ["0.9999999999991", "137.895145863367"]


def test_rates_in_inches_keep_their_decimals():
    output = Output("Walls", {"rate": "Rate"}, measures=("rate",))
    assert list(readable(output, pd.DataFrame({"rate": [0.25 / 25.4, 0.02, 0]}))["Rate"]) == ["0.00984", "0.02", "0"]


@pytest.mark.parametrize(
    ("cells", "text"), [({"consequence_category": "D"}, "12,000"), ({"consequence": 1e7}, "12,345")]
)
def test_a_risk_that_comes_from_a_letter_has_two_digits_but_in_a_file(cells, text):
    register = case("register", equipment=[{"tag": "A", "generic_frequency": 1.2345e-3, **cells}])
    table = evaluate(register).tables["equipment"]
    assert table["risk"][0] == pytest.approx(12_345)
    assert list(readable(Output("", {"risk": "Risk"}), table[["tag", "risk"]].head(5))["Risk"]) == [text]
    ranked = write_report(register, evaluate, ()).decode().partition("Ranked equipment")[2]
    assert f">{text}<" in ranked.partition("</table>")[0]


def test_a_date_is_marked_to_stay_whole_and_a_tag_is_not():
    marked = with_whole_figures("Due on 2028-10-01, at P-2028-10-01.")
    assert re.findall(r":color\[(.*?)\]", marked) == ["2028\\-10\\-01"]
