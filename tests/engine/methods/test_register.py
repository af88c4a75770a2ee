from dataclasses import replace

import pytest
from scipy import stats

from engine import evaluate, load_case
from engine.evaluation import compute
from engine.methods.register.declarations import SLOTS
from engine.methods.thickness.remedies import jc_case
from engine.model.attachments import attach, detach
from engine.model.method import Context

from ...cases import case, codes, column, refusal, rows
from ...oracles import TANK
from .plain_thickness import damage_factor
from .walls import STEEL, line

LPG = load_case("lpg-tank").with_settings(simulation="none", equipment_factor=9)


def plant(*cells, **tables):
    return case(
        "register",
        equipment=[{"tag": f"V-{at}", "generic_frequency": 1e-4, **each} for at, each in enumerate(cells)],
        **tables,
    )


def figure(result, name):
    return column(result, "equipment", name, "tag")


def test_the_chain_of_factors():
    mechanisms = rows("tag name probability years", ("V-0", "thinning", 2e-3, 10), ("V-0", "fatigue", 1e-4))
    result = evaluate(
        plant(
            {"equipment_factor": 2, "management_score": 750, "grey_score": 3.2, "consequence": 1e6},
            mechanisms=mechanisms,
        )
    )
    expected = 1e-4 * 2 * 3 * 10**-0.5 * 1.25
    totals = {"total_frequency": expected, "total_risk": expected * 1e6, "main_items": 1}
    assert {name: result.values[name] for name in totals} == pytest.approx(totals)
    assert result.values["planned_risk"] is result.values["plan_cost"] is result.values["intolerable"] is None
    assert "double_counting" in codes(result)


def test_category_limits_are_inclusive():
    on_edge = {"generic_frequency": 3.06e-5, "equipment_factor": 10, "consequence": 1e5}
    result = evaluate(
        plant(
            on_edge,
            {"generic_frequency": 3.07e-4, "consequence": 100_001},
            {"generic_frequency": 1, "consequence": 1e9},
        )
    )
    assert figure(result, "probability_category") == {"V-0": 2, "V-1": 3, "V-2": 5}
    assert figure(result, "consequence_category") == {"V-0": "B", "V-1": "C", "V-2": "E"}


def test_ranking_is_by_risk_or_else_by_frequency():
    assert figure(evaluate(plant({}, {"equipment_factor": 2})), "rank") == {"V-1": 1, "V-0": 2}
    mixed = evaluate(plant({"consequence": 5}, {"equipment_factor": 9}, {"consequence": 7}))
    assert figure(mixed, "rank") == {"V-2": 1, "V-0": 2, "V-1": 3}
    assert "missing_consequence" in codes(mixed)


def test_a_type_gives_a_starter_frequency_that_can_be_edited():
    tank = plant({"generic_frequency": None, "type": "tank  Bottom"})
    assert evaluate(tank).values["total_frequency"] == 7.2e-4
    assert (
        evaluate(tank.with_table("types", rows("name generic_frequency", ("Tank bottom", 1e-3)))).values[
            "total_frequency"
        ]
        == 1e-3
    )


def test_attached_cases_give_their_figures_and_warnings_and_run_once():
    survey, evaluated = TANK.with_cells("scores", 1, {"E1": None}), []
    register = attach(
        SLOTS, attach(SLOTS, plant({}, {"grey_score": 5}, {}), "site", survey, ["V-0", "V-1"]), "lpg", LPG, ["V-2"]
    )
    result = compute(
        register, Context(lambda inner: evaluated.append(inner.method) or evaluate(inner), lambda done: None)
    )
    assert evaluated == ["grey", "jc"]
    assert figure(result, "corrected_frequency") == pytest.approx(
        {"V-0": 1.05e-4, "V-1": 1.05e-4, "V-2": stats.norm.sf(2.255) / 20}, rel=1e-3
    )
    assert "missing_scores" in codes(result)
    assert evaluate(detach(SLOTS, detach(SLOTS, register, "site"), "lpg")).values["total_frequency"] == pytest.approx(
        3e-4
    )


def test_too_few_samples_do_not_make_an_item_riskless():
    rare = load_case("corroding-wall").with_settings(simulation="monte_carlo", samples=100, sweep_variable=None)
    rare = rare.with_settings(failure_means="leak")
    result = evaluate(attach(SLOTS, plant({}), "wall", rare, ["V-0"]))
    coming_year = stats.norm.sf(3.8 / 0.7125**0.5) - stats.norm.sf(4 / 0.66**0.5)
    assert result.values["total_frequency"] == pytest.approx(coming_year, rel=0.05)


def test_a_thickness_case_multiplies_the_generic_frequency_by_the_damage_factor():
    register = plant({"generic_frequency": 1e-3}, {"tag": "L", "generic_frequency": None, "type": "Pipe"})
    result = evaluate(attach(SLOTS, register, "walls", line({"a": [10, 9]}, 20, STEEL), ["L"]))
    factor = damage_factor(9, 0.25, 8, 6, STEEL.values(), "low", [0] * 4)
    assert figure(result, "corrected_frequency") == pytest.approx({"L": 3.06e-5 * factor, "V-0": 1e-3})
    assert figure(result, "rank")["L"] == 1


