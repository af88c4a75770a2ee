"""`plantrisk link` and `plantrisk publish`."""

import json
from contextlib import suppress
from dataclasses import replace
from typing import Any

import click

from ..evaluation import evaluate
from ..files.links import KEEPER_PARAMETER, keeper_link, published_link, query_of, self_contained_link, short_link
from ..files.store import store_case
from ..methods import get_method
from ..model import limits
from ..model.case import Case
from ..model.changes import changes_between
from ..model.made_on import as_sent
from ..model.problems import InputError
from ..model.result import Notice
from ..model.summary import summarise
from ..publishing.keeping import Draft, UnseenRevisionError, publish_first, publish_next
from ..publishing.reading import Publication, Revision, entry_of, kept_with, linked_revision, summary_of
from .common import check_base, named_case, notice_lines, refusing
from .table_files import file_options, with_files

_BASE = click.option("--base", required=True, metavar="URL", help="The dashboard's address.")


@click.command()
@click.argument("source", metavar="CASE")
@_BASE
@click.option("--store", is_flag=True, help="Keep a case that is too large for a link in this machine's store.")
def link(source: str, base: str, store: bool) -> None:
    """Print a link that opens a case."""
    with refusing():
        case = as_sent(_opened(source), get_method)  # With view=read added, the link then keeps today's figures.
        address = self_contained_link(case, base)
        if not address and not store:
            raise InputError(
                f"The link would be over {limits.LINK_CHARACTERS:,} characters long. Send the case file, or add "
                "--store on the dashboard's machine for a short link."
            )
        click.echo(address or short_link(case, base, store_case(case)))


@click.command()
@click.argument("source", metavar="CASE")
@_BASE
@click.option("--keeper", metavar="LINK", help="Add a revision to the publication that has this keeper's link.")
@click.option("--by", "name", default="", metavar="NAME", help="Who publishes it.")
@click.option("--note", default="", metavar="TEXT", help="A note for the reader.")
@click.option("--after", type=click.IntRange(1), metavar="N", help="The latest revision that you have seen.")
@file_options
def publish(source: str, base: str, keeper: str | None, name: str, note: str, after: int | None, **files: Any) -> None:
    """Publish a case in this machine's store, and print its links as JSON.

    With a keeper's link as CASE, it brings the files into the latest revision and publishes the next.
    """
    notices: list[Notice] = []
    with refusing(notices):
        check_base(base)
        start = linked_revision(source)
        if keeper is None and start:
            keeper = source  # A reader's link is then refused, and starts no second publication.
        if after and keeper is None:
            raise InputError("--after names a revision of a publication. Add --keeper with that publication's link.")
        secret = "" if keeper is None else _secret_in(keeper)
        seen = _last_seen(kept_with(secret), start, after) if secret else None
        case = with_files(entry_of(start).case if start else _opened(source), notices, **files)
        # A revision is of the day on which it is published, whatever day its case was once sent on.
        case = as_sent(replace(case, made_on=""), get_method)
        result = evaluate(case)
        draft = Draft(case, summarise(result, get_method), name, note, is_from_script=True)
        if seen:
            publication = _publish_next(secret, draft, seen)
        else:
            publication, secret = publish_first(draft)
    warnings = notice_lines([*notices, *result.warnings])
    click.echo("\n".join([result.verdict, *warnings, *_news(publication, draft)]), err=True)
    links = published_link(base, case.method, publication.id), keeper_link(base, case.method, secret)
    click.echo(json.dumps({"reader": links[0], "keeper": links[1], "revision": publication.latest.number}))


def _opened(source: str) -> Case:
    case, doubts = named_case(source)
    for doubt in doubts:
        click.echo(f"Warning: {doubt}", err=True)
    return case


def _secret_in(keeper: str) -> str:
    """A blank is refused too. It is what a script passes when its variable is unset, and must start no new link."""
    secret = query_of(keeper).get(KEEPER_PARAMETER)
    if not secret:
        raise InputError("Give the whole keeper's link, which has ?keeper= in it. A reader's cannot publish.")
    return secret


def _last_seen(publication: Publication, start: Revision | None, after: int | None) -> int:
    """A script has seen the revision that it names or starts from, or else the first and its own, but no other."""
    latest = publication.latest
    if after and after > latest.number:
        raise InputError(
            f"Nothing was published, because there is no revision {after}. The latest is revision {latest.number}, "
            f"published {latest.credit()}.",
            f"If you have seen it, give --after {latest.number}.",
        )
    if after:
        return after
    if start and start.publication == publication.id:
        return start.number
    return max((each.number for each in publication.revisions if each.is_from_script), default=1)


def _publish_next(secret: str, draft: Draft, seen: int) -> Publication:
    try:
        return publish_next(secret, draft, seen)
    except UnseenRevisionError as error:
        remedy = (
            "To start from the latest revision, give the keeper's link as CASE. "
            f"To publish over it, add --after {error.unseen[-1].number}."
        )
        raise InputError(*error.problems, remedy) from None


def _news(publication: Publication, draft: Draft) -> list[str]:
    before = publication.before(publication.latest)
    with suppress(InputError):  # The new revision is published, whatever has become of the one before.
        if before:
            sentences = changes_between(summary_of(before), draft.summary).sentences()
            return [f"Since revision {before.number}, published {before.credit()}:", *(f"  {s}" for s in sentences)]
    return []
