"""The shapes in which plants keep their thickness readings."""

import pytest

from engine import evaluate
from engine.files.importing.formats.source import Source
from engine.files.importing.tables import Request, import_tables, tables_in
from engine.methods.thickness import METHOD

from ...cases import rows

READINGS = rows("tag cml date thickness", ("L-1", "A", "2016-06-20", 12.7), ("L-1", "A", "2024-06-20", 11.43))
SHAPES = {
    "long": "Line No.,TML ID,Inspection Date,Reading (in)\nL-1,A,6/20/2016,0.500\nL-1,A,6/20/2024,0.450\n",
    "Chinese": "位号,测点,检测日期,实测壁厚(mm)\nL-1,A,2016年6月20日,12.7\nL-1,A,2024年6月20日,11.43\n",
    "by date": "Equipment;CML;20.06.2016;20.06.2024\nL-1;A;12,7;11,43\n",
    "by date in mils": "Equipment,CML,20-Jun-16 (mils),20-Jun-24 (mils)\nL-1,A,500,450\n",
    **{
        points: f"Tag,CML,Date,{points}\nL-1,A,2016-06-20,12.9,12.7,13\nL-1,A,2024-06-20,,11.6,11.43\n"
        for points in (
            "0°,120°,240°",
            "0,90,180",
            "0 deg (mm),90 deg (mm),180 deg (mm)",
            "12 o'clock,3 o'clock,6 o'clock",
            "12:00,3:00,6:00",
            "12,3,6",
            "Top,Side,Bottom",
            "Reading 1,Reading 2,Reading 3",
        )
    },
    "points under dates": "Tag,CML,2016-06-20,,2024-06-20,\n,,Top,Bottom,Top,Bottom\nL-1,A,12.7,12.8,11.5,11.43\n",
}


def brought(text, unit="mm"):
    source, blank = Source(text.encode()), METHOD.blank().with_settings(unit=unit, as_of="2025-01-01")
    case, imports = import_tables(blank, dict.fromkeys(tables_in(blank, source), Request(source)))
    assert not [fault for each in imports.values() for fault in (*each.account.problems, *each.account.left_out)]
    return case


@pytest.mark.parametrize("text", SHAPES.values(), ids=SHAPES)
def test_every_shape_gives_the_same_readings(text):
    assert brought(text).tables == {"readings": READINGS}


@pytest.mark.parametrize(
    "text",
    [
        "Tag,CML,Date,Thickness (mils)\nL-1,3,2016-06-20,270\nL-1,3,2024-06-20,180\n",
        "Tag,CML,Date,Thickness (mils)\nL-1,Top,2016-06-20,270\nL-1,Top,2024-06-20,180\n",
        "Tag,CML,2016-06-20 (mils),2024-06-20 (mils)\nL-1,6,270,180\n",
    ],
)
def test_a_first_row_that_looks_like_angles_is_no_header(text):
    assert [row["thickness"] for row in brought(text, "inch").rows("readings")] == pytest.approx([0.27, 0.18])


@pytest.mark.parametrize("more", [{}, {"Class": "2"}, {"Class": 2, "Allowable": 138, "SMYS": 240, "UTS": 415}])
def test_a_flat_export_gives_each_location_its_own_required_wall(more):
    lines = [["Tag", "CML", "Date", "Thickness", "T-min", *more]]
    lines += [
        ["L-1", cml, f"{year}-01-01", 9, wall, *more.values()] for cml, wall in ("A5", "B7") for year in (2016, 2024)
    ]
    case = brought("".join(",".join(map(str, line)) + "\n" for line in lines))
    assert len(case.rows("equipment")) == bool(more)
    table = evaluate(case).tables["locations"].set_index("cml")
    assert table["required"].to_dict() == {"A": 5, "B": 7}
    assert table["damage_factor"].notna().all() == ("UTS" in more)


@pytest.mark.parametrize("filler", ["N/A", "#N/A", "None", "no", "-", "0", "FALSE"])
def test_a_filler_under_exclude_hides_no_thin_reading(filler):
    lines = f"Tag,CML,Date,Thickness,T-min,Exclude\nV,1,2016-01-01,10,6,{filler}\nV,1,2024-01-01,5.5,6,{filler}\n"
    assert evaluate(brought(lines)).values["below_required"] == 1


@pytest.mark.parametrize(
    ("cell", "too_thin"), [("Verified", 1), ("approved", 1), ("measured", 1), ("actual", 1), ("keep", 1), ("Pitted", 0)]
)
def test_a_cell_under_ignore_means_the_same_imported_or_typed(cell, too_thin):
    imported = brought(f"Tag,CML,Date,Thickness,T-min,Ignore\nV,1,2016-01-01,10,6,\nV,1,2024-01-01,5.5,6,{cell}\n")
    typed = imported.with_cells("readings", 2, {"ignore": cell})
    assert [evaluate(case).values["below_required"] for case in (imported, typed)] == [too_thin, too_thin]
