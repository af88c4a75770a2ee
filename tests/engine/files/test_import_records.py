"""Dates, several points and one file for several tables, on tables declared here for the purpose."""

import datetime
from dataclasses import replace

import pytest

from engine import Case, InputError
from engine.files.importing.formats.source import Source
from engine.files.importing.tables import Request, import_tables, tables_in
from engine.methods import get_method
from engine.model.schema import Column, Table

from ...cases import rows
from .importing import as_xlsx, read

CASE = Case("walls")
KEY = (Column("tag", "Tag", required=True), Column("cml", "CML", required=True))
WALL = Column(
    "required",
    "Required",
    "number",
    at_most=500,
    aliases=("t-min",),
    measured_in=lambda case: case.settings.get("unit", "mm"),
)
THICKNESS = replace(
    WALL,
    name="thickness",
    label="Thickness",
    required=True,
    aliases=(),
    header_pattern=r"\d+°",
    of_several=min,
    by_date="date",
)
READINGS = Table(
    "readings",
    "Readings",
    (*KEY, Column("date", "Date", "date", required=True), THICKNESS),
    ("tag", "cml", "date"),
    unique=False,
)
LOCATIONS = Table("locations", "Locations", (*KEY, WALL), ("tag", "cml"))


@pytest.fixture(autouse=True)
def walls(monkeypatch):
    method = replace(get_method("ahp"), name="walls", tables=(READINGS, LOCATIONS))
    for module in ("importing.target", "importing.tables", "own_data"):
        monkeypatch.setattr(f"engine.files.{module}.get_method", lambda name: method)


def dates(*cells, **said):
    text = "Tag;CML;Date;Thickness\n" + "".join(f"L;1;{cell};9\n" for cell in cells)
    return [row["date"] for row in read(text, CASE, "readings", **said).rows]


def test_the_rest_of_the_column_or_the_user_settles_day_and_month():
    assert dates("3/4/2020", "20/4/2020") == ["2020-04-03", "2020-04-20"]
    assert dates("3/4/2020", "4/20/2020", "03.04.2020 06:10") == ["2020-03-04", "2020-04-20", "2020-04-03"]
    assert dates("3/4/2020", "soon", dates="mdy") == ["2020-03-04", "soon"]
    with pytest.raises(InputError, match="Line 2: “3/4/2020” can be read two ways"):
        dates("3/4/2020", "2020-04-20")
    with pytest.raises(InputError, match="has the day first, but"):
        dates("20/4/2020", "4/20/2020")
    with pytest.raises(InputError, match="not a date with the month first"):
        dates("20/4/2020", dates="mdy")


@pytest.mark.parametrize(
    ("cells", "said", "is_doubted"),
    [
        (("17-09-20", "21-09-05"), {}, True),
        (("17/09/20 08:30", "21/9/05 09:00"), {}, True),
        (("17-09-20", "21-09-05"), {"dates": "dmy"}, False),
        (("17-09-20", "21-09-98"), {}, False),  # no month has 98 days
        (("17-09-20", "21-09-2005"), {}, False),
        (("17-09-17",), {}, False),
        (("17.09.20",), {}, False),
    ],
)
def test_dates_that_could_have_their_year_first_are_doubted(cells, said, is_doubted):
    listed = "Tag;CML;Date;Thickness\n" + "".join(f"L;1;{cell};9\n" for cell in cells)
    wide = f"Tag;CML;{';'.join(cells)}\nL;1{';9' * len(cells)}\n"
    for text in (listed, wide):
        warnings = read(text, CASE, "readings", **said).warned
        assert ("year is first" in warnings) == is_doubted
        assert ("is read as 2020-09-17, but could be 2017-09-20" in warnings) == is_doubted


def test_a_first_row_with_a_date_and_no_figure_is_no_header():
    assert len(read("Tag,CML,Date,Thickness\nL,N1,2017-09-20,\nL,N2,2017-09-20,8\n", CASE, "readings").rows) == 2


def test_a_column_for_each_date():

    lines = [
        ["Tag", "CML", datetime.date(2008, 6, 1), "1-Jun-98 (mils)"],
        ["L", 1, "7.62 mm", 400],
        ["L", 2, None, 500],
    ]
    assert read(as_xlsx(A=lines), CASE, "readings").rows == rows(
        "tag cml date thickness",
        ("L", "1", "2008-06-01", 7.62),
        ("L", "1", "1998-06-01", 10.16),
        ("L", "2", "1998-06-01", 12.7),
    )


def test_several_points_under_each_date():
    text = "Tag,CML,2020-01-01,,2024-01-01,\n,,0°,90°,0°,90°\nL,1,9,8.5,7,8\n"
    assert [row["thickness"] for row in read(text, CASE, "readings").rows] == [8.5, 7]


def test_one_flat_file_fills_two_tables_in_the_case_s_unit():
    source = Source(
        b"Tag,CML,Date,0\xc2\xb0 (in),90\xc2\xb0 (in),T-min (in)\n"
        b"L,N,6/20/2011,0.500,0.510,0.375\nL,N,6/2/2017,0.470,0.400,0.375\n"
    )
    assert tables_in(CASE, source) == ["readings", "locations"]
    for unit, inch in (("mm", 25.4), ("inch", 1)):
        case, imports = import_tables(
            CASE.with_settings(unit=unit), dict.fromkeys(("readings", "locations"), Request(source))
        )
        assert [row["thickness"] for row in case.rows("readings")] == pytest.approx([0.5 * inch, 0.4 * inch])
        assert case.rows("locations") == [{"tag": "L", "cml": "N", "required": pytest.approx(0.375 * inch)}]
        assert not any(each.account.left_out for each in imports.values())
