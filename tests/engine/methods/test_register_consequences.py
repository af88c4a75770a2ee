"""Consequences by letter and fluid, quantities, and leak frequencies by section and hole size."""

import pytest

from engine import evaluate

from ...cases import case, codes, column, refusal, rows

FLUIDS = [
    {"fluid": "Ammonia", "inventory_from": 1, "consequence_category": "C"},
    {"fluid": "ammonia", "inventory_from": 20, "consequence_category": "E"},
    {"fluid": "Ammonia", "inventory_from": 500, "consequence": 4e6},
    {"fluid": "Hot oil", "consequence": 30_000},
]


def plant(*cells, **tables):
    equipment = [{"tag": f"V-{at}", "type": "Vessel", **each} for at, each in enumerate(cells)]
    return case("register", equipment=equipment, **tables)


def message(result, code):
    return next(notice.message for notice in result.notices if notice.code == code)


@pytest.mark.parametrize(
    ("cells", "cost", "code"),
    [
        ({"fluid": "AMMONIA", "inventory": 19.9}, 1e6, "consequence_from_category"),
        ({"fluid": "Ammonia", "inventory": 20}, 1e8, "consequence_from_category"),
        ({"fluid": "Ammonia", "inventory": 900}, 4e6, None),
        ({"fluid": "Ammonia"}, 1e8, "inventory_missing"),
        ({"fluid": "hot  oil"}, 30_000, None),
        ({"fluid": "Ammonia", "inventory": 20, "consequence_category": "a"}, 1e4, "consequence_from_category"),
        ({"consequence": 5e5, "consequence_category": "C"}, 5e5, None),
        ({"consequence": 5e5, "consequence_category": "E"}, 5e5, "category_differs"),
    ],
)
def test_a_cost_comes_before_a_letter_and_a_letter_before_the_fluid(cells, cost, code):
    result = evaluate(plant(cells, fluids=FLUIDS))
    assert result.values["total_risk"] == pytest.approx(3.06e-5 * cost)
    assert code in codes(result) if code else codes(result) == {"starter_frequency"}


def test_a_letter_follows_the_sites_own_categories_and_keeps_its_place():
    categories = rows("category frequency consequence", *((at, 10.0**at, 7 * 3**at) for at in (1, 2, 3, 4)))
    result = evaluate(plant(*({"consequence_category": letter} for letter in "EDCBA"), categories=categories))
    assert result.tables["equipment"]["consequence"].tolist() == [5_670, 567, 189, 63, 21]
    assert "".join(result.tables["equipment"]["consequence_category"]) == "EDCBA"


def test_an_item_that_no_rule_reaches_has_no_consequence_and_the_warning_says_why():
    result = evaluate(plant({"fluid": "Ammonia", "inventory": 0.5}, {"fluid": "Brine"}, fluids=FLUIDS))
    assert result.values["total_risk"] is None
    assert "add a rule for “Brine”. The rules for “Ammonia” start at a larger" in message(result, "missing_consequence")


def test_a_sum_from_letters_is_given_to_one_digit():
    actions = rows("tag name cost frequency_factor", ("V-0", "Reline", 9_000, 0.37), ("V-1", "Coat", 900, 0.1))
    lettered = plant({"consequence_category": "E"}, {"consequence": 12_345_678}, actions=actions)
    result = evaluate(lettered.with_settings(budget=9_000, currency="€"), what_if=True)
    assert [each.text for each in result.headlines[1:3]] == ["≈ 3,000", "≈ 2,000"]
    assert evaluate(plant({"consequence_category": "E", "generic_frequency": 0.023})).headlines[1].text == "≈ 2 million"
    assert "falls by about 60%, to about €2,000 per year" in result.verdict
    assert "about €300 per year off the risk that is left. The extra €900 pays back in about 3 years" in (
        result.suggestions[0].text
    )


@pytest.mark.parametrize("name", ["Column", "tower", "精馏塔", "反应釜", "Air Cooler", "压缩机", "过滤器", "KO drum"])
def test_a_starter_type_is_known_by_its_usual_names(name):
    (section,) = evaluate(plant({"type": name})).tables["sections"].to_dict("records")
    sizes = {"small": 8e-6, "medium": 2e-5, "large": 2e-6, "rupture": 6e-7, "not_split": 0, "total": 3.06e-5}
    assert section == pytest.approx({"section": "V-0", **sizes})


def test_a_quantity_multiplies_the_generic_frequency_but_not_a_mechanism():
    mechanisms = rows("tag name probability", ("V-1", "Fatigue", 1e-3))
    result = evaluate(plant({"quantity": 8}, {"quantity": 8}, {"type": "管道", "quantity": 40}, mechanisms=mechanisms))
    expected = {"V-0": 8 * 3.06e-5, "V-1": 1e-3, "V-2": 40 * 3.06e-5}
    assert column(result, "equipment", "corrected_frequency", "tag") == pytest.approx(expected)
    assert "the quantity of V-2." in message(result, "starter_per_item")
    per_metre = rows("name generic_frequency", ("Pipe", 1e-6))
    assert "starter_per_item" not in codes(evaluate(plant({"type": "Pipe", "quantity": 40}, types=per_metre)))


def test_sections_add_up_rescaled_shares_and_keep_what_is_not_split():
    items = (
        {"section": "Feed", "generic_frequency": 1e-3, "equipment_factor": 2},
        {"section": "Feed", "generic_frequency": 4e-4, "type": "Hose"},
        {"generic_frequency": 1e-4, "type": "压力容器"},
    )
    holes = [{"type": "vessel", "up to 3 mm": 75, "total": 25}, {"type": "Flnage", "up to 3 mm": 1}]
    result = evaluate(plant(*items, holes=holes))
    assert result.tables["sections"].to_dict("records") == [
        pytest.approx(
            {"section": "Feed", "up to 3 mm": 15e-4, "total (yours)": 5e-4, "not_split": 4e-4, "total": 24e-4}
        ),
        pytest.approx({"section": "V-2", "up to 3 mm": 75e-6, "total (yours)": 25e-6, "not_split": 0, "total": 1e-4}),
    ]
    assert "“Flnage”" in message(result, "unused_holes")


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        (plant({"consequence_category": "F"}), "row V-0, column consequence_category: “F” is not one of the choices"),
        (plant({"inventory": -2}), "row V-0, column inventory: Found “-2”"),
        (plant({"quantity": 0}), "row V-0, column quantity: Found “0”"),
        (
            plant({"type": "储罐"}, {"type": "储罐"}),
            "row V-0, column type: “储罐” has no generic frequency, here and for V-1.",
        ),
        (
            plant({}, fluids=[*FLUIDS, {"fluid": "HOT OIL", "consequence": 1}]),
            "Rows 4 and 5 are both rules for “Hot oil”",
        ),
        (plant({}, fluids=[{"fluid": "Steam"}]), "row Steam / 0, column consequence_category: This is blank"),
        (plant({}, fluids=[{"fluid": "Steam", "consequence": 5, "consequence_category": "A"}]), "Keep one"),
        (plant({}, holes=[{"type": "Vessel", "a": 0, "b": None}]), "row Vessel, column type: Its hole sizes sum to 0"),
        (plant({}, holes=[{"type": "Vessel", "a": -1}]), "row Vessel, column a"),
        (plant({}, limits=rows("consequence_category frequency", ("D", 1), ("d", 2))), "Rows 1 and 2 are both"),
    ],
)
def test_bad_input_is_named_by_its_row(bad, words):
    assert words in refusal(bad)
