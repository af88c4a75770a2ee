"""The review date, frequencies that grow with time, and the scope."""

import datetime
import random

import numpy as np
import pytest
from scipy import optimize, stats

from engine import evaluate
from engine.evaluation import compute
from engine.methods.jc import later
from engine.methods.register.declarations import SLOTS
from engine.model.attachments import attach
from engine.model.method import Context
from engine.shared.days import YEAR, to_day

from ...cases import case, codes, column, refusal, rows
from .plain_thickness import damage_factor
from .test_register_plan import message
from .walls import STEEL, day, line

TODAY = datetime.date.today().isoformat()
ITEM = {"tag": "L", "generic_frequency": 1e-4, "consequence": 1e6}
WALLS = line({"a": [10, 9]}, 13, STEEL, {"a": {"localized": "yes"}})  # By the code rule it is due in year 18.


def holding(attached, cells=None, **settings):
    return attach(SLOTS, case("register", settings, equipment=[{**ITEM, **(cells or {})}]), "it", attached, ["L"])


def item(result):
    return result.tables["equipment"].iloc[0]


def years(date):
    """Since the start of 2012, from which `day` counts."""
    return (to_day(date) - to_day(day(0))) / YEAR


def wall_risk(year):
    return 100 * damage_factor(9, 0.25, year - 12, 6, STEEL.values(), "low", [0] * 4)


def test_a_wall_is_judged_on_the_review_date_and_thins_from_there():
    result = evaluate(holding(WALLS, as_of=day(16), turnaround=day(20), tolerable_risk=wall_risk(17.5)))
    assert (item(result)["risk"], result.values["risk_at_turnaround"]) == pytest.approx((wall_risk(16), wall_risk(20)))
    assert years(item(result)["intolerable_from"]) == pytest.approx(17.5, abs=1 / 365)
    assert (item(result)["due_by"], item(result)["scope"]) == ("risk", "before")
    assert (result.values["intolerable"], result.values["intolerable_at_turnaround"]) == (0, 1)
    assert "Before the turnaround on 2032-01-01, L becomes intolerable on 2029-07-0" in result.verdict
    outlook = result.tables["outlook"]
    assert outlook["date"].tolist() == [f"{year}-01-01" for year in range(2028, 2039)]
    assert outlook["risk"].tolist() == pytest.approx([wall_risk(years(date)) for date in outlook["date"]])
    assert outlook["intolerable"].tolist() == [0, 0] + [1] * 9


def test_a_blank_review_date_is_the_latest_of_the_walls_and_moves_the_others():
    other = line({"a": [20, 20]}, 16)
    result = evaluate(attach(SLOTS, holding(WALLS), "other", other, ["L"]))
    assert result.values["as_of"] == day(16)
    # The walls with no strengths add the generic frequency.
    assert item(result)["risk"] == pytest.approx(wall_risk(16) + 100)
    assert "no_damage_factor" in codes(result)
    assert evaluate(case("register", equipment=[ITEM])).values["as_of"] == TODAY


def test_an_old_review_date_is_warned_of():
    old, recent = ((datetime.date.today() - datetime.timedelta(days)).isoformat() for days in (370, 360))
    assert old in message(evaluate(case("register", {"as_of": old}, equipment=[ITEM])), "review_old")
    assert not evaluate(case("register", {"as_of": recent}, equipment=[ITEM])).warnings


@pytest.mark.parametrize("seed", range(8))
def test_a_later_date_never_lowers_a_walls_risk(seed):
    """Some walls are far too thin and highly stressed, where the published formula turns back."""
    draw = random.Random(seed)
    histories = {cml: sorted((draw.uniform(2, 14) for _ in range(draw.randint(1, 3))), reverse=True) for cml in "abc"}
    steel = {**STEEL, "allowable": draw.uniform(80, 240), "confidence": draw.choice(("low", "high"))}
    register = holding(line(histories, 12, steel))
    ranking = evaluate(register).detail
    path = ranking.frequency_path("L", ranking.dates.review + np.arange(0, 30 * 365, 20))
    assert (np.diff(path) >= 0).all()
    assert path[0] == ranking.total_frequency
    reviewed_later = evaluate(register.with_settings(as_of=day(20))).values["total_frequency"]
    assert ranking.frequency_path("L", [to_day(day(20))]) == pytest.approx(reviewed_later, rel=3e-4)


