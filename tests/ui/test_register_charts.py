import pytest

from engine import evaluate
from ui.charts.chart import View
from ui.methods.register.charts import CHARTS

from ..engine.methods.test_register_plan import REPLACEMENTS, plant

BY_TAB = {chart.tab: chart for chart in CHARTS}


def test_the_spending_curve_joins_the_best_steps_and_the_plan():
    curve = BY_TAB["Plan"].draw(View(evaluate(plant(100, *REPLACEMENTS)))).data[0]
    assert curve.x == (0, 60, 100, 110, 160)
    assert curve.y == pytest.approx((1_700, 1_070, 800, 620, 170))


def test_a_cell_lists_as_many_items_as_it_counts():
    view, matrix = View(evaluate(plant(100, *REPLACEMENTS, risks=(700, 500, 50, None)))), BY_TAB["Risk matrix"]
    for trace in matrix.draw(view).data:
        listed = [len(matrix.rows(view, mark).table) for mark in trace.customdata]
        assert [f"<b>{amount}</b>" if amount else "" for amount in listed] == list(trace.text)
        assert sum(listed) == 3
    assert "without the 1 item with no consequence" in matrix.caption_for(view)
    assert matrix.rows(view, "") is None


def test_the_main_items_show_their_real_share_and_no_bar_for_an_unknown_risk():
    view, chart = View(evaluate(plant(100, *REPLACEMENTS, risks=(700, 250, 50, None)))), BY_TAB["Main items"]
    assert chart.draw(view).data[0].x == pytest.approx((700, 250, 50))
    assert "carry 95% of it all. That is without the 1 item with no consequence." in chart.caption_for(view)
