"""Where a guess could change the meaning, the importer asks. Ordinary forms need no question."""

import datetime
import io
import shlex
import zipfile

import pytest
from click.testing import CliRunner

from engine import Case, InputError, evaluate
from engine.cli import commands
from engine.files.case_file import write_case
from engine.files.importing.formats.source import Source
from engine.files.importing.options import Question
from engine.files.importing.tables import tables_in

from ...cases import rows
from .importing import as_xlsx, read

WALLS, LOG = Case("thickness"), Case("failures")


def cells(text, name, table="readings", case=None, **said):
    case = case or (WALLS if table in ("readings", "locations", "equipment") else LOG)
    return [row.get(name) for row in read(text, case, table, **said).rows]


def answered(text, name, table="readings"):
    """The cells that each answer to the one question gives."""
    with pytest.raises(InputError) as refusal:
        cells(text, name, table)
    (question,) = refusal.value.problems
    assert isinstance(question, Question)
    return [cells(text, name, table, **vars(answer) | {"block": None}) for answer in question.answers.values()]


TWO_SURVEYS = {
    "years": ("Tag,CML,2016,2024\nL,A,9,8", "2016-01-01", "2024-01-01"),
    "months": ("Tag,CML,Mar-16,2024-05\nL,A,9,8", "2016-03-01", "2024-05-01"),
    "words and years": ("Tag,CML,UT2016,2024 survey (mm),Loss 2024\nL,A,9,8,1", "2016-01-01", "2024-01-01"),
    "words and dates": ("Tag,CML,Thickness (14 March 2016),Wall_2024-05-16\nL,A,9,8", "2016-03-14", "2024-05-16"),
    "Chinese": ("位号,测点,2016年壁厚,2024年5月壁厚\nL,A,9,8", "2016-01-01", "2024-05-01"),
    "a band": ("Tag,CML,Inspection dates,\n,,2016-03-14,2024-05-16\nL,A,9,8", "2016-03-14", "2024-05-16"),
    "a band over years": ("Tag,CML,Wall thickness (mm),\n,,2016,2024\nL,A,9,8", "2016-01-01", "2024-01-01"),
    "a title band": (",,Campaigns,\nTag,CML,2016-03-14,2024-05-16\nL,A,9,8", "2016-03-14", "2024-05-16"),
    "two bands": ("Tag,CML,UT,,Loss\n,,2016-03-14,2024-05-16,2024-05-16\nL,A,9,8,1", "2016-03-14", "2024-05-16"),
    "repeated": ("Tag,CML,Date,Wall,Date,Wall\nL,A,2016-03-14,9,2024-05-16,8", "2016-03-14", "2024-05-16"),
    "a forecast": ("Tag,CML,2016,2024,2099\nL,A,9,8,1", "2016-01-01", "2024-01-01"),
    "previous": (
        "Tag,CML,Prev. date,Prev. reading,Date,Reading\nL,A,2016-03-14,9,2024-05-16,8",
        "2016-03-14",
        "2024-05-16",
    ),
    "numbered": (
        "Tag,CML,Date 1,Thickness 1,Date 2,Thickness 2\nL,A,2016-03-14,9,2024-05-16,8",
        "2016-03-14",
        "2024-05-16",
    ),
    "compass": ("Tag,CML,Date,N,E,S,W\nL,A,2016-03-14,9,10,11,12\nL,A,2024-05-16,9,9,8,9", "2016-03-14", "2024-05-16"),
    "serials": ("Tag,CML,Date,Thickness\nL,A,42443,9\nL,A,45428.5,8", "2016-03-14", "2024-05-16"),
    "HTML": (
        "<html><style>td {}</style><h1>UT</h1><table><tr><th rowspan=2>Tag<th rowspan=2>CML<th colspan=2>Thickness"
        "<tr><th>2016-03-14<th>2024-05-16<tr><td>L&nbsp;<td> A<td>9<td><s>7</s> 8</table>",
        "2016-03-14",
        "2024-05-16",
    ),
}


