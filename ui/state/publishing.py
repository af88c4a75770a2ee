"""A case and its publication: how the two stand, and what the keeper can do.

The actions are callbacks. One that fails changes nothing, and leaves its reason in `LastAttempt`.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace

from engine import Case, InputError, Result
from engine.files.store import StoreError
from engine.methods import get_method
from engine.model.summary import Summary, differing, summarise
from engine.publishing import keeping
from engine.publishing.keeping import Draft, UnseenRevisionError
from engine.publishing.reading import Publication, Revision, kept_with
from engine.text.dates import today

from .join_doubts import case_as_sent
from .keeper_notes import KeeperNote, keeper_notes
from .library import library
from .results import result_of
from .stored import published_case, published_summary
from .workspace import Workspace


@dataclass(frozen=True)
class Standing:
    note: KeeperNote
    publication: Publication
    has_other_inputs: bool  # than the latest revision
    has_other_figures: bool  # from the same inputs, since the day or the version of plantrisk has moved on

    @property
    def unseen(self) -> tuple[Revision, ...]:
        return self.publication.revisions[self.note.seen :]

    @property
    def differs(self) -> bool:
        return self.has_other_inputs or self.has_other_figures

    @property
    def next_number(self) -> int:
        return self.publication.latest.number + 1


@dataclass
class LastAttempt:
    fault: str = ""
    case: Case | None = None  # The fault is shown for as long as the case stays the same.


@dataclass
class _Summarised:
    result: Result | None = None
    summary: Summary | None = None


def standing_of(space: Workspace, result: Result | None) -> Standing | InputError | None:
    """None for a case that is not published, and the reason where its publication cannot be reached."""
    if (note := keeper_notes().of(space.id)) is None:
        return None
    try:
        publication = kept_with(note.secret)
    except InputError as error:
        return error
    has_other_inputs, has_other_figures = not _is_as_published(space, publication, publication.latest.number), False
    if result and not has_other_inputs:
        with suppress(InputError):
            has_other_figures = bool(differing(published_summary(publication.latest), summary_for(space, result)))
    return Standing(note, publication, has_other_inputs, has_other_figures)


def summary_for(space: Workspace, result: Result) -> Summary:
    known = space.state(_Summarised)
    if known.result is not result or known.summary is None:
        known.result, known.summary = result, summarise(result, get_method)
    return known.summary


def publish(space: Workspace, shown: KeeperNote | None, name: str, note: str = "") -> bool:
    """`shown` is the keeper's note as the page had it, so that a second click cannot publish a second revision."""
    notes = keeper_notes()
    if notes.of(space.id) != shown:
        return False
    with _attempt(space, "Nothing was published."):
        if not name.strip():
            raise InputError("Type your name, so that readers know whom to ask.")
        draft = _draft(space, name, note)
        if shown:
            publication, secret = keeping.publish_next(shown.secret, draft, shown.seen), shown.secret
        else:
            publication, secret = keeping.publish_first(draft)
        _tie(space, publication, secret, publication.latest.number, name.strip())
        space.say(f"Revision {publication.latest.number} is published. The reader's link is under Share.")
        return True
    return False


def go_on_with(space: Workspace, publication: Publication, secret: str, seen: int) -> None:
    """Makes this the case from which the publication's next revision comes, after the one numbered `seen`."""
    space.state(LastAttempt).fault = ""
    _tie(space, publication, secret, seen)


def open_latest(publication: Publication, secret: str) -> Workspace:
    """Shows the latest revision as a new case of the visitor's. Raises InputError where it cannot be read."""
    space = library().open(published_case(publication.latest))
    _tie(space, publication, secret, publication.latest.number)
    library().show_sources(space)
    return space


def catch_up(space: Workspace, publication: Publication, note: KeeperNote) -> None:
    """Goes on from the latest revision.

    A case with no edits of its own is brought up to date where it is, with the cases that it uses, so that the next
    file cannot go into an outdated twin. One that has edits is kept, under a title that tells it from the new one.
    """
    number = publication.latest.number
    with _attempt(space, "Nothing was changed."):
        latest = published_case(publication.latest)
        if _is_as_published(space, publication, note.seen):
            library().update(space, latest, f"revision {number} was taken over")
            _tie(space, publication, note.secret, number)
            space.say(f"This case is now as revision {number} has it.")
        else:
            # They are renamed first, since opening the revision may close idle cases.
            for each in [library().spaces[case_id] for case_id in (space.id, *space.followed_ids())]:
                each.edit(replace(each.case, title=f"{each.title} (set aside {today()})"))
            opened = open_latest(publication, note.secret)
            opened.say(f"This is revision {number}. Your edits are set aside under Open.")
            keeper_notes().untie(space.id)


def withdraw(space: Workspace, note: KeeperNote) -> None:
    with _attempt(space, "It was not withdrawn."):
        keeping.withdraw(note.secret)
        keeper_notes().forget(note.publication)
        space.say("The publication is withdrawn. Your case stays in this browser.")


def replace_secret(space: Workspace, note: KeeperNote) -> None:
    if keeper_notes().of(space.id) == note:
        with _attempt(space, "It was not replaced."):
            keeper_notes().set_secret(note.publication, keeping.replace_secret(note.secret))
            space.say("The keeper's link is replaced. The earlier one opens nothing now.")


def _is_as_published(space: Workspace, publication: Publication, number: int) -> bool:
    """A revision that cannot be read differs from any case, so that it can be published again."""
    with suppress(InputError):
        return _content(published_case(publication.revision(number))) == _content(case_as_sent(space))
    return False


def _content(case: Case) -> Case:
    """What a reader could tell apart, the day aside."""
    return replace(case, made_on="", import_answers={})


def _draft(space: Workspace, name: str, note: str) -> Draft:
    case = case_as_sent(space)
    try:
        result = result_of(case)
    except InputError:
        raise InputError("The case has no result yet. Mend the problems that the page lists.") from None
    return Draft(case, summarise(result, get_method), name, note)


def _tie(space: Workspace, publication: Publication, secret: str, seen: int, name: str = "") -> None:
    keeper_notes().keep(space.id, publication, secret, seen, name)
    library().make_own(space)


@contextmanager
def _attempt(space: Workspace, if_failed: str) -> Iterator[None]:
    attempt = space.state(LastAttempt)
    attempt.fault, attempt.case = "", space.case
    try:
        yield
    except UnseenRevisionError:
        attempt.fault = f"{if_failed} Someone else has just published a revision. See it under Share."
    except (InputError, StoreError) as error:
        attempt.fault = f"{if_failed} {error}"
