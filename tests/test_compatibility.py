"""What format 1 wrote must open in every later release. Add to `format_1`, but never change what is there."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import engine
from engine import evaluate, load_case
from engine.cli import commands
from engine.files.links import query_of
from engine.files.store import stored_case
from engine.methods import NAMES, get_method
from engine.model.changes import changes_between
from engine.model.summary import Summary, differing, summarise
from engine.publishing.reading import entry_of, kept_with, publication_of, summary_of
from ui.routes import PAGES
from ui.state.keeper_notes import KeeperNotes

from .cases import column
from .engine.methods.plain_thickness import damage_factor
from .engine.test_cli import run
from .oracles import tank_score

FOLDER = Path(__file__).with_name("format_1")
LINKS = [link for file in sorted(FOLDER.glob("*links.txt")) for link in file.read_text().split()]
# From the papers and from closed forms.
FIGURES = {
    "ahp": ("top_weight", pytest.approx(0.413, abs=6e-4)),
    "grey": ("score", pytest.approx(tank_score())),
    "fuzzy": ("score", pytest.approx(0.6118, abs=2e-4)),
    "jc": ("beta", pytest.approx(2.2550, abs=1e-4)),
    "allocation": ("reliability", pytest.approx(0.7646, abs=1e-4)),
    "prediction": ("reliability", pytest.approx(0.9565, abs=1e-4)),
    "register": ("total_frequency", pytest.approx(1.05 * (1e-4 + 1.396e-2 / 20), rel=0.04)),
    "failures": ("mtbf", pytest.approx((366 * 24 - 36 + 275 * 12) / 2)),
    "failures-lives": ("mtbf", pytest.approx((400 + 600 + 3 * 900) / 2)),
    # The spared pump has a = 2, b = 9,000, c = 900 and D = 10,000.
    "allocation-attached": ("predicted_reliability", pytest.approx(0.9**2 * (1 + 2 * 0.9 * 0.09))),
    # Two pumps run for a year with one failure, and the mission is 500 hours.
    "allocation-two-levels": ("predicted_reliability", pytest.approx((17_520 / 18_020) ** 1.5)),
    "register-with-plan": ("planned_risk", pytest.approx(4_000 * 0.5 * 0.2 + 1_000)),
    "register-with-thickness": (
        "total_frequency",
        pytest.approx(1e-4 * damage_factor(8.4, 0.25, 731 / 365.25, 6.4, (138, 240, 415), "low", [0] * 4)),
    ),
}


def public_names():
    names = {"python": engine.__all__, "pages": list(PAGES)}
    of_store = {f"store {name}": command for name, command in commands.commands["store"].commands.items()}
    for name, command in (commands.commands | of_store).items():
        names[f"command {name}"] = [flag for parameter in command.params for flag in parameter.opts] or ["-"]
    for method in map(get_method, NAMES):
        choices = [f"{setting.name}={choice}" for setting in method.settings for choice in setting.choices]
        names[f"{method.name} settings"] = [*(setting.name for setting in method.settings), *choices]
        names[f"{method.name} samples"], names[f"{method.name} values"] = method.samples, list(method.value_labels)
        names |= {f"{method.name} table {table.name}": [each.name for each in table.columns] for table in method.tables}
        names |= {f"{method.name} result {name}": list(output.columns) for name, output in method.outputs.items()}
    return names


@pytest.mark.parametrize("stem", FIGURES)
def test_its_case_files_open(stem):
    name, expected = FIGURES[stem]
    assert evaluate(load_case(FOLDER / f"{stem}.json")).values[name] == expected


def test_its_thickness_case_opens():
    result = evaluate(load_case(FOLDER / "thickness.json"))
    assert column(result, "locations", "life", "cml") == pytest.approx({"Elbow": 8, "Straight": 34, "Tee": 28})


def test_each_of_its_links_holds_one_of_those_case_files():
    cases = [load_case(FOLDER / f"{stem}.json") for stem in (*FIGURES, "thickness")]
    linked = list(map(load_case, LINKS))
    assert len({cases.index(case) for case in linked}) == len(LINKS) >= 10


def test_its_workbook_and_its_store_open(tmp_path, monkeypatch):
    case = load_case(FOLDER / "prediction.json")
    assert list(case.scenarios) == ["Today", "Longer"]
    assert load_case(FOLDER / "prediction.xlsx") == case
    monkeypatch.setenv("PLANTRISK_STORE", str(tmp_path / "store"))
    with closing(sqlite3.connect(tmp_path / "store")) as store:
        store.executescript((FOLDER / "store.sql").read_text())
        (stored_id,) = store.execute("SELECT id FROM cases").fetchone()
    assert stored_case(stored_id) == case


@pytest.mark.parametrize("dumps", [["store.sql"], ["store.sql", "experts-store.sql"]])
def test_a_store_of_each_release_takes_a_publication_and_keeps_all_it_held(dumps, tmp_path, monkeypatch):
    held = restored_store(dumps, tmp_path, monkeypatch)
    assert run("publish", FOLDER / "prediction.json", "--base", "https://example.com").exit_code == 0
    with closing(sqlite3.connect(tmp_path / "store")) as store:
        assert held < set(store.iterdump())
    listed = [line.split()[0] for line in run("store", "list").stdout.splitlines()[1:]]
    assert sorted(listed) == ["case", "publication", *["round"] * (len(dumps) - 1)]


def test_its_publication_opens_and_takes_a_further_revision(tmp_path, monkeypatch):
    restored_store(["publication-store.sql"], tmp_path, monkeypatch)
    kept = json.loads((FOLDER / "publication.json").read_text())
    first, second = publication_of(query_of(kept["reader"])["published"]).revisions
    case = load_case(FOLDER / "register-with-thickness.json")
    assert (entry_of(first).case, second.name, second.note) == (case, "Monthly job", "A second item")
    assert first.main.value == FIGURES["register-with-thickness"][1]
    (mover,) = changes_between(summary_of(first), summary_of(second)).moved
    assert (mover.name, mover.before, mover.after) == ("P-9", None, pytest.approx(2e-4))
    ((key, text),) = kept["browser"].items()
    note = KeeperNotes({key.removeprefix(KeeperNotes.PREFIX): text}).of("0123456789abcdef")
    assert (note.seen, kept_with(note.secret).latest) == (2, second)
    assert json.loads(run("publish", kept["keeper"], "--base", "https://example.com").stdout)["revision"] == 3


def restored_store(dumps, tmp_path, monkeypatch):
    monkeypatch.setenv("PLANTRISK_STORE", str(tmp_path / "store"))
    with closing(sqlite3.connect(tmp_path / "store")) as store:
        for dump in dumps:
            store.executescript((FOLDER / dump).read_text())
        return set(store.iterdump())


def test_no_public_name_is_gone():
    now = public_names()
    for line in (line for file in FOLDER.glob("*names.txt") for line in file.read_text().splitlines()):
        place, _, names = line.partition(": ")
        assert set(names.split()) <= set(now[place])


def test_its_stored_summary_still_compares():
    stored = Summary.from_document(json.loads((FOLDER / "summary.json").read_text(encoding="utf-8")))
    walls = load_case(FOLDER / "thickness.json")
    assert differing(stored, summarise(evaluate(walls), get_method)) == []
    assert not changes_between(stored, summarise(evaluate(walls), get_method))
    later = changes_between(stored, summarise(evaluate(walls.with_settings(as_of="2060-01-01")), get_method))
    assert "Overdue: from 0 to 3 (worse)." in later.sentences()
