import random
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace

import pytest

from engine import InputError, load_case
from engine.files.store import StoreError, bytes_in_use
from engine.model import limits
from engine.publishing import upkeep
from engine.publishing.keeping import UnseenRevisionError, publish_first, publish_next, replace_secret, withdraw
from engine.publishing.reading import entry_of, kept_with, publication_of, summary_of

from .drafts import draft, site, with_walls


def cases_of(publication_id):
    return [entry_of(each).case for each in publication_of(publication_id).revisions]


def test_each_revision_keeps_its_case_its_figures_and_its_note():
    first, secret = publish_first(draft(site(), " A.\nKeeper ", "First\nreview"))
    publish_next(secret, draft(site(2_000_000), "B", "中文 <b>"), seen=1)
    revisions = publication_of(first.id).revisions
    assert [(each.number, each.name, each.note) for each in revisions] == [
        (1, "A. Keeper", "First\nreview"),
        (2, "B", "中文 <b>"),
    ]
    assert cases_of(first.id) == [site(), site(2_000_000)]
    assert [each.main.value for each in revisions] == pytest.approx([30.6, 61.2])
    assert summary_of(revisions[0]).table.rows == pytest.approx({"V-1": 30.6})


def test_a_case_comes_back_with_its_scenarios_attached_cases_day_and_cautions():
    sent = replace(load_case("tests/format_1/register-with-scenarios.json"), made_on="2026-01-02", cautions=("Stale",))
    sent = with_walls(sent, 3)
    assert cases_of(publish_first(draft(sent, summary_of=site()))[0].id) == [sent]


def test_the_store_holds_no_secret_and_a_readers_id_is_none(path):
    publication, secret = publish_first(draft(site()))
    assert secret.encode() not in path.read_bytes()
    for pretender in (publication.id, publication.keeper):
        for action in (withdraw, replace_secret, lambda key: publish_next(key, draft(site(5)), 1)):
            with pytest.raises(InputError, match="opens nothing"):
                action(pretender)
    assert kept_with(secret) == publication


def test_publishing_over_an_unseen_revision_is_stopped_and_says_whose_it_is():
    publication, secret = publish_first(draft(site()))
    publish_next(secret, draft(site(2), "Colleague", "New costs"), seen=1)
    with pytest.raises(UnseenRevisionError, match=r"Revision 2 was published on .* by Colleague: New costs"):
        publish_next(secret, draft(site(3)), seen=1)
    assert cases_of(publication.id) == [site(), site(2)]


def test_keepers_at_once_lose_no_revision():
    publication, secret = publish_first(draft(site()))

    def insist(each):
        while True:
            try:
                return publish_next(secret, each, kept_with(secret).latest.number).latest.number
            except UnseenRevisionError:
                continue

    drafts = [draft(site(cost)) for cost in range(1, 9)]
    with ThreadPoolExecutor(8) as pool:
        numbers = list(pool.map(insist, drafts))
    stored = cases_of(publication.id)
    assert sorted(numbers) == list(range(2, 10))
    assert [stored[number - 1] for number in numbers] == [each.case for each in drafts]


def test_revisions_share_an_attached_case_and_the_rows_before_added_ones():
    walls = with_walls(site(), 6_000)
    publication, secret = publish_first(draft(walls, summary_of=site()))
    alone = upkeep.sizes()[publication.id]
    later = [replace(site(5), cases=walls.cases), with_walls(site(5), 6_100)]
    for seen, each in enumerate(later, 1):
        publish_next(secret, draft(each, summary_of=site()), seen)
    assert upkeep.sizes()[publication.id] < 1.25 * alone
    assert cases_of(publication.id) == [walls, *later]


def test_any_edits_and_trims_leave_each_remaining_revision_whole():
    draw, published = random.Random(7), [with_walls(site(), 1_200)]
    publication, secret = publish_first(draft(published[0], summary_of=site()))
    for seen in range(1, 9):
        walls = published[-1].cases["Walls"]
        readings, at = list(walls.rows("readings")), draw.randrange(1_000)
        readings[at : at + draw.randrange(30)] = [{"tag": "V-1", "cml": f"new {seen}"}] * draw.randrange(30)
        published.append(replace(site(seen), cases={"Walls": walls.with_table("readings", readings)}))
        publish_next(secret, draft(published[-1], summary_of=site()), seen)
        upkeep.trim(publication.id, draw.randrange(2, 5))
        for each in (each for each in publication_of(publication.id).revisions if each.has_case):
            assert entry_of(each).case == published[each.number - 1]


