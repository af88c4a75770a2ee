import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from engine import InputError
from engine.experts.rounds import round_of
from engine.files.store import StoreError, store_case, stored_case

from ...oracles import TANK


@pytest.fixture(autouse=True)
def path(tmp_path, monkeypatch):
    monkeypatch.setenv("PLANTRISK_STORE", str(tmp_path / "new folder" / "cases.sqlite3"))
    return tmp_path / "new folder" / "cases.sqlite3"


def test_simultaneous_writers_each_get_their_own_case_back():
    cases = [replace(TANK, title=str(number % 30)) for number in range(60)]
    with ThreadPoolExecutor(12) as pool:
        ids = list(pool.map(store_case, cases))
    assert len(set(ids)) == 30
    assert list(map(stored_case, ids)) == cases


def test_a_full_store_refuses_and_evicts_nothing(monkeypatch):
    kept = store_case(TANK)
    monkeypatch.setenv("PLANTRISK_STORE_MB", "0.001")
    with pytest.raises(StoreError, match=r"full.*case file"):
        store_case(replace(TANK, title="Another"))
    assert stored_case(kept) == TANK


def test_a_read_only_store_says_so_and_still_opens_its_cases(monkeypatch, path):
    kept, connect = store_case(TANK), sqlite3.connect
    # File permissions do not bind root, so the connection is made read-only instead.
    monkeypatch.setattr(
        sqlite3, "connect", lambda *_, **options: connect(f"{path.as_uri()}?mode=ro", **options | {"uri": True})
    )
    with pytest.raises(StoreError, match="read-only"):
        store_case(replace(TANK, title="Another"))
    assert stored_case(kept) == TANK


@pytest.mark.parametrize("stored_id", ["0" * 32, "%", "", "' OR 1=1 --"])
def test_no_other_id_opens_a_case(stored_id):
    store_case(TANK)
    with pytest.raises(InputError, match="case file"):
        stored_case(stored_id)


def test_a_store_that_refused_its_first_case_holds_none(monkeypatch):
    monkeypatch.setenv("PLANTRISK_STORE_MB", "0")
    with pytest.raises(StoreError, match="switched off"):
        store_case(TANK)
    with pytest.raises(InputError, match="holds no case"):
        stored_case("0" * 32)


def test_a_missing_store_holds_no_case_and_a_damaged_one_says_so(path):
    path.parent.mkdir()
    with pytest.raises(InputError, match="holds no case"):
        stored_case("0" * 32)
    assert not path.exists()
    path.write_text("This is no database. " * 20)
    with pytest.raises(InputError, match="store is damaged"):
        stored_case("0" * 32)


def assert_called(fault, kept):
    """By a writer, a reader of a link and an expert alike."""
    with pytest.raises(StoreError, match=f"store {fault}.*Download the case file"):
        store_case(replace(TANK, title="Another"))
    with pytest.raises(InputError, match=f"store {fault}.*case file"):
        stored_case(kept)
    with pytest.raises(InputError, match=f"store {fault}"):
        round_of("0" * 32)


def test_a_locked_store_is_called_locked_and_works_again_afterwards(monkeypatch, path):
    kept = store_case(TANK)
    monkeypatch.setattr("engine.files.store._PATIENCE_SECONDS", 0)
    with closing(sqlite3.connect(path, isolation_level=None)) as backup:
        backup.execute("BEGIN EXCLUSIVE")
        assert_called("is locked", kept)
    assert stored_case(kept) == TANK
    assert store_case(replace(TANK, title="Another")) != kept


@pytest.mark.parametrize(("intact_bytes", "logged"), [(0, "not a database"), (100, "malformed")])
def test_a_corrupt_store_is_called_damaged_and_is_left_as_it_is(path, caplog, intact_bytes, logged):
    kept = store_case(TANK)
    corrupt = path.read_bytes()[:intact_bytes].ljust(path.stat().st_size, b"x")  # SQLite's header has 100 bytes
    path.write_bytes(corrupt)
    assert_called("is damaged", kept)
    assert path.read_bytes() == corrupt
    assert logged in caplog.text
    assert str(path) in caplog.text


def test_one_damaged_case_is_not_blamed_on_the_whole_store(path):
    kept = store_case(TANK)
    with closing(sqlite3.connect(path, isolation_level=None)) as store:
        store.execute("UPDATE cases SET data = substr(data, 1, 50)")
    with pytest.raises(InputError, match="copy of the case is damaged"):
        stored_case(kept)
    assert store_case(TANK) == kept
    assert stored_case(kept) == TANK  # sharing the case again has mended its link


def test_a_store_whose_folder_cannot_be_made_names_the_setting(path):
    path.parent.write_text("A file is in the way.")
    with pytest.raises(StoreError, match=r"cannot be opened.*PLANTRISK_STORE"):
        store_case(TANK)


def test_a_store_on_a_network_share_is_read(monkeypatch):
    monkeypatch.setattr(Path, "as_uri", lambda path: f"file://host{path.as_posix()}")  # as Windows writes it
    assert stored_case(store_case(TANK)) == TANK
