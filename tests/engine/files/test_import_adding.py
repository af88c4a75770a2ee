"""Adding a file to a table that has rows."""

import json
import random

import pytest
from click.testing import CliRunner

from engine import Case, InputError, load_case
from engine.cli import commands
from engine.files.case_file import write_case
from engine.files.importing.formats.source import Source
from engine.files.importing.options import ImportOptions
from engine.files.importing.remembered import recalled
from engine.files.importing.target import Target
from engine.files.own_data import is_about_sample, is_sample_data
from engine.methods import get_method

from ...cases import rows
from .importing import as_csv, read

HEAD = "Tag,CML,Date,Thickness\n"
HISTORY = rows(
    "tag cml date thickness ignore", ("V", "1", "2016-05-01", 12.0, None), ("V", "1", "2020-05-01", 3.2, "probe fault")
)
WALLS = Case(
    "thickness",
    settings={"as_of": "2021-01-01"},
    tables={"readings": HISTORY, "equipment": [{"tag": "V", "required": 6}]},
)


def add(text, case=WALLS, table="readings", mode="add", **said):
    return read(text, case, table, mode=mode, **said)


def test_new_rows_join_the_history_and_known_ones_change_nothing():
    done = add(f"{HEAD}V,1,1-May-20,3.20\nV,1,1-May-24,10\n")
    assert done.case.rows("readings") == [*HISTORY, {"tag": "V", "cml": "1", "date": "2024-05-01", "thickness": 10}]
    assert (str(done.changes), done.warned) == ("1 added, 0 changed, 2 kept", "")


@pytest.mark.parametrize(("inches", "is_same"), [("0.126", True), ("0.127", False), ("0.1", False)])
def test_a_figure_agrees_within_the_rounding_of_its_conversion(inches, is_same):
    done = add(f"Tag,CML,Date,Thickness (in)\nV,1,2020-05-01,{inches}\n", decimal=".")
    assert (done.case.rows("readings") == HISTORY) == is_same
    assert ("ignore" in done.case.rows("readings")[1]) == is_same
    assert ("clears “Ignore”" in done.warned and "“V / 1 / 2020-05-01” from 3.2 to" in done.warned) != is_same


def test_an_error_cell_replaces_no_figure_and_a_name_may_have_gained_a_decimal():
    with pytest.raises(InputError, match="It would replace “12”"):
        add(f"{HEAD}V,1,2016-05-01,#DIV/0!\n")
    assert add(f"{HEAD}V,1.0,2016-05-01,12\n").case.rows("readings") == HISTORY


def test_a_point_that_was_not_read_erases_nothing():
    assert add(f"{HEAD}V,1,2016-05-01,\nV,1,2020-05-01,n/a\n").case.rows("readings") == HISTORY


@pytest.mark.parametrize("mode", ["update", "replace"])
def test_removing_and_replacing_say_what_they_lose(mode):
    done = add(f"{HEAD}V,1,2016-05-01,12\n", mode=mode)
    assert len(done.case.rows("readings")) == 1
    assert done.changes.loss() == (
        "This loses 1 row that the file lacks (“V / 1 / 2020-05-01”) and 1 cell under “Ignore”."
    )
    kept = add(f"{HEAD}V,1,2020-05-01,3.2\n", mode=mode)
    assert ("“Ignore”" in kept.changes.loss()) == (mode == "replace") != ("ignore" in kept.case.rows("readings")[0])


def orders(*lines, header="tag date cost"):
    return Case("failures", tables={"events": rows(header, *lines)})


@pytest.mark.parametrize(
    ("costs", "after", "warning"),
    [
        ((50, 100), [100, 50], ""),
        ((100, 60), [100, 60], "from 50 to 60"),
        ((60,), [100, 50, 60], "counts twice"),
        ((100, 50, 50), [100, 50, 50], ""),
    ],
)
def test_rows_that_share_a_key(costs, after, warning):
    text = "Tag,Date,Cost\n" + "".join(f"P,2023-03-01,{cost}\n" for cost in costs)
    done = add(text, orders(("P", "2023-03-01", 100), ("P", "2023-03-01", 50)), "events")
    assert [row["cost"] for row in done.case.rows("events")] == after
    assert warning in done.warned
    assert bool(done.warned) == bool(warning)


def test_two_orders_of_one_day_that_both_gain_a_downtime_stay_two():
    text = "Tag,Date,Cost,Downtime\nP,2023-03-01,50,4\nP,2023-03-01,100,9\n"
    done = add(text, orders(("P", "2023-03-01", 100), ("P", "2023-03-01", 50)), "events")
    assert [(row["cost"], row["down_hours"]) for row in done.case.rows("events")] == [(100, 9), (50, 4)]


def test_a_pair_is_the_same_in_either_order():
    case = Case("ahp", tables={"indicators": rows("id", *"ABC"), "comparisons": rows("a b value", ("A", "B", 3))})
    assert str(add("a,b,value\nB,A,1/3\nB,C,2\n", case, "comparisons").changes) == "1 added, 0 changed, 1 kept"
    assert add("a,b,value\nB,A,2\n", case, "comparisons").case.rows("comparisons") == rows("a b value", ("B", "A", 2))


def test_an_added_score_sheet_brings_an_expert_and_removes_no_indicator():
    case = Case("grey", tables={"indicators": rows("id", "A"), "scores": rows("indicator Ann", ("A", 4))})
    assert add("Indicator,Bo\nA,2\n", case, "scores").case.rows("scores") == rows("indicator Ann Bo", ("A", 4, 2))
    assert add("Indicator,Ann\nSeals,2\n", case, "scores").case.rows("indicators") == rows("id", "A", ("Seals",))


