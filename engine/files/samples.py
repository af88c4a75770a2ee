"""The cases that ship with the product."""

from pathlib import Path

from ..model.case import Case
from .case_file import read_case

_FOLDER = Path(__file__).resolve().parents[2] / "sample_cases"


def sample_names() -> list[str]:
    return sorted(path.stem for path in _FOLDER.glob("*.json"))


def load_sample(name: str) -> Case:
    return read_case((_FOLDER / f"{name}.json").read_bytes())
