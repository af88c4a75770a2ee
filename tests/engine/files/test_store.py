import sqlite3
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest

from engine import InputError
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
    with pytest.raises(StoreError, match="full"):
        store_case(TANK)
    with pytest.raises(InputError, match="holds no case"):
        stored_case("0" * 32)


def test_a_missing_store_holds_no_case_and_a_damaged_one_says_so(path):
    path.parent.mkdir()
    with pytest.raises(InputError, match="holds no case"):
        stored_case("0" * 32)
    assert not path.exists()
    path.write_text("This is no database. " * 20)
    with pytest.raises(InputError, match="cannot be read"):
        stored_case("0" * 32)


def test_a_store_on_a_network_share_is_read(monkeypatch):
    monkeypatch.setattr(Path, "as_uri", lambda path: f"file://host{path.as_posix()}")  # as Windows writes it
    assert stored_case(store_case(TANK)) == TANK
