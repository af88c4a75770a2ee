"""Opens a case from wherever it is kept."""

import os
import re
import warnings
from pathlib import Path

from ..model import limits
from ..model.case import Case
from ..model.problems import InputError
from ..text.wording import nearest, quoted
from .case_file import read_case
from .importing.formats.source import Source
from .importing.options import Question
from .links import read_link
from .samples import load_sample, sample_names

# An edited sheet of a saved workbook is read as an import is, but Open has none of the choices that it may advise.
_CHOICE = re.compile(r"\b(choose|say wh(at|ich)|give the column)\b", re.IGNORECASE)
_BY_IMPORT = "Opening has no such choices. Copy that sheet to a file of its own, clear it here, and Import the copy."


def load_case(source: str | os.PathLike[str]) -> Case:
    """The case in a case file, a workbook, a sample of that name or a self-contained link."""
    case, doubts = open_case(os.fspath(source))
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=2)
    return case


def open_case(name: str) -> tuple[Case, list[str]]:
    """As `load_case`, but it returns the warnings that a workbook can give."""
    if name.lower().startswith(("http://", "https://")) or "?case=" in name:
        return read_link(name), []
    if os.path.isfile(name):  # noqa: PTH113  # unlike Path.is_file, it takes any text without raising
        return open_source(Source(read_file(name)))
    if name in sample_names():
        return load_sample(name), []
    similar = nearest(name, sample_names())
    remedy = f"Did you mean the sample {quoted(similar)}?" if similar else "`plantrisk samples` lists the samples."
    raise InputError(f"There is no file or sample {quoted(name)}. {remedy}")


def open_source(source: Source) -> tuple[Case, list[str]]:
    """A case file or a workbook, told apart by content."""
    if source.is_workbook:
        from .workbook import read_workbook  # XlsxWriter is slow to import

        try:
            case, doubts = read_workbook(source)
        except InputError as error:
            advises_choice = any(isinstance(each, Question) or _CHOICE.search(each.message) for each in error.problems)
            raise InputError(*error.problems, *[_BY_IMPORT] * advises_choice) from None
        return case, [*doubts, *[_BY_IMPORT] * any(map(_CHOICE.search, doubts))]
    return read_case(source.data), []


def holds_case(source: Source) -> bool:
    """Whether the file is a saved case, as opposed to tables that are to be imported."""
    from .workbook import is_saved_case

    return (
        is_saved_case(source)
        if source.is_workbook
        else source.data.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"{")
    )


def read_file(path: str) -> bytes:
    try:
        with Path(path).open("rb") as file:
            data = file.read(limits.UPLOAD_BYTES + 1)
    except OSError as error:
        raise InputError(f"The file {quoted(path)} cannot be read: {error.strerror}. Check its name.") from None
    if len(data) > limits.UPLOAD_BYTES:
        raise InputError(f"{quoted(path)} is larger than the limit of {limits.UPLOAD_BYTES / 1e6:.0f} MB. Split it.")
    return data
