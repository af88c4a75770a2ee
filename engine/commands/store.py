"""`plantrisk store`: for whoever runs the server. Each command is safe while the dashboard runs."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import click

from ..experts import rounds
from ..files import store as store_file
from ..files.links import keeper_link
from ..model.problems import InputError
from ..publishing import upkeep
from ..publishing.reading import publication_of
from ..text.wording import count, quoted, shorten
from .common import check_base, refusing, replacing


@dataclass(frozen=True)
class _Stored:
    kind: str
    id: str
    size: int  # in bytes


@click.group()
def store() -> None:
    """See what fills this machine's store, free room in it, and back it up."""


@store.command("list")
def list_contents() -> None:
    """List what the store holds, the largest first."""
    with refusing():
        used, cap = store_file.bytes_in_use(), store_file.cap_bytes()
        room = f"of {cap / 1e6:,.0f} MB" if cap > 0 else "and is switched off"
        click.echo(f"{store_file.store_path()} uses {used / 1e6:,.1f} MB {room}.")
        for each in sorted(_contents(), key=lambda each: -each.size):
            click.echo(f"{each.kind:<12}{each.id}{each.size / 1e3:>10,.0f} kB  {_description(each)}")


@store.command()
@click.argument("target", metavar="FILE", type=click.Path(path_type=Path))
def backup(target: Path) -> None:
    """Write a whole copy of the store to FILE."""
    with refusing():
        path = store_file.store_path()
        if not path.is_file():
            raise InputError(f"There is no store at {path}. Set {store_file.PATH_VARIABLE} as the dashboard has it.")
        if target.exists() and target.samefile(path):
            raise InputError("That is the store itself. Name another file.")
        with replacing(target) as draft:
            draft.touch(0o600)
            store_file.back_up(draft)
        click.echo(f"Backed up {path} as {target}.")


@store.command()
@click.argument("publication_id", metavar="ID")
@click.option("--keep", required=True, type=click.IntRange(2), metavar="N", help="How many of the latest to keep.")
def trim(publication_id: str, keep: int) -> None:
    """Free the room of a publication's oldest revisions."""
    with refusing():
        click.echo(f"Freed the room of {count(upkeep.trim(publication_id, keep), 'revision')}.")


@store.command()
@click.argument("ids", metavar="ID...", nargs=-1, required=True)
def remove(ids: tuple[str, ...]) -> None:
    """Delete publications, short links or rounds for good."""
    removers = {"publication": upkeep.remove, "case": store_file.remove_case, "round": rounds.remove}
    with refusing():
        kinds = {each.id: each.kind for each in _contents()}
        if unknown := [each for each in ids if each not in kinds]:
            raise InputError(f"The store holds no {quoted(unknown[0])}, so nothing was removed. List its contents.")
        for each in ids:
            removers[kinds[each]](each)
            click.echo(f"Removed the {kinds[each]} {each}.")


@store.command("new-keeper")
@click.argument("publication_id", metavar="ID")
@click.option("--base", required=True, metavar="URL", help="The dashboard's address.")
def new_keeper(publication_id: str, base: str) -> None:
    """Print a new keeper's link in place of one that was lost."""
    with refusing():
        check_base(base)
        method = publication_of(publication_id).method
        click.echo(keeper_link(base, method, upkeep.new_keeper(publication_id)))


def _contents() -> Iterator[_Stored]:
    for kind, sizes in (("publication", upkeep.sizes()), ("case", store_file.case_sizes()), ("round", rounds.sizes())):
        yield from (_Stored(kind, stored_id, size) for stored_id, size in sizes.items())


def _description(stored: _Stored) -> str:
    try:
        if stored.kind == "publication":
            latest = publication_of(stored.id).latest
            text = f"{shorten(latest.title)}: revision {latest.number}, published {latest.credit()}"
        elif stored.kind == "round":
            text = shorten(rounds.round_of(stored.id).asked.title)
        else:
            text = shorten(store_file.stored_case(stored.id).title)
    except InputError as error:
        text = str(error)
    # Visitors typed these, and a control character would reach the host's terminal.
    return "".join(each if each.isprintable() else " " for each in text)