def test_placeholders_go_by_themselves():
    register = add("Tag,Consequence\nP-1,5\n", get_method("register").blank(), "equipment").case
    assert register.rows("equipment") == [{"tag": "P-1", "consequence": 5}]
    assert list(add("ID\nSeals\nPermits\n", get_method("grey").blank(), "indicators").case.tables) == ["indicators"]
    survey = add("Indicator,Ann\nSeals,2\n", get_method("grey").blank(), "scores").case
    assert survey.tables == {"indicators": [{"id": "Seals"}], "scores": [{"indicator": "Seals", "Ann": 2}]}
    used = add("Name,Formula\nBurst,strength - 2*load\n", get_method("jc").blank(), "mechanisms").case
    assert [len(used.rows(name)) for name in ("variables", "mechanisms")] == [2, 1]


def test_one_matching_tag_does_not_make_a_log_the_sample_s():
    fleet = load_case("pump-fleet")
    events = get_method("failures").table("events")
    assert is_sample_data(fleet, "events")
    assert not is_sample_data(WALLS, "readings")
    assert not is_about_sample(fleet, events, fleet.rows("events")[:1])
    assert is_about_sample(fleet, events, fleet.rows("events"))


@pytest.mark.parametrize("seed", range(60))
def test_adding_a_file_twice_equals_adding_it_once_and_loses_no_typed_cell(seed):
    draw = random.Random(seed)
    table, method, key, others = draw.choice(
        [
            ("readings", "thickness", {"tag": "VW", "cml": "12", "date": DAYS}, {"thickness": (3, 9, 9.5)}),
            ("events", "failures", {"tag": "P", "date": DAYS}, {"cost": (None, 5, 7), "down_hours": (None, 1, 2)}),
            ("events", "failures", {"tag": "PQ", "date": DAYS}, {"cost": (None, 5), "order": (None, "71", "72", "73")}),
            ("equipment", "register", {"tag": "ABCDEFG"}, {"consequence": (None, 5, 7), "area": (None, "N", "S")}),
        ]
    )
    typed = {"readings": "ignore", "events": "note", "equipment": "name"}[table]

    def drawn():
        return [{name: draw.choice(cells) for name, cells in (key | others).items()} for _ in range(draw.randint(1, 8))]

    old = [row | {typed: f"typed {at}"} for at, row in enumerate(drawn())]
    text = as_csv([list(key | others), *(row.values() for row in drawn())])
    once = add(text, Case(method, tables={table: old}), table)
    twice = add(text, once.case, table)
    assert twice.case == once.case
    assert (twice.changes.added, twice.changes.changed) == (0, [])
    for before, after in zip(old, once.case.rows(table), strict=False):
        lost = {name for name, cell in before.items() if cell is not None and after.get(name) is None}
        assert lost == ({"ignore"} if before.get("thickness") != after.get("thickness") else set())
        if any(after.get(name) != cell for name, cell in before.items()):
            assert (before, after) in once.changes.changed


DAYS = ("2023-01-01", "2023-02-01")


def run(folder, *flags, **files):
    for name, text in files.items():
        (folder / f"{name}.csv").write_text(text)
    if not (folder / "case.json").exists():
        (folder / "case.json").write_bytes(write_case(WALLS))
    return CliRunner().invoke(commands, ["run", str(folder / "case.json"), *(flag.format(folder) for flag in flags)])


def test_a_survey_is_added_and_saved_and_its_answers_serve_the_next(tmp_path):
    saving = ("--save", "{}/case.json", "--move-dates")
    first = run(
        tmp_path, "--add", "readings={}/a.csv", "--column", "readings.thickness=Wand", *saving,
        a="Tag,CML,Date,Wand\nV,1,2022-05-01,11\n",
    )  # fmt: skip
    assert "1 added, 0 changed, 2 kept. Tag: V; CML: 1; Date: 2022-05-01; Thickness: 11 mm." in first.stderr
    second = run(tmp_path, "--add", "readings={}/b.csv", *saving, b="Tag,CML,Date,Wand\nV,1,2024-05-01,5\n")
    assert "What moves: Too thin from 0 to 1" in second.stderr
    saved = load_case(tmp_path / "case.json")
    assert [row["thickness"] for row in saved.rows("readings")] == [12, 3.2, 11, 5]
    assert saved.settings["as_of"] == "2024-05-01"


def test_several_files_are_added_in_turn_and_a_passed_date_is_named(tmp_path):
    files = {"a": f"{HEAD}V,2,2022-05-01,11\n", "b": f"{HEAD}V,3,2020-05-01,11\n"}
    done = run(tmp_path, "--add", "readings={}/a.csv", "--add", "readings={}/b.csv", "--json", **files)
    result = json.loads(done.stdout)
    assert len(result["tables"]["locations"]) == 3
    assert "“As of” is 2021-01-01" in next(each["message"] for each in result["notices"] if each["code"] == "import")
    assert load_case(tmp_path / "case.json") == WALLS


@pytest.mark.parametrize(
    "files",
    [7, [7], [{"headers": 1}], [{"headers": ["Tag"], "uses": {"Tag": "gone"}}], [{"headers": [], "header_rows": 99}]],
)
def test_remembered_answers_that_make_no_sense_are_passed_over(files):
    case = Case("thickness", import_answers={"readings": {"files": files}})
    assert recalled(Source(b"Tag\nV\n"), Target(case, "readings"), ImportOptions()) is None


def test_answers_serve_a_later_survey_but_a_tag_for_every_row_does_not():
    case = add("CML,2022\n1,0.4\n", values={"tag": "V"}, units={"thickness": "in"}).case
    earlier = recalled(Source(b"CML,2022,2024\n1,0.4,0.3\n"), Target(case, "readings"), ImportOptions())
    assert earlier == ImportOptions(units={"thickness": "in"})
