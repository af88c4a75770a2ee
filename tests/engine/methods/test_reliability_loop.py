"""From a failure history into a prediction, and from there into an allocation."""

from dataclasses import replace

import pytest

from engine import InputError, evaluate, load_case
from engine.files.links import self_contained_link
from engine.methods import get_method
from engine.methods.failures import sending
from engine.model.attachments import attach, detach

from ...cases import case, codes, column, refusal, rows
from .test_failures import evenly, log, warnings

FLEET = evaluate(load_case("pump-fleet"))
SLOTS = get_method("allocation").slots


def group(name, result=FLEET):
    return sending.group_record(result.detail, "Fleet", name)


def tag(name, result=FLEET):
    return sending.tag_record(result.detail, "Fleet", name)


def linked(prediction):
    return evaluate(load_case(self_contained_link(prediction, "http://localhost")))


def allocation(prediction, **settings):
    subsystems = rows("name predicted", ("Pumps", 0.5), ("Power", 0.99))
    holder = case(
        "allocation", {"target": 0.8, "scheme": "equal", "mission_hours": 72, **settings}, subsystems=subsystems
    )
    return attach(SLOTS, holder, "pumps", prediction, ["Pumps"])


def test_a_group_s_record_arrives_with_its_source():
    result = linked(sending.new_prediction(group("All", evaluate(log(("A", 500, "failure", 100))))))
    assert result.values["reliability"] == pytest.approx((47_900 / (47_900 + 720)) ** 1.5)
    assert not result.warnings
    assert any("“Fleet”, group All, 2020-01-01 to 2022-09-27" in notice.message for notice in result.notices)


@pytest.mark.parametrize("name", ["failures", "hours", "prior_failures", "prior_hours"])
def test_an_edited_row_no_longer_claims_its_source_but_keeps_its_warnings(name):
    sent = sending.new_prediction(tag("P-104"))
    figure = sent.rows("units")[0][name]
    edited = sent.with_cells("units", 1, {name: figure + 1})
    result = linked(edited)
    assert "source_edited" in codes(result)
    assert not any("Fleet" in notice.message for notice in result.notices)
    assert warnings(result) == {"counted_twice"}
    retyped = edited.with_cells("units", 1, {name: str(figure), "name": "Feed pump", "count": 2})
    own_source = edited.with_cells("units", 1, {"source": "the vendor's list"})
    for prediction in (retyped, own_source):
        assert {"source", "source_edited"} & set(codes(linked(prediction))) == {"source"}


@pytest.mark.parametrize(("hours", "code"), [(47_900, "source"), (50_000, "source_edited")])
def test_a_saved_row_is_compared_with_the_figures_in_its_source(hours, code):
    units = [{"name": "P", "failures": 1, "hours": hours, "source": "a log; as sent: failures 1, hours 47900"}]
    assert code in codes(evaluate(case("prediction", {"mission_hours": 8}, units=units)))


def test_wear_out_and_a_trend_travel_through_a_link_into_an_allocation():
    worsening = evaluate(log(*(("A", at) for at in (500, 800, 900, 950, 960, 990))))
    prediction = sending.with_new_row(sending.new_prediction(group("Slurry pumps")), tag("A", worsening))
    assert warnings(linked(prediction)) == {"wear_out", "trend"}
    assert warnings(linked(allocation(prediction))) == {"wear_out", "trend"}


def test_a_tag_with_its_fleet_s_prior_says_that_it_is_counted_twice():
    result = linked(sending.new_prediction(tag("P-104")))
    fleet, own = FLEET.tables["groups"].set_index("name").loc["Process pumps"], FLEET.tables["assets"].iloc[0]
    rate = (fleet["prior_failures"] + own["failures"]) / (fleet["prior_hours"] + own["hours"])
    assert result.tables["units"]["failure_rate"][0] == pytest.approx(rate)
    assert warnings(result) == {"counted_twice"}


def test_a_tag_among_alike_ones_gets_the_group_s_rate_and_is_counted_once():
    history = evaluate(log(*evenly("A", 2), *evenly("B", 1), *evenly("C", 1), tags="ABCDE"))
    prediction = sending.new_prediction(tag("A", history))
    assert evaluate(prediction).tables["units"]["failure_rate"][0] == pytest.approx(4.5 / 120_000)
    assert "counted_twice" not in codes(evaluate(prediction))
    assert "counted_twice" in warnings(evaluate(sending.with_new_row(prediction, group("All", history))))


def test_a_tag_of_a_small_group_goes_alone_and_one_that_never_ran_not_at_all():
    history = evaluate(log(*evenly("A", 3)).with_cells("assets", 2, {"installed": "2030-01-01"}))
    assert "prior_hours" not in tag("A", history).cells
    with pytest.raises(InputError, match="no running hours"):
        tag("B", history)


def test_two_lone_tags_share_no_failure_but_each_does_with_its_group():
    history = evaluate(log(*evenly("A", 3)))
    both = sending.with_new_row(sending.new_prediction(tag("A", history)), tag("B", history))
    assert not evaluate(both).warnings
    for again in (tag("A", history), group("All", history)):
        assert warnings(evaluate(sending.with_new_row(both, again))) == {"counted_twice"}


def test_sending_overwrites_only_the_figures_of_a_row_that_was_chosen():
    own = {"name": "Slurry pumps", "count": 3, "required": 2, "hours": 9, "hours_high": 10, "worsens": "yes"}
    prediction, sent = case("prediction", {"mission_hours": 8}, units=[own]), group("Slurry pumps")
    kept, added = sending.with_new_row(prediction, sent).rows("units")
    assert (kept, added["name"]) == (own, "Slurry pumps (2)")
    (updated,) = sending.with_row_updated(prediction, sent, "Slurry pumps").rows("units")
    assert updated == {"name": "Slurry pumps", "count": 3, "required": 2, **sent.cells}


PRIOR = case("prediction", {"mission_hours": 8}, units=rows("name prior_failures prior_reliability", ("P", 1, 0.98)))


def test_a_prediction_is_taken_over_the_allocation_s_mission_and_its_prior_over_its_own():
    result = evaluate(allocation(PRIOR))
    assert column(result, "allocation", "predicted") == pytest.approx({"Pumps": 392 / (392 + 72), "Power": 0.99})
    assert column(result, "allocation", "predicted_lower")["Pumps"] == pytest.approx(0.05 ** (72 / 392))
    assert warnings(result) == {"falls_short"}


def test_a_prediction_that_meets_its_share_only_on_average_is_named():
    assert "in doubt for Pumps" in evaluate(allocation(PRIOR, mission_hours=24)).verdict


def test_under_agree_a_subsystem_s_other_hours_are_a_warning():
    holder = allocation(PRIOR, scheme="agree")
    holder = holder.with_table(
        "subsystems", ({**row, "modules": 1, "importance": 1, "hours": 9} for row in holder.rows("subsystems"))
    )
    assert "hours_differ" in warnings(evaluate(holder))


def test_an_attached_prediction_s_faults_are_placed_and_it_can_be_detached():
    assert "setting mission_hours" in refusal(allocation(PRIOR, mission_hours=None))
    assert "attached case “pumps”, table units" in refusal(allocation(PRIOR.with_cells("units", 1, {"count": 0})))
    assert "Keep one of the two" in refusal(allocation(PRIOR).with_cells("subsystems", 1, {"predicted": 0.9}))
    assert "No prediction case named" in refusal(replace(allocation(PRIOR), cases={}))
    assert evaluate(detach(SLOTS, allocation(PRIOR), "pumps")).values["predicted_reliability"] is None
