from engine import load_case
from engine.files.importing.formats.source import Source
from engine.files.matching import matching_cases

from ...cases import case, rows


def walls(*tags):
    return case("thickness", readings=rows("tag cml date thickness", *((tag, "a", "2020-01-01", 10) for tag in tags)))


CASES = {
    "north": walls("N-1", "N-2"),
    "south": walls("S-1", "S-2"),
    "orders": case("failures", events=rows("tag date", ("S-1", "2020-01-01"))),
    "plant": case("register", equipment=rows("tag type", ("S-1", "Pump"), ("P-9", "Pump"))),
    "survey": load_case("vinyl-chloride-tank"),
}


def offered(text):
    matches = matching_cases(Source(text.encode()), CASES)
    return [(name, match.table.name, match.known, match.names) for name, match in matches.items()]


def test_readings_go_to_the_walls_that_know_their_tags_and_never_to_a_log():
    text = "Tag,CML,Date,Thickness\ns-1,a,2025-01-01,9\nS-1,b,2025-01-01,9\nS-3,a,2025-01-01,9\n"
    assert offered(text) == [("south", "readings", 2, 3), ("north", "readings", 0, 3)]


def test_a_header_that_nearly_fits_does_not_hide_the_case():
    text = "Plant item no.,TML,Survey date,UT reading (mm)\nS-1,a,2025-01-01,9\n"
    assert offered(text)[0] == ("south", "readings", 1, 1)


def test_work_orders_an_equipment_list_and_scores_each_find_their_case():
    assert offered("Order,Tag,Date,Order type\n1,S-1,2025-01-01,CM\n") == [("orders", "events", 1, 1)]
    assert offered("Tag,Type,Consequence\nP-9,Pump,1000\nP-10,Pump,5\n") == [("plant", "equipment", 1, 2)]
    assert [each[:2] for each in offered("Indicator,E11\nU1.1,3\nU1.2,4\nU1.3,2\n")] == [("survey", "scores")]


def test_a_file_of_something_else_fits_none():
    assert offered("Colour,Shape\nred,round\n") == offered("") == []
