"""What format 1 wrote must open in every later release. Add to `format_1`, but never change what is there."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import engine
from engine import evaluate, load_case
from engine.cli import commands
from engine.files.store import stored_case
from engine.methods import NAMES, get_method
from ui.routes import PAGES

from .oracles import tank_score

FOLDER = Path(__file__).with_name("format_1")
LINKS = {link.split("/")[3].partition("?")[0]: link for link in (FOLDER / "links.txt").read_text().split()}
# From the papers and from closed forms.
FIGURES = {
    "ahp": ("top_weight", pytest.approx(0.413, abs=6e-4)),
    "grey": ("score", pytest.approx(tank_score())),
    "fuzzy": ("score", pytest.approx(0.6118, abs=2e-4)),
    "jc": ("beta", pytest.approx(2.2550, abs=1e-4)),
    "allocation": ("reliability", pytest.approx(0.7646, abs=1e-4)),
    "prediction": ("reliability", pytest.approx(0.9565, abs=1e-4)),
    "register": ("total_frequency", pytest.approx(1.05 * (1e-4 + 1.396e-2 / 20), rel=0.04)),
}


def public_names():
    names = {"python": engine.__all__, "pages": list(PAGES)}
    for name, command in commands.commands.items():
        names[f"command {name}"] = [flag for parameter in command.params for flag in parameter.opts] or ["-"]
    for method in map(get_method, NAMES):
        choices = [f"{setting.name}={choice}" for setting in method.settings for choice in setting.choices]
        names[f"{method.name} settings"] = [*(setting.name for setting in method.settings), *choices]
        names[f"{method.name} samples"], names[f"{method.name} values"] = method.samples, list(method.value_labels)
        names |= {f"{method.name} table {table.name}": [each.name for each in table.columns] for table in method.tables}
        names |= {f"{method.name} result {name}": list(output.columns) for name, output in method.outputs.items()}
    return names


@pytest.mark.parametrize("method", FIGURES)
def test_its_case_files_and_links_open(method):
    case, (name, expected) = load_case(FOLDER / f"{method}.json"), FIGURES[method]
    assert load_case(LINKS[method]) == case
    assert evaluate(case).values[name] == expected


def test_its_workbook_and_its_store_open(tmp_path, monkeypatch):
    case = load_case(FOLDER / "prediction.json")
    assert list(case.scenarios) == ["Today", "Longer"]
    assert load_case(FOLDER / "prediction.xlsx") == case
    monkeypatch.setenv("PLANTRISK_STORE", str(tmp_path / "store"))
    with closing(sqlite3.connect(tmp_path / "store")) as store:
        store.executescript((FOLDER / "store.sql").read_text())
        (stored_id,) = store.execute("SELECT id FROM cases").fetchone()
    assert stored_case(stored_id) == case


def test_no_public_name_is_gone():
    now = public_names()
    for line in (FOLDER / "names.txt").read_text().splitlines():
        place, _, names = line.partition(": ")
        assert set(names.split()) <= set(now[place])
