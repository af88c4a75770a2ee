import json
import re
from dataclasses import replace

import pytest

from engine import load_case
from engine.files.case_file import write_case
from engine.files.links import query_of
from engine.files.store import store_case
from engine.publishing.keeping import publish_first, publish_next
from engine.publishing.reading import entry_of, kept_with

from ..test_cli import run
from .drafts import draft, site

BASE = "https://example.test/risk"


@pytest.fixture
def publish(tmp_path):
    def publishing(case, *flags):
        (tmp_path / "case.json").write_bytes(write_case(case))
        return run("publish", tmp_path / "case.json", "--base", BASE, *flags)

    return publishing


def risk(link):
    return json.loads(run("run", link, "--json").stdout)["values"]["total_risk"]


def test_a_script_publishes_twice_under_one_link_and_is_told_what_changed(publish):
    first = json.loads(publish(site(), "--by", "Monthly job").stdout)
    assert re.fullmatch(rf"{BASE}/register\?published=[0-9a-f]{{32}}", first["reader"])
    assert first["revision"] == 1
    second = publish(site(2_000_000), "--keeper", first["keeper"])
    assert json.loads(second.stdout) == first | {"revision": 2}
    assert "V-1 from 30.6 to 61.2" in second.stderr
    assert [risk(first["reader"]), risk(first["reader"] + "&revision=1")] == pytest.approx([61.2, 30.6])


def test_since_takes_the_figures_that_were_published(publish, tmp_path):
    reader = json.loads(publish(site()).stdout)["reader"]
    (tmp_path / "next.json").write_bytes(write_case(site(3_000_000)))
    (mover,) = json.loads(run("run", tmp_path / "next.json", "--since", reader, "--json").stdout)["tables"]["movers"]
    assert mover == {"name": "V-1", "before": pytest.approx(30.6), "after": pytest.approx(91.8)}


def test_a_script_does_not_pass_over_a_revision_from_the_dashboard_unasked(publish):
    links = json.loads(publish(site()).stdout)
    publish_next(query_of(links["keeper"])["keeper"], draft(site(2_000_000), "Colleague", "New costs"), seen=1)
    stopped = publish(site(5), "--keeper", links["keeper"])
    assert (stopped.exit_code, stopped.stdout) == (2, "")
    assert re.search(r"(?s)by Colleague: New costs.*--after 2", stopped.stderr)
    assert risk(links["reader"]) == pytest.approx(61.2)
    assert json.loads(publish(site(5), "--keeper", links["keeper"], "--after", 2).stdout)["revision"] == 3


def test_a_revision_that_does_not_exist_cannot_have_been_seen(publish):
    links = json.loads(publish(site(), "--by", "Job").stdout)
    stopped = publish(site(5), "--keeper", links["keeper"], "--after", 2)
    assert (stopped.exit_code, stopped.stdout) == (2, "")
    assert re.search(r"(?s)no revision 2\. The latest is revision 1, .* by Job.*--after 1", stopped.stderr)
    assert risk(links["reader"]) == pytest.approx(30.6)


@pytest.mark.parametrize(
    ("case", "flags", "words"),
    [
        (site("much"), [], "consequence"),
        (site(), ["--keeper", ""], "whole keeper's link"),
        (site(), ["--keeper", f"{BASE}/register?published={'0' * 32}"], "A reader's cannot publish"),
        (site(), ["--keeper", f"{BASE}/register?keeper={'0' * 32}"], "opens nothing"),
        (site(), ["--base", "example.test"], "dashboard's address"),
        (site(), ["--after", 1], "Add --keeper"),
    ],
)
def test_bad_input_publishes_nothing(publish, path, case, flags, words):
    outcome = publish(case, *flags)
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert words in outcome.stderr
    assert not path.exists()


def test_the_host_lists_backs_up_and_frees_the_store(publish, tmp_path, monkeypatch):
    links, stored = json.loads(publish(site(), "--by", "Job\x1b[2J").stdout), store_case(load_case("lpg-tank"))
    publication = query_of(links["reader"])["published"]
    listed = run("store", "list").stdout
    assert re.search(rf"publication +{publication} .* Site: revision 1, published on .* by Job \[2J", listed)
    assert re.search(rf"case +{stored} .*LPG", listed)
    for _ in range(2):
        assert run("store", "backup", tmp_path / "backup").exit_code == 0
    assert run("store", "remove", stored, "unknown").exit_code == 2
    assert run("store", "remove", stored, publication).exit_code == 0
    assert len(run("store", "list").stdout.splitlines()) == 1
    assert "was withdrawn" in run("run", links["reader"]).stderr
    monkeypatch.setenv("PLANTRISK_STORE", str(tmp_path / "backup"))
    assert risk(links["reader"]) == pytest.approx(30.6)
    assert "store itself" in run("store", "backup", tmp_path / "backup").stderr


def test_the_host_gives_a_new_keepers_link_for_a_lost_one(publish):
    links = json.loads(publish(site()).stdout)
    keeper = run("store", "new-keeper", query_of(links["reader"])["published"], "--base", BASE).stdout.strip()
    assert publish(site(2), "--keeper", links["keeper"]).exit_code == 2
    assert json.loads(publish(site(2), "--keeper", keeper).stdout)["reader"] == links["reader"]


def test_a_monthly_file_reaches_the_walls_inside_a_published_register(publish, tmp_path):
    plant = load_case("tests/format_1/register-with-thickness.json")
    links = json.loads(publish(plant).stdout)
    ((name, walls),) = plant.cases.items()
    last = walls.rows("readings")[-1]
    (tmp_path / "new.csv").write_text(f"tag,cml,date,thickness\n{last['tag']},{last['cml']},2026-06-01,5\n")
    adding = "publish", links["keeper"], "--base", BASE, "--add", f"readings={tmp_path / 'new.csv'}", "--move-dates"
    assert f"Did you mean “{name}”" in run(*adding, "--within", name + "x").stderr
    secret = query_of(links["keeper"])["keeper"]
    publish_next(secret, draft(replace(plant, notes="Edited on the dashboard")), seen=1)
    outcome = run(*adding, "--within", name)
    assert "Newly too thin" in outcome.stderr
    latest = entry_of(kept_with(secret).revision(3)).case
    assert (latest.notes, latest.cases[name].rows("readings")[-1]["date"]) == ("Edited on the dashboard", "2026-06-01")


def test_a_first_script_has_seen_only_the_first_revision_and_a_readers_link_publishes_nothing(publish):
    publication, secret = publish_first(draft(site()))
    publish_next(secret, draft(site(2), "Colleague"), seen=1)
    assert "by Colleague" in publish(site(5), "--keeper", f"{BASE}/register?keeper={secret}").stderr
    assert "cannot publish" in run("publish", f"{BASE}/register?published={publication.id}", "--base", BASE).stderr
    assert run("store", "new-keeper", publication.id, "--base", "nonsense").exit_code == 2
    assert kept_with(secret).latest.number == 2
    assert len(run("store", "list").stdout.splitlines()) == 2
