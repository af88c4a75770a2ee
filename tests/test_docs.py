"""The docs' examples run, and their lists are complete."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from docs.write_reference import FOLDER, reference
from engine import evaluate
from engine.files.case_file import read_case
from engine.methods import NAMES

# A group is started before the single tests, so these slow ones do not run last, with a core left idle.
pytestmark = pytest.mark.xdist_group("docs")

ROOT = Path(__file__).parents[1]
ENVIRONMENT = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}


def examples(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize("name", NAMES)
def test_the_reference_is_current(name):
    assert (FOLDER / f"{name}.md").read_text("utf-8") == reference(name)


@pytest.mark.parametrize(
    ("language", "runner", "expected"),
    [("sh", ["sh", "-ec"], "Grey score: 2.857"), ("python", [sys.executable, "-c"], "row U1.5, column E3")],
)
def test_the_installed_package_runs_the_examples_from_another_folder(language, runner, expected, tmp_path):
    (script,) = examples("command-line.md", language)
    assert expected in subprocess.check_output([*runner, script], cwd=tmp_path, env=ENVIRONMENT, text=True)


def test_the_guides_monthly_job_publishes_what_changed(tmp_path):
    (script,) = examples("guide.md", "sh")
    environment = ENVIRONMENT | {"PLANTRISK_STORE": str(tmp_path / "store")}
    done = subprocess.run(["sh", "-ec", script], cwd=tmp_path, env=environment, text=True, capture_output=True)
    assert re.search("Newly too thin.*: L-1 / Elbow", done.stderr)
    assert json.loads(done.stdout.splitlines()[-1])["revision"] == 2


def test_the_example_case_evaluates():
    (text,) = examples("case-format.md", "json")
    assert evaluate(read_case(text.encode())).values["beta"] == pytest.approx(
        3.06, abs=0.01
    )  # (2.9114 − ln 13) / 0.1131


def test_every_notice_code_is_listed():
    source = " ".join(path.read_text("utf-8") for path in (ROOT / "engine").rglob("*.py"))
    used = set(re.findall(r'Notice\(\s*"(?:warning|info)"[^,]*,\s*"(\w+)"', source))
    assert len(used) > 40
    pages = [ROOT / "docs" / "case-format.md", ROOT / "docs" / "command-line.md", *FOLDER.glob("*.md")]
    assert used <= {code for page in pages for code in re.findall(r"`(\w+)`", page.read_text("utf-8"))}


def test_links_between_the_pages_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
        for target in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
