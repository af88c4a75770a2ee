import csv
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from engine.cli import commands
from engine.files.case_file import write_case

from ..oracles import TANK, tank_score


def run(*arguments):
    return CliRunner().invoke(commands, list(map(str, arguments)), catch_exceptions=False)


def test_a_link_runs_as_its_case():
    link = run("link", "vinyl-chloride-tank", "--base", "https://example.test/risk/").stdout.strip()
    assert link.startswith("https://example.test/risk/grey?case=1.")
    values = json.loads(run("run", link, "--json", "--what-if").stdout)["values"]
    assert values["score"] == pytest.approx(tank_score())
    assert 0 < values["stability"] <= 1


def test_a_table_is_replaced_and_csv_is_written(tmp_path):
    (tmp_path / "v.csv").write_text(
        "name,distribution,mean,std,colour\nS,normal,7,2,red\nE,constant,1,0,\nC,constant,2,0,\n"
    )
    outcome = run("run", "lpg-tank", "--table", f"variables={tmp_path / 'v.csv'}", "--out", tmp_path / "out")
    assert "left out: “colour”" in outcome.stdout
    with (tmp_path / "out" / "values.csv").open(encoding="utf-8-sig") as file:
        assert float(dict(csv.reader(file))["beta"]) == pytest.approx(2)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["lpg-tnak"], "lpg-tank"),
        (["lpg-tank", "--table", "variables"], "“=”"),
        (["lpg-tank", "--table", "variables=absent.csv"], "cannot be read"),
        (["https://example.test/grey?case=1.eNq"], "damaged"),
    ],
)
def test_bad_input_exits_with_2(arguments, words):
    outcome = run("run", *arguments)
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert words in outcome.stderr


def test_a_large_case_is_stored_only_on_request(tmp_path, monkeypatch):
    monkeypatch.setenv("PLANTRISK_STORE", str(tmp_path / "store.sqlite3"))
    path = tmp_path / "large.json"
    path.write_bytes(write_case(TANK.with_table("experts", [{"name": str(3**power)[-12:]} for power in range(2_000)])))
    assert run("link", path, "--base", "http://host").exit_code == 2
    assert run("link", path, "--base", "http://host", "--store").stdout.startswith("http://host/grey?stored=")


def test_samples_are_listed():
    assert ["lpg-tank", "jc", "LPG", "tank"] in [line.split() for line in run("samples").stdout.splitlines()]


def test_flags_say_how_a_file_is_read(tmp_path):
    (file := tmp_path / "u.csv").write_text("x;y\n\n;Anlage;Ausf.;Tage;Count\n;Pumpe;12;100;7\n")
    flags = "--range units=B3:E4 --column units.name=Anlage --column units.failures=C --column units.hours=Tage"
    more = "--unit units.hours=days --leave-out units=Count --json"
    outcome = run("run", "cracking-unit-pumps", "--table", f"units={file}", *flags.split(), *more.split())
    result = json.loads(outcome.stdout)
    assert result["tables"]["units"][0]["failure_rate"] == pytest.approx(12.5 / 2400)  # with Jeffreys's prior
    codes = [notice["code"] for notice in result["notices"] if "left out: “Count”" in notice["message"]]
    assert codes == ["import", "left_out"]


def test_a_warning_is_printed_once_and_also_where_the_case_is_refused(tmp_path):
    (file := tmp_path / "v.csv").write_text("name,distribution,mean,std,colour\nX,normal,7,2,red\n")
    outcome = run("run", "lpg-tank", "--table", f"variables={file}")
    assert (outcome.exit_code, outcome.stderr.count("left out: “colour”")) == (2, 1)


def test_redirected_output_is_utf_8_under_any_code_page():
    command = [Path(sys.executable).with_name("plantrisk"), "run", "vinyl-chloride-tank"]
    assert "10⁻⁴" in subprocess.check_output(command, env=os.environ | {"PYTHONIOENCODING": "cp1252"}).decode()
