import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from pathlib import Path
from random import Random
from urllib.parse import urlsplit

import pytest

from engine import InputError, evaluate, load_case
from engine.experts import rounds
from engine.experts.replies import read_replies
from engine.files.store import StoreError, store_case, stored_case

from ...oracles import TANK
from .panel import SECRET, asking, reply_of, taking
from .test_taking import SMALL

FOLDER = Path(__file__).parents[2] / "format_1"
ASKED = asking(TANK)


@pytest.fixture(autouse=True)
def path(tmp_path, monkeypatch):
    monkeypatch.setenv("PLANTRISK_STORE", str(tmp_path / "store"))
    return tmp_path / "store"


def reply(name, mark=1, **options):
    return reply_of(ASKED, name, {"U1.1": mark}, **options)


def at_once(replies):
    start = threading.Barrier(len(replies))

    def send(each):
        start.wait()
        with suppress(InputError):
            rounds.send(each)
            return each.id

    with ThreadPoolExecutor(len(replies)) as pool:
        return set(pool.map(send, replies)) - {None}


def restore(path, name):
    with closing(sqlite3.connect(path)) as store:
        store.executescript((FOLDER / name).read_text())


def test_50_simultaneous_replies_are_all_kept():
    rounds.start_round(ASKED)
    replies = [reply(f"P{n}", 1 + n % 5) for n in range(50)]
    at_once(replies)
    assert {each.id: each for each in rounds.replies_to(SECRET)} == {each.id: each for each in replies}


def test_a_full_round_takes_corrections_and_no_newcomer_even_in_a_race():
    rounds.start_round(ASKED)
    kept = at_once([reply(f"P{n}") for n in range(110)])
    assert len(kept) == 100
    assert {each.id for each in rounds.replies_to(SECRET)} == kept
    assert rounds.round_of(ASKED.round).is_full
    with pytest.raises(InputError, match="full"):
        rounds.send(reply("Late"))
    rounds.send(corrected := reply(rounds.replies_to(SECRET)[0].name, 5))
    assert rounds.replies_to(SECRET)[0] == corrected


def test_the_panels_link_neither_reads_closes_deletes_nor_overwrites(path):
    rounds.start_round(ASKED)
    rounds.send(ann := reply("Ann", secret="the secret of Ann"))
    rounds.set_closed(ASKED.round, True)
    rounds.delete_round(ASKED.round)
    rounds.send(other := reply("Ann", 5, secret=ann.id))
    assert rounds.replies_to(ASKED.round) == []
    assert rounds.replies_to(SECRET) == [ann, other]
    assert not any(secret in path.read_bytes() for secret in (SECRET.encode(), b"the secret of Ann"))


def test_a_closed_or_deleted_round_says_so_and_deleting_leaves_nothing_in_the_file(path):
    with pytest.raises(InputError, match="no round"):
        rounds.round_of(ASKED.round)
    rounds.start_round(ASKED)
    rounds.send(ann := reply("Ann"))
    rounds.set_closed(SECRET, True)
    with pytest.raises(InputError, match="closed"):
        rounds.send(reply("Ann", 2))
    rounds.set_closed(SECRET, False)
    rounds.send(reply("Bo"))
    assert ann.packed() in path.read_bytes()
    rounds.delete_round(SECRET)
    for attempt in lambda: rounds.send(ann), lambda: rounds.round_of(ASKED.round):
        with pytest.raises(InputError, match="deleted"):
            attempt()
    assert not any(data in path.read_bytes() for data in (ann.packed(), ASKED.packed()))


def test_the_cap_covers_rounds_and_deleting_one_makes_room(path, monkeypatch):
    monkeypatch.setenv("PLANTRISK_STORE_MB", "0.06")
    rounds.start_round(ASKED)
    with pytest.raises(StoreError, match="full"):
        for n in range(100):
            rounds.send(reply(f"P{n}", comment=Random(n).randbytes(1_000).hex()))
    assert len(rounds.replies_to(SECRET)) == n > 5
    assert path.stat().st_size < 60_000 + 2 * 4_096  # SQLite grows by whole pages
    with pytest.raises(StoreError, match="full"):
        store_case(TANK)
    rounds.delete_round(SECRET)
    assert stored_case(store_case(TANK)) == TANK


def test_a_released_store_takes_a_round_and_keeps_its_case(path):
    restore(path, "store.sql")
    with pytest.raises(InputError, match="no round"):
        rounds.round_of(ASKED.round)
    rounds.start_round(ASKED)
    rounds.send(ann := reply("Ann"))
    assert rounds.replies_to(SECRET) == [ann]
    assert stored_case("08cc798a0ea13a9849f2b63f66febb7c") == load_case(FOLDER / "prediction.json")


def test_the_stored_round_link_reply_and_case_of_format_1_open(path):
    restore(path, "experts-store.sql")
    link, text = (FOLDER / "experts-round.txt").read_text().splitlines()
    asked = rounds.round_of(urlsplit(link).query.removeprefix("ask=")).asked
    assert rounds.round_of(rounds.panel_token(SECRET)).asked == asked
    (ann,) = rounds.replies_to(SECRET)
    (bo,) = read_replies(asked, text)
    assert evaluate(taking(SMALL, asked, ann, bo).taken(False)).values["score"] == pytest.approx(1.5 / 4 + 2 * 3 / 4)
    assert taking(load_case(FOLDER / "experts-taken.json"), asked, ann, bo).is_done
