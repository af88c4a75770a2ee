"""The cases that ship with the product. A register's dates move on by whole years, so that its review is never old."""

import re
from pathlib import Path

from ..model.case import Case
from ..text.dates import today
from .case_file import read_case

_FOLDER = Path(__file__).resolve().parents[2] / "sample_cases"
_DATE_CELL = re.compile(rb'(?<=")\d{4}(?=-\d\d-\d\d")')  # its year. No register's sample has a 29 February.


def sample_names() -> list[str]:
    return sorted(path.stem for path in _FOLDER.glob("*.json"))


def load_sample(name: str) -> Case:
    content = (_FOLDER / f"{name}.json").read_bytes()
    case = read_case(content)
    review, now = str(case.settings.get("as_of") or today()), today()
    years = int(now[:4]) - int(review[:4]) - (now[5:] < review[5:])
    if case.method != "register" or years < 1:
        return case
    return read_case(_DATE_CELL.sub(lambda year: b"%d" % (int(year[0]) + years), content))
