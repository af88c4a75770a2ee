"""Cases that use one another, by identity."""

import json
from dataclasses import replace
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

from engine import evaluate, load_case
from engine.files.entries import Join, read_all_cases, unpack
from engine.files.links import for_reading, self_contained_link
from engine.methods import NAMES, get_method
from engine.model import limits
from engine.model.attachments import detach, with_attached
from engine.model.scenarios import keep_scenario, open_scenario
from ui.state.browser_copy import BrowserCopy
from ui.state.join_doubts import case_as_sent, join_doubts
from ui.state.library import Library, Listed

FOLDER = Path(__file__).parents[1] / "format_1"
SITE = replace(load_case("pvc-site"), title="Ours")
SURVEY = next(name for name, case in SITE.cases.items() if case.method == "grey")


@pytest.fixture
def cases():
    return Library()


@pytest.fixture
def site(cases):
    return cases.open(SITE)


def score(space, value):
    space.edit(space.case.with_cells("scores", 1, {"E1": value}))


def held_score(holder):
    return holder.case.cases[SURVEY].rows("scores")[0]["E1"]


def records_of(cases):
    for space in cases.worth_saving():
        space.browser.send_again(frozenset())
    return {each.id: each.browser.record_to_send(each.case, each.joins_to_save()) for each in cases.worth_saving()}


def reopened(records):
    cases = Library()
    entries = {key: unpack(json.loads(json.dumps(record))) for key, record in records.items()}
    cases.receive({key: (entry, BrowserCopy.received(entry, "stamp", 0)) for key, entry in entries.items()})
    return cases


def test_no_method_can_hold_one_that_holds_it_or_nest_deeper_than_a_file_may():
    holds = {name: get_method(name).attaches for name in NAMES}
    depth = {}
    for name in TopologicalSorter(holds).static_order():
        depth[name] = max((depth[inner] + 1 for inner in holds[name]), default=0)
    assert max(depth.values()) <= limits.ATTACHED_DEPTH


def test_a_file_gives_its_cases_new_identities_each_time_and_a_sample_none(cases, site):
    again = cases.open(SITE)
    assert len(cases.worth_saving()) == 2 * (1 + len(SITE.cases))
    score(site.source(SURVEY), 4.5)
    assert (held_score(site), again.case) == (4.5, SITE)
    assert cases.open(load_case("pvc-site")).followed() == {}


def test_a_holder_follows_a_renamed_case_and_its_own_undo_takes_back_only_its_own_edit(site):
    survey = site.source(SURVEY)
    site.edit(site.case.with_settings(budget=5))
    survey.edit(keep_scenario(replace(survey.case, title="Renamed"), "Today"))
    score(survey, 4.5)
    site.undo()
    assert (held_score(site), site.case.settings) == (4.5, SITE.settings)
    assert (site.case.cases[SURVEY].title, site.case.cases[SURVEY].scenarios) == ("Renamed", {})
    assert site.case is site.case and site.is_as_opened


def test_an_edit_of_a_samples_attached_case_keeps_both(cases):
    sample = cases.on_page("register")
    survey = cases.source_for(sample, SURVEY)
    assert cases.worth_saving() == []
    score(survey, 4.5)
    assert cases.worth_saving() == [survey, sample]
    assert held_score(reopened(records_of(cases)).spaces[sample.id]) == 4.5


def test_a_holders_entry_needs_no_rewriting_to_stay_current(cases, site):
    earlier = records_of(cases)
    score(site.source(SURVEY), 4.5)
    assert not site.browser.is_due
    later = reopened(records_of(cases) | {site.id: earlier[site.id]})
    assert later.spaces[site.id].case == site.case
    assert [each.title for each in later.users_of(later.spaces[site.source(SURVEY).id])] == ["Ours"]


def test_showing_a_scenario_uses_the_case_as_it_was_and_leaves_the_source_alone(site):
    survey, before = site.source(SURVEY), held_score(site)
    site.edit(keep_scenario(site.case, "Then"))
    score(survey, 4.5)
    site.edit(keep_scenario(site.case, "Now"))
    site.edit(open_scenario(site.case, "Then"))
    assert (held_score(site), survey.case.rows("scores")[0]["E1"]) == (before, 4.5)
    assert SURVEY not in site.followed() and site.source(SURVEY) is survey

    site.edit(detach(site.method.slots, site.case, SURVEY))
    site.edit(open_scenario(site.case, "Now"))
    score(survey, 1.5)
    assert held_score(site) == 1.5


def test_a_deleted_source_leaves_the_copy_that_was_last_seen(cases, site):
    survey = site.source(SURVEY)
    score(survey, 4.5)
    assert held_score(site) == 4.5
    survey.browser.is_deleted = True
    site.edit(site.case.with_settings(budget=5))
    records = records_of(cases)
    del records[survey.id]
    assert held_score(reopened(records).spaces[site.id]) == 4.5


def test_a_join_that_would_make_a_circle_is_not_followed(site):
    survey = site.source(SURVEY)
    survey.edit(with_attached(survey.case, "Back", SITE), joins={"Back": Join(site.id)})
    assert survey.followed() == {} and site.case.cases[SURVEY].cases["Back"] == SITE


