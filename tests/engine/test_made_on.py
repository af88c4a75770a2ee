"""A blank As of means today, but in what was sent or pinned it means the day on which that was done."""

import datetime
from dataclasses import replace

import pytest

from engine import InputError, evaluate
from engine.files.case_file import read_case, write_case
from engine.files.links import for_reading, read_link, self_contained_link
from engine.methods import get_method
from engine.model.attachments import attach
from engine.model.comparison import current_name
from engine.model.made_on import as_sent
from engine.model.scenarios import CURRENT, keep_scenario, open_scenario

from ..cases import case, column, rows
from ..oracles import TANK

TODAY = datetime.date.today().isoformat()
# It loses 0.1 mm a year and has decades left, so it is due at its cap of five years, at the start of 2020.
READINGS = rows("tag cml date thickness", ("L", "a", "2005-01-01", 11), ("L", "a", "2015-01-01", 10))
WALLS = case("thickness", readings=READINGS, equipment=rows("tag required", ("L", 2)))


def test_a_readers_link_keeps_its_day_and_a_link_to_edit_does_not():
    link = self_contained_link(replace(WALLS, made_on="2016-06-01"), "https://example.com")
    sent, edited = evaluate(read_link(for_reading(link))).values, evaluate(read_link(link)).values
    assert (sent["as_of"], sent["overdue"]) == ("2016-06-01", 0)
    assert (edited["as_of"], edited["overdue"]) == (TODAY, 1)


def test_the_day_is_recorded_only_where_it_matters():
    typed = WALLS.with_settings(as_of="2016-06-01")
    holder = replace(case("register"), cases={"walls": WALLS})
    assert [as_sent(each, get_method).made_on for each in (WALLS, holder, typed, TANK)] == [TODAY, TODAY, "", ""]
    assert evaluate(replace(typed, made_on="2024-01-01")).values["as_of"] == "2016-06-01"


def test_a_scenario_keeps_its_day_until_it_is_opened_to_edit():
    pinned = keep_scenario(WALLS, "Then")
    assert pinned.scenarios["Then"].made_on == TODAY
    assert current_name(pinned, get_method) == "Then"

    years_later = read_case(write_case(pinned).replace(TODAY.encode(), b"2016-06-01"))
    result = evaluate(years_later)
    assert column(result, "scenarios", "Overdue", "scenario") == {"Then": 0, CURRENT: 1}
    assert result.tables["changes"].to_numpy().tolist() == [[CURRENT, "As of", "2016-06-01", "today"]]
    assert evaluate(open_scenario(years_later, "Then")).values["as_of"] == TODAY


def test_a_day_that_is_no_date_is_refused():
    with pytest.raises(InputError, match="made_on"):
        read_case(write_case(replace(WALLS, made_on="Tuesday")))


def test_a_register_that_is_sent_keeps_the_date_of_its_walls_or_else_its_own_day():
    plant = case("register", equipment=rows("tag type", ("L", "Pipe")))
    slots = get_method("register").slots
    dated, undated = (attach(slots, plant, "w", WALLS.with_settings(as_of=day), ["L"]) for day in ("2016-06-01", None))
    unused = replace(plant, cases=dated.cases)
    sent = (evaluate(replace(each, made_on="2018-01-01")).values["as_of"] for each in (dated, undated, plant, unused))
    assert list(sent) == ["2016-06-01", "2018-01-01", "2018-01-01", "2018-01-01"]
    assert [as_sent(each, get_method).made_on for each in (dated, undated, plant)] == ["", TODAY, TODAY]


def test_a_register_with_no_dates_still_equals_its_scenario_on_a_later_day():
    plant = case("register", equipment=rows("tag type", ("L", "Pipe")))
    for each, name in ((plant, "Then"), (plant.with_settings(turnaround="2099-01-01"), CURRENT)):
        assert current_name(replace(each, scenarios={"Then": replace(each, made_on="2018-01-01")}), get_method) == name
