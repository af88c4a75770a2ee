"""What changed between two results: for every method, and then the traps that would give false news."""

import csv
import io
import json
import zipfile
from dataclasses import replace
from functools import cache

import pytest

from engine import InputError, evaluate, load_case
from engine.files.case_file import write_case
from engine.files.csv_export import file_stem, result_files, result_zip, table_csv
from engine.files.links import self_contained_link
from engine.files.samples import sample_names
from engine.methods import NAMES, get_method
from engine.model.changes import NOTHING, changes_between, changes_of
from engine.model.comparison import against_baseline, changed_inputs
from engine.model.scenarios import keep_scenario
from engine.model.summary import Figure, Finding, MainTable, Summary, differing, rows_of, summarise

from ..cases import case, evaluated, fullest_sample, rows, shuffled
from .test_cli import run


def summary(each):
    return summarise(evaluated(each), get_method)


@cache
def of_sample(name):
    return summary(load_case(name))


def between(before, after):
    return changes_between(summary(before), summary(after))


def movers(changes):
    return [(each.name, each.before, each.after) for each in changes.moved]


def fates(changes, kind):
    return {item: each.fate for each in changes.findings if each.name == kind for item in each.items}


def site(*items, **settings):
    """Each item leaks once in 1,000 years, so its risk is a thousandth of its consequence."""
    equipment = [{"tag": tag, "generic_frequency": 1e-3, "consequence": cost} for tag, cost in items]
    return case("register", settings, equipment=equipment)


def walls(last, unit="mm", size=1, **settings):
    """Each location had 10 mm in 2015 and needs 6 mm. `last` gives its wall at the start of 2025."""
    days = {"2015-01-01": dict.fromkeys(last, 10), "2025-01-01": last}
    lines = [("L", cml, day, round(wall / size, 3)) for day, each in days.items() for cml, wall in each.items()]
    return case(
        "thickness",
        {"as_of": "2025-06-01", "unit": unit} | settings,
        readings=rows("tag cml date thickness", *lines),
        equipment=rows("tag required", ("L", round(6 / size, 3))),
    )


@pytest.mark.parametrize("name", sample_names())
def test_a_summary_comes_back_from_json_and_equals_itself(name):
    kept = Summary.from_document(json.loads(json.dumps(of_sample(name).to_document(), allow_nan=False)))
    assert kept == of_sample(name)
    assert changes_between(kept, of_sample(name)).sentences() == [NOTHING]
    assert differing(kept, of_sample(name)) == []


@pytest.mark.parametrize("name", sample_names())
def test_every_method_names_its_figures_and_its_main_table(name):
    said = of_sample(name)
    assert isinstance(said.main.value, int | float)
    assert said.table.rows
    assert [each.label for each in said.figures if each.name == each.label] == []


@pytest.mark.parametrize("method", NAMES)
def test_a_changed_sample_has_movers_and_the_way_back_mirrors_them(method):
    sample = fullest_sample(method)
    if method == "thickness":  # Its levers move no wall.
        variants = [sample.with_table("readings", sample.rows("readings")[:-1])]
    elif method == "register":  # Its levers move no item's risk.
        variants = [sample.with_cells("equipment", 1, {"equipment_factor": 7})]
    else:
        levers = get_method(method).levers(evaluated(sample).detail)
        variants = (lever.apply(sample, [*lever.stops.values()][end]) for lever in levers for end in (-1, 0))
    there = next(changes for variant in variants if (changes := between(sample, variant)).moved)
    back = changes_between(there.after, there.before)
    assert {(name, after, before) for name, before, after in movers(there)} == set(movers(back))
    assert any(there.moved[0].name in sentence for sentence in there.sentences())
    assert differing(there.before, there.after)


@pytest.mark.parametrize("method", ["register", "thickness", "failures", "allocation", "grey", "ahp"])
def test_sorting_the_input_moves_nothing(method):
    assert not between(fullest_sample(method), shuffled(fullest_sample(method), 3)).moved


def test_the_largest_change_is_first_and_a_new_risk_counts_whole():
    changes = between(site(("A", 1e5), ("B", 2e5), ("C", 5e4)), site(("A", 1.2e5), ("B", 2e5), ("D", 3e5)))
    assert movers(changes) == [("D", None, 300), ("C", 50, None), ("A", 100, 120)]
    assert "Risk of the plant: from 350 to 620 cost per year (worse)." in changes.sentences()


