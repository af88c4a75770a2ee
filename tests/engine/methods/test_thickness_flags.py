"""What needs a person, what settles it, and what the verdict leads with."""

import pytest

from engine import InputError, evaluate, load_case
from engine.methods.thickness import remedies
from engine.methods.thickness.explanation import findings_at, why

from ...cases import codes, refusal
from .walls import day, flagged, line, of

STEADY = {f"s{at}": [10 + at / 10, 9.6 + at / 10, 9.2 + at / 10, 8.8 + at / 10] for at in range(10)}


@pytest.mark.parametrize(
    ("walls", "cells", "expected"),
    [
        ([10, 9.6, 9.2, 8.8], {}, ""),
        ([10, 10, 10, 11], {}, "error_too_small"),
        ([10, 10, 10, 11.1], {}, "growth"),
        ([100, 9.6, 9.2, 8.8], {}, "wild_reading"),
        ([92, 88], {}, "wild_reading"),
        ([92, 91.6], {"nominal": 95}, ""),
        ([10, 9.6, 9.2, 0.88], {}, "below_required, wild_reading"),
        ([10, 9.6, 9.2, 8.2], {}, "rate_change"),
        ([15, 13, 11, 9], {}, "fast"),
        ([10, 9.6, 9.2, 8.8], {"rate": 0.05}, "rate_overridden"),
        ([10, 9.6, 9.2, 8.8], {"localized": "yes"}, "localized"),
    ],
)
def test_each_flag_is_raised_where_it_belongs_and_put_in_words(walls, cells, expected):
    result = evaluate(line({**STEADY, "odd": walls}, locations={"odd": cells}))
    assert of(result, "flags") == {**dict.fromkeys(STEADY, ""), "odd": expected}
    assert {each.code for each in result.notices if "L / odd" in each.message} == set(expected.split(", ")) - {""}
    words = [" ".join(why(result.detail, 0)), *findings_at(result.detail, 0)]
    assert len(words) == 1 + len(expected.split())
    assert not {"nan", "–"} & set(" ".join(words).split())


@pytest.mark.parametrize("shift", [0.4, -0.4])
def test_a_survey_that_moves_a_whole_circuit(shift):
    moved = {cml: [*walls[:3], walls[3] + shift] for cml, walls in STEADY.items()}
    assert flagged(evaluate(line(moved)), "survey_shift") == set(STEADY)
    assert "survey_shift" not in codes(evaluate(line(dict(list(moved.items())[:9]))))


def test_noise_in_a_circuit_that_hardly_corrodes_is_not_fast():
    assert "fast" not in codes(evaluate(line({"a": [9, 9], "b": [9, 9], "c": [9, 8.7]})))


def test_a_wild_reading_leaves_the_plan_of_the_rest_alone():
    others = {**STEADY, "single": [9]}
    alone, beside = evaluate(line(others)), evaluate(line({**others, "wild": [100, 9.6, 9.2, 8.8]}))
    assert of(alone, "due").items() < of(beside, "due").items()


@pytest.mark.parametrize("walls", [[10, 96, 9.2, 8.8], [10, 9.6, 4, 8.8], [10, 9.6, 12, 8.8]])
def test_ignoring_the_suspect_reading_settles_the_flag(walls):
    case = line({**STEADY, "odd": walls})
    suspect = remedies.suspect_line(evaluate(case).detail, 0)
    result = evaluate(remedies.with_reading_ignored(case, suspect, "Wrong point"))
    assert (of(result, "flags")["odd"], of(result, "rate")["odd"]) == ("", pytest.approx(0.1))
    with pytest.raises(InputError, match="Give a reason"):
        remedies.with_reading_ignored(case, suspect, " ")


@pytest.mark.parametrize("cells", [{}, {"odd": {"required": 5}}])
def test_a_restart_settles_a_replacement(cells):
    case = line({"odd": [8, 7, 12, 11]}, locations=cells)
    restarted = remedies.with_restart(case, "L", "odd", remedies.suggested_restart(evaluate(case).detail, 0))
    assert restarted.rows("locations") == [{"tag": "L", "cml": "odd", **cells.get("odd", {}), "restart": day(8)}]
    assert of(evaluate(restarted), "long_term")["odd"] == pytest.approx(0.25)


@pytest.mark.parametrize(
    ("case", "words"),
    [
        (
            line({"a": [8, 5.9], "b": [7, 6.9]}, 23),
            "L / a is below its required wall (5.9 against 6 mm), and 1 other is",
        ),
        (line({"a": [8, 6]}), "L / a is at its required wall"),
        (line({"a": [8, 5.99999]}), "(5.99999 against 6 mm)"),
        (line({"a": [9, 0.9]}), "a doubtful reading"),
        (line({"a": [12, 10]}, 17), f"L / a has been overdue for inspection since {day(16)}."),
        (line({"a": [12, 10]}, 21), "it has reached the required wall by now"),
        (line({"a": [90, 9]}, 13), "(by a doubtful reading); at the present rate it has reached the required wall"),
        (line({"a": [90, 9], "b": [8, 7]}, 15), "1 of them has reached the required wall by now (by a doubtful"),
        (line({"a": [6.3, 6.3]}, 13), f"since {day(12)} (by the model alone)."),
        (line({"a": [6.3, 6.3], "b": [7, 6.2]}, 13), "2 locations are overdue for inspection (1 by the model alone)"),
        (line({"a": [9, 8.8, 5]}, 11), "but a later reading at L / a is too thin"),
        (line({"a": [30]}), "L / a is due now, with too few readings"),
        (line({"a": [9, 8]}, 0), "L / a is due now, with too few readings"),
        (line({"a": [12, 10]}), f"no location is too thin or overdue, and L / a is due next, on {day(16)}."),
        (line({"a": [7, 12]}), "but the readings at L / a are in doubt"),
        (line({"a": [12, 10]}, unit="inch"), "check the unit first"),
        (line({"a": [0.5, 0.4]}, equipment={"required": 0.2}), "check the unit first"),
    ],
)
def test_the_verdict_leads_with_the_worst_news(case, words):
    assert words in evaluate(case, what_if=True).verdict


