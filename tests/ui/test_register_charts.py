import math

import numpy as np
import pytest

from engine import evaluate, load_case
from engine.methods.register.classing import with_limit
from ui.charts.chart import View
from ui.methods.register.charts import CHARTS
from ui.methods.register.risk_matrix import limit_clicked, limits_figure

from ..cases import case, column, evaluated, rows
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


def test_the_spending_curve_rises_where_a_bargain_is_given_up():
    # A is 100 a year and intolerable. B is 500 a year and tolerable, and far cheaper to treat.
    items = rows("tag generic_frequency consequence", ("A", 2e-5, 5e6), ("B", 0.1, 5e3))
    actions = rows("tag name cost frequency_factor", ("A", "Reline", 100, 0.1), ("B", "Paint", 10, 0.1))
    site = with_limit(case("register", {"budget": 0}, equipment=items, actions=actions), "D", 1e-5)
    view = View(evaluate(site))
    curve = BY_TAB["Plan"].draw(view).data[0]
    assert dict(zip(curve.x, curve.y, strict=True)) == pytest.approx({0: 600, 10: 150, 100: 510, 110: 60})
    assert "a larger budget can leave more risk" in BY_TAB["Plan"].caption_for(view)


def test_a_click_on_the_matrix_sets_the_limit_whose_line_runs_along_the_top_of_that_cell():
    site = case("register", equipment=rows("tag generic_frequency consequence", ("A", 1e-3, 5e6)))
    assert limit_clicked(evaluate(site).detail, "Now:5D") == ("D", None)
    limited = evaluate(with_limit(site, *limit_clicked(evaluate(site).detail, "Now:2D")))
    assert limited.values["intolerable"] == 1
    line = limits_figure(limited.detail).data[-1]
    drawn = {(round(x), round(y, 6)) for x, y in zip(line.x, line.y, strict=True) if not math.isnan(y)}
    assert drawn == {(3, 1.5)}


def test_a_tolerable_risk_runs_through_the_corners_of_the_matrix():
    # 30.6 a year is 3.06 × 10⁻³ at 10,000, the corner above 3A, and a tenth of that at each further bound.
    site = case("register", {"tolerable_risk": 30.6}, equipment=rows("tag type consequence", ("A", "Pump", 1)))
    line = limits_figure(evaluate(site).detail).data[-1]
    assert np.interp([0.5, 1.5, 2.5], line.x, line.y) == pytest.approx([2.5, 1.5, 0.5], abs=1e-4)


def test_the_charts_over_time_mark_the_turnarounds_and_meet_the_limit_on_the_day_of_the_scope():
    result = evaluated(load_case("pvc-site"))
    outlook = BY_TAB["Outlook"].draw(View(result))
    year = int(result.values["as_of"][:4])  # The sample's dates move on by whole years.
    assert [shape.x0 for shape in outlook.layout.shapes] == [f"{year + 2}-10-01", f"{year + 6}-10-01"]
    assert outlook.data[0].y[0] == pytest.approx(result.values["total_risk"])
    tag = BY_TAB["One item"].options(result)[0]
    curve, limit, crossing = BY_TAB["One item"].draw(View(result, option=tag)).data
    first_above = next(day for day, height in zip(curve.x, curve.y, strict=True) if height > limit.y[0])
    assert first_above == crossing.x[0] == column(result, "equipment", "intolerable_from", "tag")[tag]
