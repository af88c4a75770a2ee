"""Failure histories, spares and attached predictions, as format 1 first wrote them."""

import pytest

from engine import evaluate, load_case

from .test_compatibility import FOLDER, public_names

# From closed forms. The spared pump has a = 2, b = 9,000, c = 900 and D = 10,000.
FIGURES = {
    "failures": ("mtbf", (366 * 24 - 36 + 275 * 12) / 2),
    "failures-lives": ("mtbf", (400 + 600 + 3 * 900) / 2),
    "allocation-attached": ("predicted_reliability", 0.9**2 * (1 + 2 * 0.9 * 0.09)),
}
LINKS = dict(zip(FIGURES, (FOLDER / "failures-links.txt").read_text().split(), strict=True))


@pytest.mark.parametrize("stem", FIGURES)
def test_its_case_files_and_links_open(stem):
    case, (name, expected) = load_case(FOLDER / f"{stem}.json"), FIGURES[stem]
    assert load_case(LINKS[stem]) == case
    assert evaluate(case).values[name] == pytest.approx(expected)


def test_no_public_name_is_gone():
    now = public_names()
    lines = (line.split(": ") for line in (FOLDER / "failures-names.txt").read_text().splitlines())
    assert [place for place, names in lines if not set(names.split()) <= set(now[place])] == []
