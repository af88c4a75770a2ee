"""Levers, and the suggestions that are shown beside them."""

import math
from itertools import islice

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import evaluate, load_case
from engine.files.samples import sample_names
from engine.methods import get_method
from engine.model.comparison import changes
from engine.model.levers import NO_DATE, date_lever, even_stops, wide_stops
from engine.model.schema import Column

from ..cases import case, column, evaluated, evaluated_anew, quick_sample, rows


def levers_of(each, most=4):
    return list(islice(get_method(each.method).levers(evaluated(each).detail), most))


@pytest.mark.parametrize("name", sample_names())
def test_every_sample_has_levers_whose_ends_are_valid_and_change_the_result(name):
    sample = quick_sample(name)
    levers, now = levers_of(sample), evaluated(sample)
    assert len({lever.label for lever in levers}) == len(levers) >= 2
    for lever in levers:
        values = list(lever.stops.values())
        given = [value for value in values if value is not None]  # A blank setting is a stop of its own.
        assert given == sorted(given)
        assert lever.at in lever.stops
        ends = [evaluated_anew(lever.apply(sample, end)) for end in (values[0], values[-1])]
        assert any(not end.tables[key].equals(table) for end in ends for key, table in now.tables.items())


@pytest.mark.parametrize("name", ["corroding-wall", "compressor-train", "own-plant-survey", "inspection-options"])
def test_a_lever_shows_the_value_that_it_wrote(name):
    sample = quick_sample(name)
    for lever in levers_of(sample):
        stop = next(stop for stop in list(lever.stops)[len(lever.stops) // 2 :] if stop != lever.at)
        moved = lever.apply(sample, lever.stops[stop])
        assert any(changes(sample, moved, get_method))
        assert {each.label: each.at for each in levers_of(moved, 100)}[lever.label] == stop


def test_the_first_judgement_is_the_one_that_moves_the_leader_most():
    sample = load_case("inspection-options")
    drivers = evaluate(sample, what_if=True).tables["drivers"]
    assert levers_of(sample)[0].label in drivers["input"].head(2).tolist()


def test_the_mission_lever_leaves_a_prior_with_its_own_period():
    units = rows("name prior_reliability prior_failures", ("Pump", 0.9, 1))
    plant = case("prediction", {"mission_hours": 10}, units=units)
    # The prior is worth 90 hours, so the reliability is 90 / (90 + t).
    assert evaluate(levers_of(plant)[0].apply(plant, 30)).values["reliability"] == pytest.approx(0.75)


def test_the_log_can_never_be_made_to_start_earlier():
    sample = load_case("pump-fleet")
    assert min(levers_of(sample)[0].stops) == sample.settings["start"]


STOP = (Column("stop", "Stop", "date"),)


def test_a_date_moves_by_quarters_between_its_bounds():
    moved = date_lever(STOP, "stop", "2027-08-31", after="2027-02-28", before="2028-11-30")
    assert list(moved.stops) == ["2027-05-31", "2027-08-31", "2027-11-30", "2028-02-29", "2028-05-31", "2028-08-31"]
    assert moved.at == "2027-08-31"
    assert moved.apply(case("register"), moved.stops["2028-08-31"]).settings == {"stop": "2028-08-31"}


def test_a_blank_date_is_the_first_stop():
    blank = date_lever(STOP, "stop", None, after="2026-11-15")
    assert list(blank.stops.items())[:2] == [(NO_DATE, None), ("2027-01-01", "2027-01-01")]
    assert blank.at == NO_DATE


@given(st.floats(-1e6, 1e6), st.floats(1e-3, 1e6))
def test_even_stops_are_many_and_within_their_range(low, span):
    stops = even_stops(low, low + span)
    assert 15 <= len(set(stops)) == len(stops) <= 41
    assert low - 1e-6 * span <= stops[0] < stops[-1] <= low + span * (1 + 1e-6)


@given(st.floats(1e-20, 1e20))
def test_wide_stops_span_nearly_a_factor_of_ten_each_way(middle):
    stops = wide_stops(middle)
    assert 7 < stops[-1] / middle < 10.001
    assert 7 < middle / stops[0] < 10.001


def test_an_allocation_suggests_the_prediction_that_saves_its_target():
    subsystems = rows("name predicted", ("A", 0.99), ("B", 0.85))
    missed = evaluate(case("allocation", {"target": 0.9, "scheme": "equal"}, subsystems=subsystems), what_if=True)
    improved, lowered = (each.apply() for each in missed.suggestions)
    assert improved.rows("subsystems")[1]["predicted"] == math.ceil(0.9 / 0.99 * 1e4) / 1e4
    assert lowered.settings["target"] == pytest.approx(0.99 * 0.85, abs=1.01e-4)
    assert all("meets the target" in evaluate(each).verdict for each in (improved, lowered))


def test_weights_alone_suggest_where_another_indicator_comes_first():
    weighted = case("ahp", indicators=rows("id weight", ("A", 0.6), ("B", 0.3), ("C", 0.1)))
    (suggestion,) = evaluate(weighted, what_if=True).suggestions
    # A equals B where w = 0.75 (1 − w).
    assert column(evaluate(suggestion.apply()), "weights", "global")["A"] == pytest.approx(0.428)
