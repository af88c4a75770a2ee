"""What the commands do alike."""

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

import click

from ..files.loading import open_case
from ..files.store import StoreError
from ..model.case import Case
from ..model.problems import InputError
from ..model.result import Notice
from ..publishing.reading import entry_of, linked_revision
from ..text.wording import quoted

_BAD_INPUT = 2


def named_case(source: str) -> tuple[Case, list[str]]:
    """The case that CASE names, and any warnings of a workbook. A publication is looked up in this machine's store."""
    revision = linked_revision(source)
    return (entry_of(revision).case, []) if revision else open_case(source)


@contextmanager
def refusing(notices: Sequence[Notice] = ()) -> Iterator[None]:
    """Ends the command on bad input. `notices` are printed too, since how a file was read is often the cause."""
    try:
        yield
    except (InputError, StoreError) as error:
        click.echo("\n".join([*notice_lines(notices), str(error)]), err=True)
        sys.exit(_BAD_INPUT)


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """Gives a draft to write, which takes the target's place in one step. An earlier file lasts until it is whole."""
    draft = target.parent / f".{target.name}.{os.getpid()}.part"
    try:
        yield draft
        draft.replace(target)
    except OSError as error:
        raise InputError(f"Cannot write {quoted(target)}: {error.strerror}. Choose another file.") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def notice_lines(notices: Sequence[Notice]) -> list[str]:
    """A message that has two codes, as `left_out` repeats `import` for programs, is printed once."""
    return list(dict.fromkeys(f"{notice.level.capitalize()}: {notice.message}" for notice in notices))


def check_base(base: str) -> None:
    """A link that leads nowhere is found out only by its reader."""
    with suppress(ValueError):
        parts = urlsplit(base)
        if parts.scheme in ("http", "https") and parts.netloc and not parts.query and not parts.fragment:
            return
    raise InputError(f"--base is {quoted(base)}. Give the dashboard's address, such as https://example.com/risk.")