@pytest.mark.parametrize(("text", "first", "second"), TWO_SURVEYS.values(), ids=TWO_SURVEYS)
def test_ordinary_forms_of_a_survey(text, first, second):
    assert read(text, WALLS, "readings").rows == rows(
        "tag cml date thickness", ("L", "A", first, 9), ("L", "A", second, 8)
    )


def test_a_day_that_was_taken_is_named_and_can_be_given():
    text = "Tag,CML,2016,Then,Old\nL,A,9,2012-02-03,10"
    assert "“2016” is taken as 2016-01-01" in read(text, WALLS, "readings").warned
    assert cells(text, "date", column_dates={"2016": "9 June 2016", "Old": "Then"}) == ["2016-06-09", "2012-02-03"]
    assert cells("Tag,CML,Date,Thickness 2024\nL,A,2024-05-16,8", "date") == ["2024-05-16"]


def test_strict_xlsx():
    usual = zipfile.ZipFile(
        io.BytesIO(as_xlsx(A=[["Tag", "CML", "Date", "Wall"], ["L", "A", datetime.date(2024, 5, 16), 8]]))
    )
    with zipfile.ZipFile(out := io.BytesIO(), "w") as strict:
        for name in usual.namelist():
            part = usual.read(name)
            for path in (b"spreadsheetml/%bmain", b"officeDocument/%brelationships"):
                part = part.replace(
                    b"schemas.openxmlformats.org/" + path % b"2006/", b"purl.oclc.org/ooxml/" + path % b""
                )
            strict.writestr(name, part)
    assert cells(out.getvalue(), "date") == ["2024-05-16"]


def survey(header, *lines):
    return "\n".join([f"Tag,CML,Date,{header}", *(f"L,A,20{16 + at}-01-01,{line}" for at, line in enumerate(lines))])


@pytest.mark.parametrize(
    "text",
    [
        survey("Reading,Thickness", "1,9", "2,8.5", "3,8"),
        survey("Thickness,Measured thickness", "10,9", "10,8.5", "10,8"),
        survey("Thickness (mm),Thickness (in)", "9,0.3543", "8.5,0.3346", "8,0.3150"),
        survey("Thickness,S,E", "9,138,1", "8.5,138,1", "8,138,1"),
        survey("Thickness,Side", "9,left", "8.5,left", "8,right"),
        survey("Thickness,Diameter (in),Unit", "9,6,A", "8.5,6,A", "8,6,A"),
        survey("Thickness,Units", "9,mm", "0.85,cm", "8,mm"),
    ],
)
def test_nothing_is_asked_where_the_cells_settle_it(text):
    assert cells(text, "thickness") == pytest.approx([9, 8.5, 8], abs=0.01)


def test_two_columns_that_fit_one_use_are_asked_about():
    text = survey("Measured thickness,Wall thickness", "7.9,7.1", "7,7.1")
    assert answered(text, "thickness") == [[7.9, 7], [7.1, 7.1], [7.1, 7]]
    assert answered(survey("Reading,Thickness", "1,9", "2,8"), "thickness")[:2] == [[9, 8], [1, 2]]
    assert answered("Age,Life (h),Failed\n6,8100,yes", "hours", "lives") == [[6], [8100]]


def test_a_figure_with_no_unit_beside_a_converted_one_is_asked_about():
    assert answered(survey("Thickness (in),T-min", "0.28,0.25"), "required", "locations") == [[6.35], [0.25]]
    assert cells(survey("Thickness (in),T-min", "0.4,6.35"), "required", "locations") == [6.35]
    as_ksi, as_is = answered("Tag,Allowable,Yield (ksi)\nV,20,35", "allowable", "equipment")
    assert (as_ksi, as_is) == (pytest.approx([137.895], abs=1e-3), [20])


def test_walls_with_no_unit_are_asked_about_beside_an_unknown_column_of_like_lengths():
    assert answered(survey("Original (in),Thickness", "0.5,0.45"), "thickness") == [[11.43], [0.45]]
    for header, figures in (("Original (in)", "0.5,9"), ("Original (mm)", "10,9"), ("Pipe size (in)", "8,9")):
        assert cells(survey(f"{header},Thickness", figures), "thickness") == [9]


