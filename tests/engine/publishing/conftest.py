import pytest


@pytest.fixture(autouse=True)
def path(tmp_path, monkeypatch):
    monkeypatch.setenv("PLANTRISK_STORE", str(tmp_path / "cases.sqlite3"))
    return tmp_path / "cases.sqlite3"
