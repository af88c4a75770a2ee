import datetime
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.model.schema import Column
from engine.text.dates import DateError, parse_date

FORMS = [
    "2017-09-20", "20-Sep-17", "20 September 2017", "2017/9/20", "2017年9月20日", "20.09.2017", "20170920", "9/20/17",
    "Sep 20, 2017", "Wed, 20th Sept. 2017", "20SEP2017", "２０１７／９／２０", "2017-09-20T23:50:00Z",
    "20/9/2017 6:10 PM", "2017年9月20日 下午3:05",
]  # fmt: skip


@pytest.mark.parametrize("text", FORMS)
def test_dates_as_people_write_them(text):
    assert parse_date(text) == "2017-09-20"


@pytest.mark.parametrize(
    "text", ["29.02.2023", "2017-13-01", "Sep 2017", "3-Jan", "43000", "1/3", "20-Foo-17", "0217-09-20"]
)
def test_anything_else_is_refused(text):
    with pytest.raises(DateError, match="not a date"):
        parse_date(text)


def test_a_date_column_keeps_iso_and_does_not_guess():
    column = Column("date", "Date", "date")
    assert (column.parse("1-Jun-65"), column.parse("4/4/2020"), column.parse(None)) == (
        "1965-06-01",
        "2020-04-04",
        None,
    )
    with pytest.raises(ValueError, match="2020-04-03 or 2020-03-04"):
        column.parse("3/4/2020")


@given(st.dates(datetime.date(1950, 1, 1), datetime.date(2049, 12, 31)))
def test_what_strftime_writes_comes_back(day):
    forms = {"%Y-%m-%d": None, "%d-%b-%y": None, "%d.%m.%Y %H:%M": None, "%d/%m/%Y": "dmy", "%m/%d/%y": "mdy"}
    assert {parse_date(day.strftime(form), order) for form, order in forms.items()} == {day.isoformat()}


@given(st.text() | st.text("0123456789./-: 年月日T", max_size=16), st.sampled_from([None, "dmy", "mdy"]))
def test_any_text_gives_a_day_or_our_own_error(text, order):
    with suppress(DateError):
        assert datetime.date.fromisoformat(parse_date(text, order)).year >= 1900