def test_a_column_of_units_that_would_be_left_out_is_asked_about():
    assert answered(survey("Thickness,System", "0.5,inch"), "thickness") == [[12.7], [0.5]]
    assert answered(survey("Thickness,Diameter,Unit", "9,6,inch"), "thickness") == [[228.6], [9]]
    with pytest.raises(InputError, match="Line 3: It has no unit"):
        cells(survey("Thickness,Unit", "0.5,inch", "9,"), "thickness")
    assert cells("Life,Units,Failed\n2,days,yes", "hours", "lives") == [48]


@pytest.mark.parametrize(
    ("header", "first", "second"), [("Preventive", "TRUE", "FALSE"), ("Class", "PM", "CM"), ("Breakdown", "", "X")]
)
def test_a_column_that_says_what_kind_of_row_each_is(header, first, second):
    text = f"Tag,Date,{header}\nP,2023-02-01,{first}\nP,2023-05-01,{second}\n"
    assert answered(text, "kind", "events") == [[first or None, second], [None, None]]
    meanings = {f"kind.{first}": "ignore", f"kind.{second}": "failure"}
    case = read(text, LOG, "events", uses={header: "kind"}, meanings=meanings).case
    assert evaluate(case.with_settings(start="2023-01-01", end="2024-01-01")).values["failures"] == 1


@pytest.mark.parametrize(
    "more", ["Shift\nP,2023-02-01,AM\nP,2023-05-01,PM", "Preventive\nP,2023-02-01,no\nP,2023-05-01,no"]
)
def test_a_column_that_would_change_nothing_is_not_asked_about(more):
    assert cells(f"Tag,Date,{more}", "kind", "events") == [None, None]


@pytest.mark.parametrize(
    ("header", "failed", "working"),
    [
        ("Failed", "T", "F"),
        ("Status", "F", "C"),
        ("Failed", "1.0", "0.0"),
        ("Censored", "0", "1"),
        ("Suspended", "F", "T"),
        ("Censored", "F", "C"),
    ],
)
def test_codes_of_life_data(header, failed, working):
    assert cells(f"TTF,{header}\n900,{failed}\n2500,{working}", "failed", "lives") == ["yes", "no"]


def test_a_code_of_one_beside_two_is_asked_about():
    assert answered("Time,Censor\n900,1\n2500,0", "failed", "lives") == [["yes", "no"], ["no", "yes"]]
    text = "Time,Status\n900,2\n2500,1"
    assert answered(text, "failed", "lives") == [["2", "yes"], ["2", "no"]]
    assert cells(text, "failed", "lives", meanings={"failed.2": "yes", "failed.1": "no"}) == ["yes", "no"]


def test_durations_and_credits_as_exports_write_them():
    text = "Tag,Failure time,Downtime (hh:mm),Cost\nP,2023-02-01,2:30,(240.50)\nP,2023-05-01,41:15:00,80-\n"
    assert (cells(text, "down_hours", "events"), cells(text, "cost", "events")) == ([2.5, 41.25], [-240.5, -80])
    book = as_xlsx(A=[["Tag", "Date", "Downtime"], ["P", "2023-02-01", datetime.time(2, 30)]])
    assert cells(book, "down_hours", "events") == [2.5]
    assert cells("Tag,Date,Downtime (min)\nP,2023-02-01,2:30", "down_hours", "events") == ["2:30"]
    with pytest.raises(InputError, match="No column is headed “Date”"):
        cells("Tag,Next due date\nP,2023-02-01", "date", "events")


def test_orders_are_matched_by_their_numbers():
    old = rows("tag date order note", ("P", "2023-02-01", "71", "seal"), ("P", "2023-03-01", None, "trip"))
    text = "Order,Tag,Date\n71,P,2023-02-03\n72,P,2023-03-01\n73,P,2023-02-01\n"
    added = read(text, LOG.with_table("events", old), "events", mode="add").case.rows("events")
    assert [(row["order"], row["date"], row.get("note")) for row in added] == [
        ("71", "2023-02-03", "seal"),
        ("72", "2023-03-01", "trip"),
        ("73", "2023-02-01", None),
    ]
    assert cells("Order,Tag,Date\n1,P,2023-02-03\n2,P,2023-03-01", "order", "events") == [None, None]