def test_an_item_that_loses_its_consequence_has_not_gone():
    changes = between(site(("A", 1e5), ("B", 2e5)), site(("A", 1e5), ("B", None)))
    assert movers(changes) == []
    assert "“Risk” can no longer be given for B." in changes.sentences()
    # The total fell only because B was left out of it.
    assert "better" not in {each.direction for each in changes.figures}


def test_another_currency_is_not_compared_and_a_multiple_is_converted():
    euros = site(("A", 1e5), currency="EUR")
    changes = between(euros, site(("A", 8e5), currency="CNY"))
    assert (movers(changes), [each.direction for each in changes.figures]) == ([], [None])
    assert "cannot be compared" in changes.remarks[0]
    thousands = between(euros, site(("A", 100), currency="kEUR"))
    assert (thousands.moved, thousands.figures) == ((), ())
    assert changes.before.main.value_as(thousands.after.main) == pytest.approx(0.1)
    assert changes.before.main.value_as(changes.after.main) is None
    assert not between(site(("A", 1e5)), euros)


def test_walls_typed_again_in_inches_move_only_where_they_thinned():
    changes = between(walls({"a": 9.3, "b": 8.1}), walls({"a": 9.3, "b": 7.1}, "in", 25.4))
    assert movers(changes) == [("L / b", pytest.approx(2.1 / 25.4), pytest.approx(1.1 / 25.4, abs=1e-3))]


def test_a_new_wall_follows_those_that_moved_and_the_calendar_moves_none():
    changes = between(walls({"a": 9, "b": 9}), walls({"a": 8.5, "b": 9, "c": 9.9}, as_of="2026-01-01"))
    assert movers(changes) == [("L / a", 3, 2.5), ("L / c", None, pytest.approx(3.9))]
    assert changes.sentences()[-1] == "As of: from 2025-06-01 to 2026-01-01."


def test_a_thin_wall_is_cleared_only_by_being_judged_again():
    after = walls({"mended": 9, "ignored": 5, "new": 5})
    after = after.with_cells("readings", 5, {"ignore": "Looks wrong"})
    changes = between(walls({"mended": 5, "ignored": 5, "deleted": 5, "new": 9}), after)
    expected = {"L / new": "new", "L / ignored": "unjudged", "L / deleted": "removed", "L / mended": "cleared"}
    assert fates(changes, "too_thin") == expected
    assert changes.sentences()[0] == "Newly too thin, overdue and expected to wear out too soon: L / new."
    assert "Too thin: from 3 to 1 (but an item is no longer counted)." in changes.sentences()


def test_a_register_tells_of_its_attached_walls():
    strengths = {"allowable": 138, "yield_strength": 240, "tensile_strength": 415}

    def holding(wall):
        inner = walls({"a": wall}).with_cells("equipment", 1, strengths)
        mechanisms = rows("tag name case", ("L", "Thinning", "Walls"))
        return replace(site(("L", 1e5)).with_table("mechanisms", mechanisms), cases={"Walls": inner})

    assert fates(between(holding(9), holding(5)), "too_thin") == {"L / a": "new"}
    assert fates(between(holding(5), site(("L", 1e5))), "too_thin") == {"L / a": "unjudged"}


def test_an_item_is_tolerable_again_only_under_a_limit():
    within, above = (site(("A", cost), tolerable_risk=150) for cost in (1e5, 2e5))
    assert fates(between(within, above), "intolerable") == {"A": "new"}
    assert fates(between(above, within), "intolerable") == {"A": "cleared"}
    assert fates(between(above, site(("A", 2e5))), "intolerable") == {"A": "unjudged"}


def test_an_item_that_moves_to_a_worse_finding_is_told_once():
    def said(now, soon):
        return replace(
            summary(site(("A", 1))), findings=(Finding("now", "bad", now), Finding("soon", "due", soon, now))
        )

    assert changes_between(said((), ("A",)), said(("A",), ())).sentences() == ["Newly bad: A."]


