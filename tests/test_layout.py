"""Every method has a page and notes, and the wheel ships every file of the product."""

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


def test_every_method_is_registered():
    assert sorted(METHOD_PAGES) == sorted(NAMES)


@pytest.mark.parametrize("name", NAMES)
def test_every_method_has_its_page_and_its_notes(name):
    assert import_module(f"pages.{name}").PAGE.method is get_method(name)
    assert (ROOT / "docs" / "methods" / f"{name}.md").exists()


def test_the_wheel_holds_every_file_of_the_product(tmp_path):
    source = shutil.copytree(ROOT, tmp_path / "source", ignore=shutil.ignore_patterns(".[!s]*", "__pycache__", "build"))
    subprocess.run([sys.executable, "-m", "build", "--wheel", "--no-isolation"], cwd=source, check=True)
    (wheel,) = (source / "dist").glob("*.whl")
    folders = ("engine", "ui", "pages", "sample_cases", "docs/methods", ".streamlit")
    needed = [source / "app.py", *(path for top in folders for path in (source / top).rglob("*") if path.is_file())]
    shipped = {name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info/" not in name}
    assert shipped == {f"plantrisk/{path.relative_to(source).as_posix()}" for path in needed}
