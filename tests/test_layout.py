"""Every method has the same parts, and the wheel ships them all."""

import shutil
import subprocess
import sys
import zipfile
from importlib import import_module
from pathlib import Path

import pytest

from engine.methods import NAMES, get_method
from ui.routes import METHOD_PAGES

ROOT = Path(__file__).parents[1]
PARTS = {
    "checks": {"problems": "check"},
    "calculation": {"calculate": "calculate"},
    "results": {"values": "result_values", "tables": "result_tables"},
    "messages": {"verdict": "verdict", "headlines": "headlines", "notices": "notices"},
    "what_if": {"what_if": "what_if"},
    "levers": {"levers": "levers"},
    "declarations": {"SETTINGS": "settings", "TABLES": "tables", "NOTICE_CODES": "notice_codes"},
}


def test_every_method_is_registered():
    assert sorted(METHOD_PAGES) == sorted(NAMES)


@pytest.mark.parametrize("name", NAMES)
def test_every_part_of_a_method_is_found_by_its_file_name(name):
    method = get_method(name)
    for file, parts in PARTS.items():
        module = import_module(f"engine.methods.{name}.{file}")
        assert all(getattr(module, part) is getattr(method, field) for part, field in parts.items())
    page = import_module(f"pages.{name}").PAGE
    assert page.method is method
    assert page.charts is import_module(f"ui.methods.{name}.charts").CHARTS
    assert (ROOT / "docs" / "methods" / f"{name}.md").exists()


def test_the_wheel_holds_every_file_of_the_product(tmp_path):
    source = shutil.copytree(ROOT, tmp_path / "source", ignore=shutil.ignore_patterns(".[!s]*", "__pycache__", "build"))
    subprocess.run([sys.executable, "-m", "build", "--wheel", "--no-isolation"], cwd=source, check=True)
    (wheel,) = (source / "dist").glob("*.whl")
    folders = ("engine", "ui", "pages", "sample_cases", "docs/methods", ".streamlit")
    needed = [source / "app.py", *(path for top in folders for path in (source / top).rglob("*") if path.is_file())]
    shipped = {name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info/" not in name}
    assert shipped == {f"plantrisk/{path.relative_to(source).as_posix()}" for path in needed}
