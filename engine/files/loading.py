"""Opens a case from wherever it is kept."""

import os
from pathlib import Path

from ..model import limits
from ..model.case import Case
from ..model.problems import InputError
from ..text.wording import nearest, quoted
from .case_file import read_case
from .importing.tables import is_workbook
from .links import read_link
from .samples import load_sample, sample_names


def load_case(source: str | os.PathLike[str]) -> Case:
    """The case in a case file, a workbook, a sample of that name or a self-contained link."""
    name = os.fspath(source)
    if name.lower().startswith(("http://", "https://")) or "?case=" in name:
        return read_link(name)
    if os.path.isfile(name):  # noqa: PTH113  # unlike Path.is_file, it takes any text without raising
        return read_case_data(read_file(name))
    if name in sample_names():
        return load_sample(name)
    similar = nearest(name, sample_names())
    remedy = f"Did you mean the sample {quoted(similar)}?" if similar else "`plantrisk samples` lists the samples."
    raise InputError(f"There is no file or sample {quoted(name)}. {remedy}")


def read_case_data(data: bytes) -> Case:
    """A case file or a workbook, told apart by content."""
    if is_workbook(data):
        from .workbook import read_workbook  # openpyxl is slow to import

        return read_workbook(data)
    return read_case(data)


def read_file(path: str) -> bytes:
    try:
        with Path(path).open("rb") as file:
            data = file.read(limits.UPLOAD_BYTES + 1)
    except OSError as error:
        raise InputError(f"The file {quoted(path)} cannot be read: {error.strerror}. Check its name.") from None
    if len(data) > limits.UPLOAD_BYTES:
        raise InputError(f"{quoted(path)} is larger than the limit of {limits.UPLOAD_BYTES / 1e6:.0f} MB. Split it.")
    return data