def test_a_rough_text_hides_no_change_and_noise_makes_no_mover():
    def said(risk):
        figure = Figure("risk", "Risk", risk, "about 20,000", better="lower")
        table = MainTable("risk", "Risk", {"A": risk, "B": risk / 100}, noise=100)
        return Summary("register", "", (figure,), figure, table)

    changes = changes_between(said(16_000), said(24_000))
    assert changes.sentences()[0] == "Risk: from 16,000 to 24,000 (worse)."
    assert movers(changes) == [("A", 16_000, 24_000)]


def test_a_target_that_is_cleared_away_is_not_met():
    tank = load_case("lpg-tank").with_settings(simulation="none")
    assert set(fates(between(tank, tank.with_settings(target_beta=None)), "below_target").values()) == {"unjudged"}
    assert set(fates(between(tank, tank.with_settings(target_beta=2)), "below_target").values()) == {"other_test"}


def test_a_change_within_the_sampling_error_is_neither_better_nor_worse():
    def said(value):
        return replace(of_sample("lpg-tank"), figures=(Figure("pf", "Pf", value, str(value), "", "lower", noise=0.01),))

    assert [changes_between(said(0.5), said(value)).figures[0].direction for value in (0.51, 0.52)] == [None, "worse"]


def test_a_reworded_indicator_or_label_is_no_change():
    survey = load_case("own-plant-survey")
    renamed = survey.with_table("indicators", [{**row, "name": f"{row['name']}!"} for row in survey.rows("indicators")])
    assert not between(survey, renamed)
    now = of_sample("own-plant-survey")
    reworded = replace(now, figures=tuple(replace(each, label=each.label.upper()) for each in now.figures))
    assert (bool(changes_between(now, reworded)), differing(now, reworded)) == (False, [])


def test_equal_names_are_kept_apart_whatever_their_order():
    assert rows_of("aab", [1, 2, None]) == rows_of("baa", [None, 2, 1]) == {"a": 2, "a (no. 2)": 1, "b": None}
    readings = rows("tag cml date thickness", ("A / B", "C", "2025-01-01", 9), ("A", "B / C", "2025-01-01", 8))
    twins = case("thickness", readings=readings, equipment=rows("tag required", ("A / B", 6), ("A", 6)))
    assert summary(twins).table.rows == {"“A / B” / C": 3, "A / B / C": 2}


def test_a_later_calculation_differs_only_beyond_rounding():
    published = summary(site(("A", 1e5), ("B", 2e5)))
    assert differing(published, summary(site(("A", 1e5 + 1e-3), ("B", 2e5)))) == []
    assert differing(published, summary(site(("A", 1.1e5), ("B", 2e5)))) == [
        "“Risk of the plant” was published as 300 cost per year, and is now 310 cost per year.",
        "“Risk” now differs for A.",
    ]
    thin = differing(summary(walls({"a": 9})), summary(walls({"a": 5})))
    assert thin[0] == "Too thin now, but not as published: L / a."


def test_a_document_may_have_more_keys_but_not_be_newer_or_damaged():
    document = of_sample("pvc-site").to_document()
    assert Summary.from_document(document | {"more": 1, "main": document["main"] | {"more": 1}}) == of_sample(
        "pvc-site"
    )
    for bad, words in ((document | {"format": 2}, "newer"), ({"format": 1}, "damaged"), ([], "damaged")):
        with pytest.raises(InputError, match=words):
            Summary.from_document(bad)


def test_scenarios_are_told_in_results_and_a_batch_of_rows_as_a_count():
    before, after = walls({"a": 9}), walls({"a": 5, "b": 9, "c": 9})
    assert changed_inputs(before, after, get_method)[1:] == ["Readings: 4 rows added."]
    edited = keep_scenario(before, "Last year").with_table("readings", after.rows("readings"))
    (compared,) = against_baseline(edited, evaluate(edited), evaluate, get_method).values()
    assert fates(compared.results, "too_thin") == {"L / a": "new"}


def test_since_reads_the_earlier_case_before_it_is_saved_over(tmp_path):
    (file := tmp_path / "walls.json").write_bytes(write_case(walls({"a": 9})))
    (survey := tmp_path / "survey.csv").write_text("Tag,CML,Date,Thickness (mm)\nL,a,2025-05-20,5.5\n")
    flags = "--add", f"readings={survey}", "--since", file, "--save", file, "--out", tmp_path
    assert "What changed:\n  Newly too thin" in run("run", file, *flags).stdout
    assert (tmp_path / "movers.csv").read_text("utf-8-sig").splitlines() == ["name,before,after", "L / a,3,-0.5"]
    assert "too_thin,L / a,new" in (tmp_path / "news.csv").read_text()
    assert json.loads(run("run", file, "--since", file, "--json").stdout)["tables"]["movers"] == []