def test_an_overdue_wall_is_named_however_low_its_item_ranks():
    """3 mm are left at 0.25 mm a year, so it is due six years after the reading at the start of 2024."""
    register = plant({"generic_frequency": 1}, {"tag": "L"})
    in_time, late = (
        evaluate(attach(SLOTS, register, "walls", line({"a": [10, 9]}, as_of, STEEL, alert_probability=0.4), ["L"]))
        for as_of in (17, 19)
    )
    assert "inspection_overdue" not in codes(in_time)
    assert figure(late, "rank")["L"] == 2
    assert late.warnings[0].code == "inspection_overdue"
    assert "L (since 2029-12-31)" in late.warnings[0].message


def test_a_type_is_known_by_its_usual_name_unless_that_is_listed_itself():
    register = plant(*({"generic_frequency": None, "type": name} for name in ("Pressure Vessel", "piping")))
    types = rows("name generic_frequency", ("Vessel", 1e-4), ("Pipe", 2e-4), ("Piping", 3e-4))
    assert figure(evaluate(register.with_table("types", types)), "generic_frequency") == {"V-0": 1e-4, "V-1": 3e-4}


def test_a_credit_is_flagged():
    assert "credit_claimed" in codes(
        evaluate(plant({}, mechanisms=rows("tag name probability", ("V-0", "pitting", 1e-6))))
    )


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        (plant({}, {"tag": "V-0"}), "both “V-0”"),
        (plant({"generic_frequency": None}), "one of these types"),
        (plant({"management_factor": 1, "management_score": 5}), "Keep one"),
        (replace(plant({"grey_case": "lpg"}), cases={"lpg": LPG}), "No grey case named “lpg”"),
        (
            attach(SLOTS, plant({}), "site", TANK.with_cells("scores", 5, {"E3": 15}), ["V-0"]),
            "attached case “site”, table scores, row U1.5",
        ),
        (plant({}, mechanisms=rows("tag name probability", ("V-9", "x", 0.1))), "V-9"),
        (attach(SLOTS, plant({}), "walls", line({"a": [10, 9]}), ["V-0"]), "For “V-0”, “walls” has no readings"),
    ],
)
def test_refusals(bad, words):
    assert words in refusal(bad)


def with_walls(walls):
    return evaluate(attach(SLOTS, plant({"tag": "L"}, {"equipment_factor": 2}), "walls", walls, ["L"]))


def test_a_wall_at_half_its_required_thickness_ranks_first_without_a_rate():
    result = with_walls(line({"thin": [3], "sound": [10, 9.9]}, 13, STEEL, {"thin": {"circuit": "Boot"}}))
    factor = damage_factor(3, 0, 1, 6, STEEL.values(), "low", [0] * 4)
    assert figure(result, "correction_factor")["L"] == pytest.approx(factor)
    assert figure(result, "rank")["L"] == 1
    assert "credit_claimed" not in codes(result)


@pytest.mark.parametrize(
    ("walls", "factor"),
    [
        (line({"a": [20, 20]}, 12, STEEL), 0.1),
        (line({"a": [20]}, 12, STEEL), 1),
        (line({"a": [20, 20, 3]}, 12, STEEL).with_cells("readings", 1, {"ignore": "suspect"}), 1),
        (line({"a": [20, 20]}, 12, STEEL, {"unread": {}}), 1),
        (line({"a": [5.9, 5.9]}, 12, {**STEEL, "allowable": 60}), 1),
    ],
)
def test_a_tag_earns_no_credit_while_a_wall_is_too_thin_or_has_no_rate(walls, factor):
    result = with_walls(walls)
    assert figure(result, "correction_factor")["L"] == pytest.approx(factor)
    assert ("credit_withheld" in codes(result)) == (factor == 1)


@pytest.mark.parametrize(
    ("name", "frequency", "is_quoted"),
    [("Agitator", 1e-4, False), ("Vessel", 1e-4, False), ("Piping", 3.06e-5, False), ("tank shell", 1e-4, True)],
)
def test_only_a_starter_frequency_is_credited_to_the_standard(name, frequency, is_quoted):
    types = rows("name generic_frequency", (name, frequency))
    result = evaluate(plant({"generic_frequency": None, "type": name}, types=types))
    assert any("API RP 581" in each.message for each in result.notices) == is_quoted


LOCATION = jc_case(evaluate(line({"a": [10, 9]}, 14)).detail, 0).with_settings(simulation="none", sweep_variable=None)
SAVED_WITHOUT_THE_SETTING = LOCATION.with_settings(failure_means=None)


@pytest.mark.parametrize("location", [LOCATION, SAVED_WITHOUT_THE_SETTING])
def test_a_location_opened_as_a_jc_case_is_refused_with_a_remedy(location):
    refused = refusal(attach(SLOTS, plant({}), "wall", location, ["V-0"]))
    assert "which is no leak. Attach the wall thickness case" in refused
    assert "simulation" not in refused


@pytest.mark.parametrize(
    ("cells", "failure_means", "is_warned"),
    [
        ({"name": "Thinning"}, None, True),
        ({"name": "Thinning"}, "leak", False),
        ({"formula": "wall - rate*t - 0.4*required"}, None, False),
        ({"formula": "wall - (required) - rate*t"}, None, True),
        ({"formula": "(wall - rate*t)/required - 1"}, None, True),
        ({"formula": "3*(wall - required - rate*t) + wall"}, None, False),
    ],
)
def test_another_formula_that_ends_at_the_required_wall_is_doubted_until_the_case_says(cells, failure_means, is_warned):
    own = LOCATION.with_cells("mechanisms", 1, cells).with_settings(failure_means=failure_means)
    assert ("limit_taken_as_leak" in codes(evaluate(attach(SLOTS, plant({}), "wall", own, ["V-0"])))) == is_warned
