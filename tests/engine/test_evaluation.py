"""What holds for every method."""

import json
import math
import random
import re
from dataclasses import replace
from itertools import islice

import pytest

from engine import InputError, evaluate, load_case
from engine.files.result_json import result_json
from engine.files.samples import sample_names
from engine.methods import NAMES, get_method
from engine.model.labels import output_of

from ..cases import case, codes, column, evaluated, evaluated_anew, quick_sample, refusal, rows, shuffled

ODD_CELLS = [None, "", 0, -1, 1, 0.5, 2, 1e-300, 1e300, 1e9, "1/3", "abc", "U1", "S", True, "1,234", "名称", "1e-9"]


def test_every_sample_belongs_to_a_page():
    assert sorted(sample for name in NAMES for sample in get_method(name).samples) == sample_names()


@pytest.mark.parametrize("name", sample_names())
def test_every_result_has_labels_and_is_strict_json(name):
    sample = load_case(name)
    result, method = evaluated(sample, what_if=True), get_method(sample.method)
    own_names = {row.get("name") for table in method.tables for row in table.rows_in_force(sample)}
    assert set(json.loads(result_json(result))["values"]) <= set(method.value_labels)
    for table, frame in result.tables.items():
        assert set(frame.columns) <= set(output_of(method, table).columns) | own_names
    declared = {code for each in (sample, *sample.cases.values()) for code in get_method(each.method).notice_codes}
    assert codes(result) <= declared
    assert 1 < len(result.headlines) <= 4


@pytest.mark.parametrize("name", sample_names())
def test_row_order_changes_nothing(name):
    quick = quick_sample(name)
    for seed, original in enumerate([load_case(name), quick, quick]):
        expected = {
            key: pytest.approx(each, rel=1e-9) if isinstance(each, float) else each
            for key, each in evaluated(original).values.items()
        }
        assert evaluate(shuffled(original, seed)).values == expected


def mutated(original, draw, new_cell):
    """With one or two cells changed. `new_cell` gets the cells of the column, and gives the new one."""
    method, mutant = get_method(original.method), original
    for _ in range(draw.randint(1, 2)):
        table = method.table(draw.choice([*mutant.tables]))
        table_rows = mutant.rows(table.name)
        line = draw.randrange(len(table_rows))
        heading = draw.choice([*table_rows[line], *(each.name for each in table.columns)])
        mutant = mutant.with_cells(table.name, line + 1, {heading: new_cell([row.get(heading) for row in table_rows])})
    return mutant


def sound_result(mutant):
    """The result as parsed JSON, checked to hold no NaN, or None if the case is refused."""
    try:
        result = evaluated_anew(mutant)
    except InputError:
        return None
    texts = [result.verdict, *(each.text for each in result.headlines), *(each.message for each in result.notices)]
    assert not [text for text in texts if re.search(r"\bnan\b", text)]
    return json.loads(result_json(result), parse_constant=pytest.fail)


@pytest.mark.parametrize("name", sample_names())
def test_a_case_with_odd_cells_gives_a_result_or_our_own_error(name):
    quick, draw, outcomes = quick_sample(name), random.Random(name), []
    for _ in range(25):
        mutant = mutated(quick, draw, lambda cells: draw.choice(ODD_CELLS))
        if draw.random() < 0.3:
            setting = draw.choice(get_method(quick.method).settings)
            mutant = mutant.with_settings(**{setting.name: draw.choice(ODD_CELLS)})
        outcomes.append(sound_result(mutant))
    assert None in outcomes


@pytest.mark.parametrize("name", sample_names())
def test_a_case_with_plausible_slips_is_calculated(name):
    """Odd cells are mostly refused, so they seldom reach the calculation. These must reach it and change it."""
    quick, draw = quick_sample(name), random.Random(name)

    def slip(cells):
        cell = draw.choice(cells)
        return cell * draw.choice([0.001, 0.5, 1, 2, 1_000]) if type(cell) in (int, float) else cell

    unchanged = sound_result(quick)
    mutants = (mutated(quick, draw, slip) for _ in range(300))
    outcomes = (sound_result(mutant) for mutant in mutants if mutant != quick)
    changed = (outcome for outcome in outcomes if outcome not in (None, unchanged))
    assert len(list(islice(changed, 3))) == 3


def test_every_problem_is_listed_with_its_place_and_remedy():
    tank = (
        load_case("vinyl-chloride-tank")
        .with_cells("scores", 5, {"E3": 15})
        .with_cells("scores", 6, {"indicator": "U16"})
    )
    lines = refusal(tank.with_settings(whitenning="centred").with_table("scorse", [{"a": 1}])).splitlines()
    assert lines == [
        "setting whitenning: There is no such setting. Did you mean “whitening”?",
        "table scorse: There is no such table. Did you mean “scores”?",
        "table scores, row U1.5, column E3: Found “15”. Enter a number from 1 to 5.",
        "table scores, row U16, column indicator: “U16” is not in the table “Indicators”. Add a row for it there, or "
        "correct it. Did you mean “U1.6”?",
        "table scores, row U1.6: This indicator has no score. Enter at least one, or remove the indicator.",
    ]


def test_a_misspelled_column_is_never_ignored():
    equipment = rows("tag generic_frequency equipement_factor", ("V-1", 1e-4, 3))
    assert "Did you mean “equipment_factor”?" in refusal(case("register", equipment=equipment))


def test_total_work_is_bounded_across_attached_cases():
    heavy = {
        str(seed): load_case("lpg-tank").with_settings(simulation="monte_carlo", samples=10**9, seed=seed)
        for seed in range(5)
    }
    register = case("register", equipment=rows("tag generic_frequency", ("V-1", 1e-4)))
    assert "limit is 300 s" in refusal(replace(register, cases=heavy))


@pytest.mark.parametrize("name", NAMES)
def test_a_blank_template_has_no_unknown_entries(name):
    try:
        text = evaluate(get_method(name).blank()).verdict
    except InputError as error:
        text = str(error)
    assert "no such" not in text


@pytest.mark.parametrize(
    "odd", [-1, 1e9, 10**400, math.nan, math.inf, True, None, "2", "abc"], ids=lambda odd: str(odd)[:9]
)
def test_a_cell_of_a_long_table_is_read_as_in_a_short_one(odd):
    """A long column of plain numbers is checked by its ends alone."""

    def outcome(others):
        equipment = [
            {"tag": f"V-{at}", "generic_frequency": 1e-4, "grey_score": 2 + at % 2} for at in range(others + 2)
        ]
        equipment[1]["grey_score"] = odd
        try:
            return column(evaluate(case("register", equipment=equipment)), "equipment", "grey_coefficient", "tag")[
                "V-1"
            ]
        except InputError as error:
            return str(error)

    assert outcome(200) == outcome(1)