def test_a_point_that_could_not_be_read_stays_on_record():
    text = "Tag,CML,Date,Thickness,Remarks\nL,A,2024-01-01,9,\nL,B,2024-01-01,,no scaffold\nL,C,2024-01-01,NR,\n"
    done = read(text, WALLS.with_table("equipment", [{"tag": "L", "required": 5}]), "readings")
    assert [row.get("ignore") for row in done.rows] == [None, "Not read: no scaffold", "Not read: NR"]
    result = evaluate(done.case)
    assert len(result.tables["locations"]) == 3
    assert {"no_reading", "ignored_thin"} & {each.code for each in result.notices} == {"no_reading"}
    assert cells(survey("Thickness", "holed"), "thickness") == ["holed"]


@pytest.mark.parametrize(
    ("text", "table"),
    [
        ("Hours\n900", "lives"),
        ("Tag,Date,Hours,Failed\nP,2023-02-01,900,yes", "lives"),
        ("Tag,Date,Time,Status\nP,2023-02-01,06:10,Closed", "events"),
    ],
)
def test_lives_and_work_orders_are_told_apart(text, table):
    assert tables_in(LOG, Source(text.encode())) == [table]


def test_scores_as_a_list_and_a_matrix_with_no_names():
    scores = read("Expert,Indicator,Rating\n1,A,4\n2,A,5\n1,B,2\n", Case("grey"), "scores").rows
    assert scores == [{"indicator": "A", "1": 4, "2": 5}, {"indicator": "B", "1": 2}]
    with pytest.raises(InputError, match="second figure"):
        read("Indicator,Expert,Score\nA,Ann,4\nA,Ann,5\n", Case("grey"), "scores")
    case = Case("ahp", tables={"indicators": rows("id parent", ("A", None), ("B", None), ("C", "A"), ("D", "A"))})
    with pytest.raises(InputError, match="several groups"):
        read("1,3\n1/3,1", case, "comparisons")
    assert read("1,3\n1/3,1", case, "comparisons", values={"a": "D"}).rows == rows("a b value", ("C", "D", 3))


@pytest.mark.parametrize(
    "text",
    [
        survey("Measured thickness,Wall thickness", "7.9,7.1", "7,7.1"),
        survey("Thickness,System", "0.5,inch"),
        survey("Thickness,Status", "9,OK", "2,Rejected"),
        survey("Thicknes", "9"),
        "Tag,CML,Date,Thickness\nL,A,3/4/2020,9",
        "Tag;CML;Date;Thickness\nL;A;2020-03-04;9,125",
    ],
)
def test_the_command_line_names_flags_that_answer_its_question(tmp_path, text):
    (tmp_path / "case.json").write_bytes(write_case(WALLS.with_table("equipment", [{"tag": "L", "required": 5}])))
    (tmp_path / "ut.csv").write_text(text)
    command = ["run", str(tmp_path / "case.json"), "--add", f"readings={tmp_path / 'ut.csv'}"]
    refusal = CliRunner().invoke(commands, command)
    answers = [line[line.index(": --") + 2 :] for line in refusal.stderr.splitlines() if line.startswith("  ")]
    assert refusal.exit_code == 2
    assert answers
    assert [CliRunner().invoke(commands, command + shlex.split(flags)).exit_code for flags in answers] == [0] * len(
        answers
    )


def test_orders_that_are_ignored_need_no_tag_or_date():
    log = LOG.with_settings(start="2023-01-01", end="2024-01-01")
    text = "Tag,Date,Type\nP,2023-02-01,failure\n,00.00.0000,ignore\nP,,ignore\n,2023-03-01,ignore\n"
    case = read(text, log, "events").case
    values = evaluate(case, what_if=True).values
    assert (values["failures"], values["hours"]) == (1, 365 * 24)
    with pytest.raises(InputError, match="Enter its tag"):
        evaluate(case.with_cells("events", 4, {"kind": "failure"}))