def test_an_entry_of_version_1_gives_its_attached_cases_identities_and_loses_nothing():
    whole = load_case(FOLDER / "register-with-scenarios.json")
    cases = reopened({"old": json.loads((FOLDER / "entry-with-scenarios.json").read_text("utf-8"))["records"]})
    assert cases.spaces["old"].case == whole and whole.scenarios
    assert cases.spaces["old"].followed().keys() == whole.cases.keys()
    records = records_of(cases)
    assert records["old"]["version"] == 2 and list(records)[-1] == "old"
    assert reopened(records).spaces["old"].case == whole


def test_idle_cases_leave_the_server_but_not_one_that_is_used_or_unsent(cases, site):
    survey = site.source(SURVEY)
    unsent = cases.open(replace(survey.case, title="Unsent"))
    for number in range(20):
        other = cases.open(replace(survey.case, title=f"Other {number}"))
        other.browser.record_to_send(other.case, {})
    assert {survey.id, unsent.id} <= cases.spaces.keys()
    assert len(cases.spaces) <= 8 + len(SITE.cases)


def test_a_download_of_all_cases_opens_joined_with_its_identities_and_then_with_new_ones(cases):
    entries = read_all_cases((FOLDER / "all-cases.json").read_bytes())
    first, second = cases.restore(entries), cases.restore(entries)
    assert first.case == second.case == load_case(FOLDER / "allocation-two-levels.json")
    assert first.id in entries and not {second.id, *second.joined_ids()} & entries.keys()


def doubts(space):
    return [doubt.text for doubt in join_doubts(space)]


def test_an_entry_of_version_1_asks_for_its_source_where_one_of_your_cases_could_be_it():
    cases = Library()
    cases.saved = {"mine": Listed("mine", "thickness", "Walls", 0, ())}
    entry = unpack(json.loads((FOLDER / "entry-with-scenarios.json").read_text("utf-8"))["records"])
    cases.receive({"old": (entry, BrowserCopy.received(entry, "stamp", 0))})
    for space in (cases.spaces["old"], reopened(records_of(cases)).spaces["old"]):
        assert space.case == load_case(FOLDER / "register-with-scenarios.json") and not space.followed()
        assert "may be out of date" in doubts(space)[0]


def test_a_break_or_a_what_if_two_levels_down_reaches_the_top_and_its_readers(cases):
    top = cases.open(load_case(FOLDER / "allocation-two-levels.json"))
    prediction = top.source("Feed")
    history = prediction.source("Log")
    prediction.edit(keep_scenario(prediction.case, "Today"))
    assert doubts(top) == [] and case_as_sent(top) is top.case

    prediction.edit(keep_scenario(prediction.case.with_cells("units", 1, {"count": 2}), "Spare"))
    assert doubts(top) == ["These figures use “Feed” in its scenario “Spare”, and not its baseline “Today”."]

    history.edit(history.case.with_settings(start="2022-01-01"))
    prediction.edit(open_scenario(prediction.case, "Today"))
    (doubt,) = doubts(top)
    assert "a copy of “Log” (in “Feed”), which differs" in doubt
    link = self_contained_link(case_as_sent(top), "https://example.com")
    assert evaluate(load_case(for_reading(link))).warnings[0].message == doubt
    assert load_case(link) == top.case


def test_a_name_that_a_scenario_uses_is_not_offered_to_another_case(cases, site):
    survey = site.source(SURVEY)
    site.edit(detach(site.method.slots, keep_scenario(site.case, "Today"), SURVEY))
    namesake = cases.open(replace(survey.case, title=SURVEY))
    assert (site.name_for(survey), site.name_for(namesake)) == (SURVEY, f"{SURVEY} (2)")


def test_reset_does_not_take_back_the_edits_of_a_deleted_source(site):
    score(site.source(SURVEY), 4.5)
    site.edit(site.case.with_settings(budget=5))
    site.source(SURVEY).browser.is_deleted = True
    site.reset()
    assert (held_score(site), site.case.settings) == (4.5, SITE.settings) and site.is_as_opened


def test_one_history_in_two_predictions_is_one_case_again_when_opened(cases):
    plant = load_case(FOLDER / "allocation-two-levels.json")
    ((name, prediction),) = plant.cases.items()
    opened = cases.open(replace(plant, cases={name: prediction, "Other": replace(prediction, title="Other")}))
    first, second = opened.followed().values()
    assert first is not second
    assert list(first.followed().values()) == list(second.followed().values()) != []


def test_a_later_revision_updates_a_case_and_those_that_it_uses_in_place(cases, site):
    survey = site.followed()[SURVEY]
    survey.edit(keep_scenario(survey.case, "Mine"))
    before = set(cases.spaces)
    changed = SITE.cases[SURVEY].with_cells("scores", 1, {"E1": 4.25})
    revision = replace(SITE, notes="Later", cases={**SITE.cases, SURVEY: changed, "New": replace(changed, title="New")})
    cases.update(site, revision, "it was taken over")
    assert site.case == revision
    assert (survey.case.rows("scores")[0]["E1"], list(survey.case.scenarios)) == (4.25, ["Mine"])
    assert set(cases.spaces) - before == {site.followed()["New"].id}
    score(survey, 2.5)
    assert held_score(site) == 2.5