def test_withdrawing_erases_it_even_from_a_store_that_is_switched_off(path, monkeypatch):
    other = publish_first(draft(site(7)))[0]
    publication, secret = publish_first(draft(with_walls(site(), 6_000), note="Confidential", summary_of=site()))
    before = bytes_in_use()
    monkeypatch.setenv("PLANTRISK_STORE_MB", "0")
    withdraw(secret)
    for opening in (lambda: publication_of(publication.id), lambda: kept_with(secret)):
        with pytest.raises(InputError, match="was withdrawn on"):
            opening()
    assert b"Confidential" not in path.read_bytes()
    assert bytes_in_use() < before - 40_000
    assert cases_of(other.id) == [site(7)]


def test_a_replaced_secret_opens_nothing_and_the_readers_link_stays():
    publication, old = publish_first(draft(site()))
    new = replace_secret(old)
    with pytest.raises(InputError, match="may have been replaced"):
        publish_next(old, draft(site(2)), 1)
    assert publish_next(new, draft(site(3)), 1).id == publication.id


@pytest.mark.parametrize(("cap", "words"), [("0.01", "is full"), ("0", "switched off")])
def test_a_store_with_no_room_says_so_and_loses_nothing(monkeypatch, cap, words):
    publication, secret = publish_first(draft(site()))
    monkeypatch.setenv("PLANTRISK_STORE_MB", cap)
    for action in (lambda: publish_next(secret, draft(site(2)), 1), lambda: publish_first(draft(site(2)))):
        with pytest.raises(StoreError, match=words):
            action()
    assert list(upkeep.sizes()) == [publication.id]
    assert cases_of(publication.id) == [site()]


def test_a_read_only_store_says_so_and_still_serves_readers(monkeypatch):
    (publication, secret), connect = publish_first(draft(site())), sqlite3.connect
    # File permissions do not bind root, so the connection is made read-only instead.
    monkeypatch.setattr(sqlite3, "connect", lambda at, *a, **k: connect(f"{at.as_uri()}?mode=ro", *a, **k, uri=True))
    with pytest.raises(StoreError, match="read-only"):
        publish_next(secret, draft(site(2)), 1)
    assert cases_of(publication.id) == [site()]


def test_the_limits_are_enforced_and_trimming_makes_room_again(monkeypatch):
    monkeypatch.setattr(limits, "REVISIONS", 3)
    publication, secret = publish_first(draft(site()))
    for seen in (1, 2):
        publish_next(secret, draft(site(seen)), seen)
    with pytest.raises(InputError, match="limit of 3 revisions"):
        publish_next(secret, draft(site(3)), 3)
    assert upkeep.trim(publication.id, keep=2) == 1
    first = publish_next(secret, draft(site(3)), 3).revisions[0]
    assert first.main.value == pytest.approx(30.6)
    with pytest.raises(InputError, match="no longer on this server"):
        entry_of(first)
    monkeypatch.setattr(limits, "PUBLICATION_BYTES", 20_000)
    with pytest.raises(InputError, match="over its limit"):
        publish_first(draft(with_walls(site(), 6_000), summary_of=site()))


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        ({"name": "n" * 81}, "80 characters"),
        ({"note": "n" * 2_001}, "2,000 characters"),
        ({"case": load_case("tank-criteria")}, "of a register case"),
    ],
)
def test_a_bad_draft_is_refused(bad, words):
    secret = publish_first(draft(site()))[1]
    with pytest.raises(InputError, match=words):
        publish_next(secret, replace(draft(site()), **bad), 1)


def test_a_damaged_revision_says_so_and_publishing_again_mends_it(path):
    publication, secret = publish_first(draft(site()))
    with closing(sqlite3.connect(path)) as store, store:
        store.execute("UPDATE blocks SET data = x'00'")
    with pytest.raises(InputError, match="revision 1 is damaged"):
        cases_of(publication.id)
    publish_next(secret, draft(site()), 1)
    assert cases_of(publication.id) == [site(), site()]


@pytest.mark.parametrize(("link_id", "words"), [("abc", "cut short"), ("0" * 32, "holds no publication")])
def test_a_link_to_nothing_says_so_and_makes_no_store(path, link_id, words):
    with pytest.raises(InputError, match=words):
        publication_of(link_id)
    assert not path.exists()