def test_a_thin_wall_leads_the_verdict_though_its_risk_is_within_the_limit():
    register = holding(line({"a": [7, 5.9], "b": [9, 9]}, 13), tolerable_risk=1e9)
    register = register.with_table(
        "equipment", [ITEM, {**ITEM, "tag": "V", "generic_frequency": 1e3, "consequence": 1e9}]
    )
    result = evaluate(register)
    assert result.verdict == f"As of {day(13)}, L has a wall that is too thin; V is intolerable."
    assert result.tables["scope"][["tag", "scope"]].to_numpy().tolist() == [["L", "now"], ["V", "now"]]
    assert result.tables["scope"]["reason"][0].startswith("Its wall at a was last read at or below the required")


def test_a_thin_wall_counts_though_its_case_is_attached_to_other_tags_only():
    later_survey = WALLS.with_table(
        "readings", [*WALLS.rows("readings"), {"tag": "M", "cml": "a", "date": day(12), "thickness": 2}]
    ).with_table("equipment", [*WALLS.rows("equipment"), {"tag": "M", "required": 6, **STEEL}])
    result = evaluate(holding(later_survey).with_table("equipment", [ITEM, {**ITEM, "tag": "M"}]))
    assert result.verdict.startswith(f"As of {day(13)}, M has a wall that is too thin.")
    assert column(result, "equipment", "corrected_frequency", "tag")["M"] == 1e-4
    assert "not_attached" in codes(result)


def test_a_jc_case_with_no_probability_is_refused_and_not_taken_as_safe():
    assert "It gives no probability" in refusal(holding(jc("1 + abs(margin)*t")))


def test_a_review_date_before_a_thin_reading_does_not_hide_it():
    result = evaluate(holding(line({"a": [10, 9.9, 5]}, 13, STEEL), as_of=day(9), tolerable_risk=1e9))
    assert "L has a thin reading that is left out" in result.verdict
    assert result.warnings[0].code == "after_as_of"
    assert "later readings are left out" in evaluate(holding(line({"a": [10, 9.9, 9.8]}), as_of=day(9))).verdict
    before_all = evaluate(holding(WALLS, as_of=day(1)))
    assert (item(before_all)["corrected_frequency"], item(before_all)["scope"]) == (1e-4, "now")


@pytest.mark.parametrize(
    ("due", "turnaround", "scope"),
    [
        ("2090-01-01", "2092-01-01", "now"),
        ("2090-01-02", "2092-01-01", "before"),
        ("2092-01-01", "2092-01-01", "at"),
        ("2095-12-31", "2092-01-01", "at"),
        ("2096-01-01", "2092-01-01", "later"),
        ("2090-01-02", None, "later"),
    ],
)
def test_the_scope_at_each_edge(due, turnaround, scope):
    inspected = (datetime.date.fromisoformat(due) - datetime.timedelta(3_652)).isoformat()
    cells = {**ITEM, "last_inspected": inspected, "interval_years": 10}
    result = evaluate(case("register", {"as_of": "2090-01-01", "turnaround": turnaround}, equipment=[cells]))
    (row,) = result.tables["scope"].to_dict("records")
    assert (row["due"], row["due_by"], row["scope"]) == (due, "interval", scope)
    assert (
        row["reason"] == f"Its inspection interval ends on {due}. Its risk is not judged, since no limit applies to it."
    )
    assert ("following_turnaround" in codes(result)) == bool(turnaround)


@pytest.mark.parametrize(
    ("cells", "code"),
    [({"interval_years": 5}, "interval_without_date"), ({"last_inspected": "2190-01-01"}, "inspected_after_review")],
)
def test_an_interval_that_cannot_be_counted_is_warned_of(cells, code):
    assert [each.code for each in evaluate(case("register", equipment=[{**ITEM, **cells}])).warnings] == [code]