def test_the_unit_sample_has_what_its_notes_say():
    table = evaluate(load_case("monomer-unit-walls")).tables["locations"]
    flags = table.set_index(["tag", "cml"])["flags"]
    assert flags[flags != ""].to_dict() == {
        ("L-301", "07"): "below_required, fast",
        ("C-301", "21"): "wild_reading",
        ("L-303", "15"): "growth",
        ("L-305", "02"): "localized",
    }


def test_steady_corrosion_through_most_of_a_wall_is_not_doubted():
    """The last 0.5 mm go at 3.6 mm in 5 years, which takes 253 days."""
    case = line({"a": {0: 12.7, 5: 9.1, 10: 5.6, 15: 2.0}}, 16, {"required": 1.5})
    result = evaluate(case, what_if=True)
    assert (of(result, "flags")["a"], result.values["will_not_last"]) == ("", 1)
    assert result.tables["short_lived"]["worn_out"].tolist() == [day(15 + 253 / 365.25)]
    assert "it has reached the required wall by now" in result.verdict
    assert "doubt" not in result.verdict


def test_a_doubtful_location_counts_as_the_code_rule_says_and_is_named_as_doubtful():
    result = evaluate(line({"a": {0: 12.7, 15: 2.0}}, 16, {"required": 1.5}), what_if=True)
    assert flagged(result, "wild_reading") == {"a"}
    assert (result.values["overdue"], result.values["will_not_last"]) == (1, 1)
    assert result.tables["short_lived"]["outlook"].tolist() == ["Will not last"]
    assert "The readings at L / a are in doubt" in result.warnings[-1].message
    assert any("1 location would not last" in each.text for each in result.suggestions)


def test_what_if_does_not_clear_a_wall_that_a_withheld_rate_or_a_later_reading_condemns():
    walls = {**STEADY, "wild": [90, 9], "single": [20], "later": {4: 20, 8: 19.6, 12: 19.2, 13: 5}}
    result = evaluate(line(walls), what_if=True)
    outlook = result.tables["short_lived"].set_index("cml")["outlook"].to_dict()
    assert outlook == {"wild": "Will not last", "single": "May not last", "later": "May not last"}
    assert "which is not lent" in result.tables["findings"].set_index("cml")["finding"]["single"]


NO_REASONS = [
    "N/A",
    "#N/A",
    "n.a.",
    "None",
    "no",
    "No.",
    "-",
    "—",
    "－",
    "/",
    0,
    0.0,
    "0,00",
    "FALSE",
    False,
    "无",
    "OK",
    "k.A.",
    "Not available",
]


@pytest.mark.parametrize(
    ("cell", "too_thin"), [*((cell, 1) for cell in NO_REASONS), ("No access", 0), ("✓", 0), (1, 0)]
)
def test_only_a_reason_leaves_a_reading_out(cell, too_thin):
    case = line({"a": [10, 9.5, 5.5]}).with_cells("readings", 1, {"ignore": cell})
    assert evaluate(case).values["below_required"] == too_thin


@pytest.mark.parametrize(("cell", "is_warned"), [("Approved", True), ("verified", True), ("OK", False), ("tbd", False)])
def test_a_word_that_may_have_been_meant_as_a_reason_does_not_count_in_silence(cell, is_warned):
    result = evaluate(line({"a": [10, 9.5, 9.4]}).with_cells("readings", 1, {"ignore": cell}))
    assert ("unclear_reason" in [notice.code for notice in result.warnings]) == is_warned


def test_a_text_that_was_taken_as_a_reason_is_shown():
    result = evaluate(line({"a": [10, 9.5, 6.2]}).with_cells("readings", 1, {"ignore": "tbd"}))
    assert any(notice.message.startswith("Ignored with the reason “tbd”: 1 reading") for notice in result.notices)


def test_where_a_reason_is_needed_a_filler_is_refused():
    case = line({"a": [10, 0]})
    assert "“N/A” is no reason" in refusal(case.with_cells("readings", 1, {"ignore": "N/A"}))
    with pytest.raises(InputError, match="“none” is no reason"):
        remedies.with_reading_ignored(case, 1, "none")


@pytest.mark.parametrize(("year", "is_warned"), [(11, False), (12, True), (13, True)])
def test_an_ignored_thin_reading_is_a_warning_unless_a_later_one_counts(year, is_warned):
    case = line({"a": [12, 11.9, 11.8]}, 13)
    thin = {"tag": "L", "cml": "a", "date": day(year), "thickness": 6, "ignore": "Poor contact"}
    result = evaluate(case.with_table("readings", [*case.rows("readings"), thin]), what_if=True)
    assert [each.code for each in result.warnings] == (["ignored_thin", "will_not_last"] if is_warned else [])
    assert ("but an ignored reading at L / a is too thin" in result.verdict) == is_warned
    assert result.values["below_required"] == 0


@pytest.mark.parametrize(
    ("year", "words"),
    [
        (14, "does not apply yet and no reading is left out"),
        (8, "leaves out 1 earlier reading"),
        (2, "none is left out"),
    ],
)
def test_a_restart_says_what_it_leaves_out(year, words):
    assert words in remedies.restart_outcome(evaluate(line({"a": [7, 12, 11]})).detail, 0, day(year))
