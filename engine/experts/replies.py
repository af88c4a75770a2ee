"""One expert's reply: what it may hold, and its form as text, for where the server cannot keep it."""

import re
import time
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import count

from pydantic import Field, ValidationError

from ..files.secret_keys import id_of
from ..model import limits
from ..model.problems import InputError
from ..text.wording import quoted
from .documents import Document, Id
from .questions import Questionnaire

_OPENING, _CLOSING = "[plantrisk reply ", "]"
_IN_TEXT = re.compile(r"\[plantrisk[\s>]+reply([^\[\]]*)(\]?)")


class Reply(Document):
    NOUN = "reply"
    MAX_BYTES = limits.REPLY_BYTES

    round: Id
    id: Id
    time: float = Field(ge=0, le=1e10)  # in seconds since 1970
    name: str = Field(min_length=1, max_length=limits.NAME_CHARACTERS)
    comment: str = Field("", max_length=limits.COMMENT_CHARACTERS)
    answers: dict[str, float | None]  # by the question's key; None is “Cannot judge”

    @property
    def judged(self) -> dict[str, float]:
        """The answers other than “Cannot judge”."""
        return {key: answer for key, answer in self.answers.items() if answer is not None}

    def text(self) -> str:
        return f"{_OPENING}{self.token()}{_CLOSING}"


def make_reply(
    asked: Questionnaire, secret: str, name: str, comment: str, answers: Mapping[str, float | None]
) -> Reply:
    """Checks what an expert entered. The secret gives the reply its id, so using it again makes a correction."""
    name, comment = _one_line(name), _printable(comment).strip()
    if not name:
        raise InputError("Enter your name, so that the organiser knows whose reply this is.")
    for label, text, most in ("name", name, limits.NAME_CHARACTERS), ("comment", comment, limits.COMMENT_CHARACTERS):
        if len(text) > most:
            raise InputError(f"Your {label} has {len(text):,} characters; the limit is {most:,}. Shorten it.")
    if not answers:
        raise InputError("No question is answered yet. Answer at least one.")
    try:
        reply = Reply(
            round=asked.round, id=id_of(secret), time=time.time(), name=name, comment=comment, answers=dict(answers)
        )
    except ValidationError:
        raise Reply.damaged() from None
    return _checked(asked, reply)


def read_replies(asked: Questionnaire, text: str) -> list[Reply]:
    """Every reply in a text, such as an email that has broken and quoted its lines."""
    found = _IN_TEXT.findall(text)
    if not found:
        raise InputError(f"There is no reply in this. One starts with “{_OPENING.strip()}” and ends with “]”.")
    if not all(closing for _, closing in found):
        raise Reply.damaged()
    return [_checked(asked, Reply.from_token(re.sub(r"[\s>]", "", token))) for token, _ in found]


def latest(replies: Iterable[Reply]) -> list[Reply]:
    """The newest version of each reply, in the order in which they first appear."""
    found: dict[str, Reply] = {}
    for reply in replies:
        if reply.id not in found or reply.time > found[reply.id].time:
            found[reply.id] = reply
    return list(found.values())


def repeated_names(replies: Sequence[Reply]) -> list[str]:
    """The names that more than one reply has, whatever their capitals, each as it was first written."""
    counts = Counter(reply.name.casefold() for reply in replies)
    spellings = {reply.name.casefold(): reply.name for reply in reversed(replies)}
    return [spelling for name, spelling in spellings.items() if counts[name] > 1]


def distinct_names(replies: Sequence[Reply], in_use: Iterable[str] = ()) -> dict[str, str]:
    """A name for each reply, by its id, that no other reply has and that is not in use. A second Ann is “Ann (2)”."""
    # No expert can be called "indicator", since that is the first column of the scores.
    taken = {"indicator", *(name.casefold() for name in in_use)}
    names = {}
    for reply in replies:
        own = _one_line(reply.name) or "Expert"
        candidates = (own if number == 1 else f"{own} ({number})" for number in count(1))
        names[reply.id] = next(name for name in candidates if name.casefold() not in taken)
        taken.add(names[reply.id].casefold())
    return names


def _checked(asked: Questionnaire, reply: Reply) -> Reply:
    if reply.round != asked.round:
        raise InputError(f"The reply of {quoted(reply.name)} answers another round. Open it in that round.")
    if not all(asked.allows(key, answer) for key, answer in reply.answers.items()):
        raise InputError(f"The reply of {quoted(reply.name)} has answers that these questions do not allow.")
    return reply


def _printable(text: str) -> str:
    return "".join(each for each in text if each in "\n\t" or unicodedata.category(each) not in ("Cc", "Cs"))


def _one_line(text: str) -> str:
    return " ".join(_printable(text).split())