@pytest.mark.parametrize(("as_of", "warned"), [("2094-01-01", []), ("2094-01-02", ["inspection_overdue"])])
def test_an_interval_that_has_ended_is_warned_of(as_of, warned):
    item = {**ITEM, "last_inspected": "2090-01-01", "interval_years": 4}
    result = evaluate(case("register", {"as_of": as_of}, equipment=[item]))
    assert [each.code for each in result.warnings] == warned
    assert all("L (since 2094-01-01)" in each.message for each in result.warnings)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        (
            {"turnaround": day(12)},
            f"setting turnaround: Found {day(12)}, which is before the review date, {day(13)} (that",
        ),
        ({"turnaround": day(44)}, "within 30 years"),
        ({"turnaround": day(16), "following_turnaround": day(16)}, "setting following_turnaround"),
        ({"as_of": "soon", "turnaround": day(0)}, "setting as_of"),
        ({"tolerable_risk": 0}, "setting tolerable_risk"),
    ],
)
def test_bad_dates_are_refused_once(settings, words):
    (problem,) = refusal(holding(WALLS, **settings)).splitlines()
    assert words in problem


def test_a_bad_date_in_the_walls_is_not_written_over():
    assert "attached case “it”, setting as_of" in refusal(holding(WALLS.with_settings(as_of="soon"), as_of=day(16)))


def jc(formula="margin - rate*t", age=10, unit="years", **settings):
    variables = ("margin", "normal", 5, 0.4), ("rate", "normal", 0.2, 0.04), ("t", "constant", age, 0, unit)
    return case(
        "jc",
        {"simulation": "none", "age_on": day(12), **settings},
        variables=rows("name distribution mean std unit", *variables),
        mechanisms=rows("name formula", ("Leak", formula)),
    )


def coming_year(age, lasts=lambda age: stats.norm.cdf((5 - 0.2 * age) / np.hypot(0.4, 0.04 * age))):
    return 1 - lasts(age + 1) / lasts(age)


@pytest.mark.parametrize("aged", [jc(), jc(years=10), jc("margin - rate*t/12", 120, "months")])
def test_a_jc_case_ages_from_the_date_on_which_its_age_holds(aged):
    result = evaluate(holding(aged, as_of=day(16), turnaround=day(20), tolerable_risk=1e4))
    assert item(result)["risk"] == pytest.approx(1e6 * coming_year(14), rel=1e-3)
    assert item(result)["risk_at_turnaround"] == pytest.approx(1e6 * coming_year(18), rel=1e-3)
    crossing = optimize.brentq(lambda age: coming_year(age) - 1e-2, 10, 30) + 2
    assert years(item(result)["intolerable_from"]) == pytest.approx(crossing, abs=0.02)
    assert result.tables["mechanisms"]["years"][0] == pytest.approx(14)
    assert "14 years old" in message(result, "age_moved")


def test_attaching_dates_the_age_and_a_blank_date_keeps_the_cases_own_figure():
    undated = jc(age_on=None)
    register = holding(undated, as_of=day(40))
    assert register.cases["it"].settings["age_on"] == TODAY
    stored = type(register)(**{**vars(register), "cases": {"it": undated}})
    assert item(evaluate(stored))["corrected_frequency"] == pytest.approx(evaluate(undated).values["frequency_now"])


def test_a_review_date_before_the_equipment_was_built_takes_it_as_new():
    assert item(evaluate(holding(jc(), as_of=day(0))))["corrected_frequency"] == pytest.approx(0, abs=1e-20)


def test_a_formula_that_recovers_with_age_is_held_at_its_worst():
    ranking = evaluate(holding(jc("margin - rate*(18 - abs(t - 18))"), as_of=day(12))).detail
    path = ranking.frequency_path("L", ranking.dates.review + YEAR * np.arange(31))
    assert (np.diff(path) >= 0).all()
    assert path[-1] == pytest.approx(coming_year(17), rel=1e-3)