@pytest.mark.parametrize(
    ("table", "text"),
    [
        ("events", "Tag,Order date,Date of failure\nP,2024-05-16,2024-03-14"),
        ("events", "Tag,Date,Malfunction start\nP,2024-05-16,2024-03-14"),
        ("readings", "Tag,CML,Date,Inspection date,Wall\nL,A,2024-05-16,2024-03-14,9"),
    ],
)
def test_the_date_of_the_event_is_not_left_out_unasked(table, text):
    assert answered(text, "date", table) == [["2024-05-16"], ["2024-03-14"]]


@pytest.mark.parametrize(
    ("table", "text"),
    [
        ("events", "Tag,Created on,Malfunction start\nP,2024-05-16,2024-03-14"),
        ("events", "Tag,Order date,Failure date,Malfunction end\nP,2024-05-16,2024-03-14,2024-03-15"),
        ("events", "Tag,Date,Failure date,Failure code\nP,2024-03-14,2024-03-14 08:30,45001"),
        ("readings", "Tag,CML,Inspection date,Previous date,Wall\nL,A,2024-03-14,2016-05-16,9"),
        ("readings", "Tag,CML,Date,Next inspection,Survey year,Wall\nL,A,2024-03-14,2029-05-16,2024,9"),
    ],
)
def test_headers_or_equal_days_settle_which_date_is_meant(table, text):
    assert cells(text, "date", table) == ["2024-03-14"]


def test_names_that_keep_readings_apart_are_not_left_out_unasked():
    lines = "\nL,Elbow,1,2024-03-14,9\nL,Elbow,2,2024-03-14,8"
    assert answered("Tag,Location,Point,Date,Wall" + lines, "cml") == [["Elbow", "Elbow"], ["1", "2"]]
    assert cells("Tag,CML,Point,Date,Wall" + lines, "cml") == ["Elbow", "Elbow"]


def test_the_tags_that_the_case_knows_are_not_left_out_unasked():
    text, known = "Equipment ID,Equipment,Date\n10023,P-1,2024-03-14", LOG.with_table("assets", [{"tag": "P-1"}])
    with pytest.raises(InputError, match="“Equipment ID” and “Equipment”, are both “Tag”"):
        cells(text, "tag", "events", known)
    assert cells(text, "tag", "events", known, uses={"Equipment": "tag"}) == ["P-1"]
    assert cells(text, "tag", "events") == ["10023"]


@pytest.mark.parametrize(
    ("title", "wall"),
    [
        ("UT: all readings in inches", 12.7),
        ("Wall survey (in)", 12.7),
        ("Pipe sizes in inches", 0.5),
        ("Design wall (in),1", 0.5),
    ],
)
def test_a_title_gives_the_unit_of_what_it_names(title, wall):
    assert cells(f"{title}\n\nTag,CML,Date,Wall\nL,A,2024-03-14,0.5", "thickness") == [wall]


def test_a_chosen_header_may_start_with_its_unit():
    assert cells("Days in service,Failed\n10,yes", "hours", "lives", uses={"Days in service": "hours"}) == [240]


def test_a_surveys_own_dates_come_before_the_year_above_them():
    text = "Tag,CML,2021 survey,,2024 survey,\n,,Date,Thk (in),Date,Thk (in)\nL,A,2021-04-02,1,2024-05-06,0.5"
    assert cells(text, "date") == ["2021-04-02", "2024-05-06"]
    assert cells(text, "thickness") == [25.4, 12.7]


def test_a_mark_that_may_be_inches_or_a_ditto_is_refused():
    lines = [
        ["Tag", "CML", "Date", "Wall", "Unit"],
        ["L", "A", "2024-03-14", 9, "mm"],
        ["L", "B", "2024-03-14", 1, '"'],
    ]
    assert cells(as_xlsx(UT=lines), "thickness") == [9, 1]
    with pytest.raises(InputError, match="line 3 may be a ditto or inches"):
        cells(as_xlsx(UT=[*lines, ["L", "C", "2024-03-14", 1, "in"]]), "thickness")


def test_cancelled_orders_are_named():
    text = "ASSETNUM,Date,Work type,Status\nP,2024-03-14,failure,COMP\nP,2024-05-16,failure,CAN"
    assert "“Status” says cancelled on line 3" in read(text, LOG, "events").warned