def test_since_holds_a_link_to_its_day_and_warns_of_a_file_that_has_none(tmp_path):
    # The wall loses 0.35 mm a year and has 0.5 mm to spare, so it is due by September 2025.
    undated = walls({"a": 6.5}, as_of=None)
    (file := tmp_path / "walls.json").write_bytes(write_case(undated))
    link = self_contained_link(replace(undated, made_on="2025-01-01"), "https://example.test")
    assert "Newly overdue: L / a." in run("run", file, "--since", link).stdout
    assert "since_undated" in run("run", file, "--since", file, "--json").stdout


def test_since_refuses_another_method_and_a_case_with_no_result(tmp_path):
    (broken := tmp_path / "broken.json").write_bytes(write_case(site(("A", "much"))))
    for earlier, words in (("lpg-tank", "Its method is jc"), (broken, "“much” is not a number")):
        outcome = run("run", "pvc-site", "--since", earlier, "--save", tmp_path / "saved.json")
        assert (outcome.exit_code, "--since" in outcome.stderr, words in outcome.stderr) == (2, True, True)
    assert not (tmp_path / "saved.json").exists()


def test_a_csv_says_its_units_and_programs_keep_their_names():
    def header(data):
        return next(csv.reader(io.StringIO(data.decode("utf-8-sig"))))

    result = evaluated(walls({"a": 9}, "in", 25.4))
    assert {"Last wall (inch)", "Rate used (inch per year)"} <= set(header(table_csv(result, "locations")))
    assert "Risk (EUR per year)" in header(table_csv(evaluated(site(("A", 1e5), currency="EUR")), "equipment"))
    assert "thickness" in header(result_files(result)["locations.csv"])
    archive = zipfile.ZipFile(io.BytesIO(result_zip(result)))
    assert b"locations.csv,thickness,Last wall (inch)" in archive.read("columns.csv")
    assert archive.read("with-units/locations.csv") == table_csv(result, "locations")
    assert file_stem(replace(walls({"a": 9}), title="Unit 3"), moved=True) == "unit-3-with-sliders-moved"


def told_of_walls(before, after, *more_readings):
    """One wall loses 0.25 mm a year, and so reaches its required 6 mm in 2036. It is due in 2028."""
    readings = [("L", "a", "2012-01-01", 12), ("L", "a", "2020-01-01", 10)]

    def result(settings, lines):
        tables = {
            "readings": rows("tag cml date thickness", *lines),
            "locations": rows("tag cml required", ("L", "a", 6)),
        }
        return evaluate(case("thickness", settings, **tables))

    return " ".join(
        changes_of(result(before, readings), result(after, [*readings, *more_readings]), get_method).sentences()
    )


@pytest.mark.parametrize("date", [None, "2025-01-01"])
def test_moving_the_date_that_a_wall_must_reach_is_no_good_news(date):
    told = told_of_walls(
        {"as_of": "2021-01-01", "last_until": "2040-01-01"}, {"as_of": "2021-01-01", "last_until": date}
    )
    assert "now judged by another target, limit or date: L / a" in told
    assert "Must last until: from 2040-01-01" in told
    assert "No longer" not in told


def test_an_overdue_wall_that_is_found_too_thin_has_not_got_better():
    told = told_of_walls({"as_of": "2030-01-01"}, {"as_of": "2030-01-01"}, ("L", "a", "2030-01-01", 5.5))
    assert "Newly too thin" in told
    assert "No longer" not in told
    assert "better" not in told


def test_a_margin_with_no_probability_has_not_met_its_target():
    """R − S has a β of √2. Its root is undefined wherever it would fail, so JC finds no limit state."""
    variables = rows("name distribution mean std", ("R", "normal", 10, 1), ("S", "normal", 8, 1))
    settings = {"simulation": "none", "target_beta": 3}
    short, blind = (
        case("jc", settings, variables=variables, mechanisms=rows("name formula", ("m", formula)))
        for formula in ("R - S", "sqrt(R - S)")
    )
    assert [each.fate for each in between(short, blind).findings] == ["unjudged"]