def test_the_path_follows_the_simulation_where_jc_is_far_off():
    """Six uncertain losses are squared and added. That is a χ² variable, whose tail JC puts many times too low."""
    variables = [*((name, "normal", 0, 1) for name in "abcdef"), ("t", "constant", 10, 0, "years")]
    losses = " + ".join(f"{name}^2" for name in "abcdef")
    curved = jc(f"200 - t*({losses})", simulation="auto").with_table(
        "variables", rows("name distribution mean std unit", *variables)
    )
    ranking = evaluate(holding(curved, as_of=day(12))).detail
    ages = np.array([10, 12, 15, 20, 28])
    path = ranking.frequency_path("L", ranking.dates.review + YEAR * (ages - 10))
    assert path == pytest.approx(coming_year(ages, lambda age: stats.chi2.cdf(200 / age, 6)), rel=0.2)


def test_a_path_is_worked_out_once_for_all_turnarounds(monkeypatch):
    paths, original, attached = [], later._path, evaluate(jc())
    monkeypatch.setattr(later, "_path", lambda *arguments: paths.append(1) or original(*arguments))
    context = Context(lambda inner: attached, lambda done: None)
    risks = [
        compute(holding(jc(), as_of=day(16), turnaround=day(year)), context).values["risk_at_turnaround"]
        for year in (20, 24)
    ]
    assert (len(paths), risks) == (1, pytest.approx([1e6 * coming_year(18), 1e6 * coming_year(22)], rel=1e-3))


def test_the_first_suggestion_says_what_a_years_postponement_costs():
    register = holding(WALLS, as_of=day(13), turnaround=day(16), tolerable_risk=wall_risk(16.5))
    due = {**ITEM, "tag": "E", "consequence": 0, "last_inspected": day(12), "interval_years": 4.5}
    result = evaluate(
        register.with_table("equipment", [ITEM, due]).with_settings(following_turnaround=day(16.9)), what_if=True
    )
    postponed, later_risk = result.suggestions[0], wall_risk(years("2029-01-01"))
    assert postponed.text == (
        f"A year's postponement, to 2029-01-01, brings L over the limit and adds {later_risk - wall_risk(16):,.0f} per "
        "year of risk by then. E falls due before it."
    )
    moved = evaluate(postponed.apply())
    assert moved.values["risk_at_turnaround"] == result.values["risk_if_postponed"] == pytest.approx(later_risk)
    assert column(moved, "scope", "scope", "tag") == {"L": "before", "E": "before"}


def test_the_credit_of_a_sound_wall_is_a_note_and_that_of_a_typed_mechanism_a_warning():
    def levels(register):
        return [each.level for each in evaluate(register).notices if each.code == "credit_claimed"]

    sound = holding(line({"a": [10, 9.9]}, 13, STEEL))
    assert levels(sound) == ["info"]
    pitting = {"tag": "L", "name": "Pitting", "probability": 1e-6}
    assert levels(sound.with_table("mechanisms", [*sound.rows("mechanisms"), pitting])) == ["warning"]


def test_an_item_that_passes_its_limit_on_the_day_of_the_turnaround_is_not_said_to_do_so_before():
    register = holding(WALLS, as_of=day(16), tolerable_risk=wall_risk(17.5))
    crossing = item(evaluate(register))["intolerable_from"]
    result = evaluate(register.with_settings(turnaround=crossing))
    assert (item(result)["scope"], result.values["intolerable_at_turnaround"]) == ("at", 1)
    assert result.verdict.endswith(f"By the turnaround on {crossing}, L becomes intolerable.")


def test_a_verdict_with_no_limit_says_what_its_date_is():
    assert evaluate(holding(WALLS)).verdict.endswith(f"The review date is {day(13)}, and no limit is set.")


def test_a_postponement_is_not_called_harmless_where_nothing_ages_and_an_item_is_overdue():
    overdue = {**ITEM, "last_inspected": "2019-03-15", "interval_years": 6}
    register = case("register", {"as_of": "2026-06-01", "turnaround": "2028-10-01"}, equipment=[overdue])
    assert (
        evaluate(register, what_if=True)
        .suggestions[0]
        .text.endswith(
            "has a risk that is not known, since nothing listed ages. 1 item cannot wait even for the planned date."
        )
    )


def test_with_no_actions_nobody_is_asked_for_a_stronger_one():
    result = evaluate(case("register", {"tolerable_risk": 1}, equipment=[ITEM]))
    assert message(result, "no_sufficient_action").startswith("No action is listed for L.")
