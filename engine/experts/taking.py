"""Writes replies into a case. Doing it again changes only what the experts have changed.

A reply joins the case's expert of the same name, who keeps their weight and their answers to other questions. Any
other reply becomes a new expert. Either way the expert's row gets a tag in its column `reply`, by which a corrected
reply finds that expert again, even under a new name.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from ..methods import get_method
from ..model import limits
from ..model.case import Case, Cell, Row, cell_text, column_names, is_blank
from ..model.edits import with_renames
from ..model.problems import InputError
from ..shared.hierarchy.judgements import alternative_names, expert_names
from ..text.numbers import NumberError, parse_number
from ..text.wording import count, listing, quoted
from .fitting import QuestionFit
from .questions import Questionnaire
from .replies import Reply, distinct_names
from .sample_answers import sample_rows

JOINT_JUDGEMENTS, MEMBERSHIPS = "joint judgements", "memberships given directly"
_CAUSES_SHOWN = 8


@dataclass(frozen=True)
class Taking:
    """What taking some replies would do to a case, and the case that results."""

    case: Case
    asked: Questionnaire
    fit: QuestionFit
    replies: Sequence[Reply]
    left_out: Sequence[Reply] = ()  # Their answers leave the case, if they were taken before.

    @cached_property
    def others(self) -> list[str]:
        """Who else has answers to these questions in the case: those whom no reply of this round belongs to."""
        panel = {*self._tagged, *self._joined.values()}
        answering = dict.fromkeys([*self._scorers, *self._judges])
        found = [name or JOINT_JUDGEMENTS for name in answering if name not in panel]
        return [*found, MEMBERSHIPS] if self._has_memberships else found

    @cached_property
    def sample_left(self) -> list[str]:
        """The tables with answers of a sample that these questions do not cover, and that would still count."""
        found = sample_rows(self.case).items()
        return [
            table for table, rows in found if not all(self._is_scored(row) or self._is_compared(row) for row in rows)
        ]

    @property
    def is_done(self) -> bool:
        """Whether the case has these replies as they stand, in whatever order."""
        try:
            return _contents(self.taken(keep_others=True)) == _contents(self.case)
        except InputError:
            return False

    def taken(self, keep_others: bool) -> Case:
        """The case with the replies. The others' answers to the same questions stay beside them, or else go."""
        case = self._without_idle_experts(self._without_replaced_answers(keep_others), keep_others)
        names = distinct_names(self.replies, set(expert_names(case)) - set(self._joined.values()))
        # The experts are renamed by way of their replies' ids, since two of them may have swapped names.
        case = _renamed(case, {name: reply_id for reply_id, name in self._joined.items()})
        case = _renamed(case, {reply_id: names[reply_id] for reply_id in self._joined})
        case = self._with_experts(case, names)
        case = self._with_scores(case, names)
        case = self._with_comparisons(case, names)
        total = len(expert_names(case))
        if total > limits.OPEN_COLUMNS:
            raise InputError(f"That makes {total} experts; the limit is {limits.OPEN_COLUMNS}. Leave some out.")
        return case

    def cautions(self) -> Iterator[str]:
        """What the organiser should know before taking the replies."""
        judged = {key for reply in self.replies for key in reply.judged}
        reasons = [reason for key, reason in self.fit.misfits.items() if key in judged]
        if reasons:
            causes = list(dict.fromkeys(reasons))
            if len(causes) > _CAUSES_SHOWN:
                causes[_CAUSES_SHOWN:] = [f"There are {len(causes) - _CAUSES_SHOWN} more changes."]
            lost = count(len(reasons), "question")
            yield f"The answers to {lost} no longer fit the case, and are not taken. {' '.join(causes)}"
        if self.fit.unasked:
            yield f"The replies do not cover {listing(map(quoted, self.fit.unasked))}. What the case has there stays."
        gaps = [quoted(self.asked.questions[key]) for key in self.fit.places if key not in judged]
        if gaps:
            yield f"Nobody has judged {listing(gaps, 4)}. The case may then need answers typed in."
        if self._has_memberships:
            yield "Some of these indicators have memberships given directly. If those are kept, scores there go unused."
        if not self.is_done:
            yield from self._cautions_about_experts()

    def _cautions_about_experts(self) -> Iterator[str]:
        replaced = (self._replaced_scorers & set(self._scorers)) | (self._replaced_judges & set(self._judges))
        names = listing(map(quoted, sorted(replaced - set(self._tagged))))
        if names:
            yield f"The case has earlier answers to these questions from {names}. Their replies replace those."
        strangers = listing(quoted(reply.name) for reply in self.replies if reply.id not in self._joined)
        if strangers and _weights(self.case):
            yield (
                f"The case weights its experts, but has no weight for {strangers}. Such a reply takes the mean "
                "weight. If a name is only spelt differently, first change it in the Experts table."
            )

    # Which expert each reply belongs to.

    @property
    def _round_tag(self) -> str:
        """The start of every tag of this round. It has too little of the round's id to lead a reader to the round."""
        return f"r{self.asked.round[:6]}-"

    def _tag(self, reply: Reply) -> str:
        return self._round_tag + reply.id[:10]

    @cached_property
    def _tagged(self) -> dict[str, str]:
        """The tags of the experts whose replies to this round were taken earlier, by their names in the case."""
        tags = {cell_text(row.get("name")): cell_text(row.get("reply")) for row in self.case.rows("experts")}
        return {name: tag for name, tag in tags.items() if name and tag.startswith(self._round_tag)}

    @cached_property
    def _joined(self) -> dict[str, str]:
        """The name of the case's expert that each reply joins, by the reply's id. A newcomer is not listed."""
        dropped = set(map(self._tag, self.left_out))
        free = [name for name in expert_names(self.case) if name not in self._tagged or self._tagged[name] in dropped]
        earlier = {tag: name for name, tag in self._tagged.items()}
        joined = {}
        for reply in self.replies:
            own = earlier.get(self._tag(reply))
            namesakes = [name for name in free if _folded(name) == _folded(reply.name)]
            if own and (not namesakes or _folded(own) == _folded(reply.name)):
                joined[reply.id] = own
            elif namesakes:
                joined[reply.id] = reply.name if reply.name in namesakes else namesakes[0]
                free.remove(joined[reply.id])
        return joined

    @cached_property
    def _released(self) -> dict[str, Reply]:
        """The experts whose reply is now left out or belongs to another expert, by name, each with that reply."""
        earlier = {tag: name for name, tag in self._tagged.items()}
        released = {}
        for reply in (*self.replies, *self.left_out):
            name = earlier.get(self._tag(reply))
            if name and name != self._joined.get(reply.id):
                released[name] = reply
        return released

    # Which of the case's answers are to the questions that were asked.

    @cached_property
    def _score_keys(self) -> dict[str, str]:
        """The key of the question that scores each indicator, by the indicator's ID."""
        return {place.ids[0]: key for key, place in self.fit.places.items() if len(place.ids) == 1}

    @cached_property
    def _compared_items(self) -> set[tuple[str, str]]:
        """Each item that is compared, after the criterion that it is compared under, if any."""
        pairs = (place for place in self.fit.places.values() if len(place.ids) == 2)
        return {(place.criterion, name) for place in pairs for name in place.ids}

    def _is_scored(self, row: Row) -> bool:
        return cell_text(row.get("indicator")) in self._score_keys

    def _is_compared(self, row: Row) -> bool:
        criterion = cell_text(row.get("criterion"))
        return all((criterion, cell_text(row.get(side))) in self._compared_items for side in "ab")

    @cached_property
    def _scorers(self) -> list[str]:
        rows = filter(self._is_scored, self.case.rows("scores"))
        return [name for row in rows for name, cell in row.items() if name != "indicator" and cell_text(cell)]

    @cached_property
    def _judges(self) -> list[str]:
        rows = filter(self._is_compared, self.case.rows("comparisons"))
        return [cell_text(row.get("expert")) for row in rows if cell_text(row.get("value"))]

    @cached_property
    def _has_memberships(self) -> bool:
        rows = filter(self._is_scored, self.case.rows("memberships"))
        return any(not is_blank({**row, "indicator": None}) for row in rows)

    @cached_property
    def _replaced_scorers(self) -> set[str]:
        return self._experts_answering(lambda key: self.asked.questions[key].is_score)

    @cached_property
    def _replaced_judges(self) -> set[str]:
        return self._experts_answering(lambda key: not self.asked.questions[key].is_score)

    def _experts_answering(self, is_of_kind: Callable[[str], bool]) -> set[str]:
        """The case's experts whose reply answers any question of one kind.

        Only their earlier answers of that kind go. So a reply of scores alone leaves typed comparisons as they are.
        """
        owners = [(self._joined[reply.id], reply) for reply in self.replies if reply.id in self._joined]
        owners += self._released.items()
        return {name for name, reply in owners if any(map(is_of_kind, reply.answers))}

    # The steps of `taken`.

    def _without_replaced_answers(self, keep_others: bool) -> Case:
        outsiders = {"", *expert_names(self.case)} - {*self._tagged, *self._joined.values()}  # "" judges jointly
        scorers = self._replaced_scorers if keep_others else self._replaced_scorers | outsiders
        judges = self._replaced_judges if keep_others else self._replaced_judges | outsiders

        def blanked(row: Row) -> Row:
            if not self._is_scored(row):
                return row
            return {name: None if name in scorers and name != "indicator" else cell for name, cell in row.items()}

        def stays(row: Row) -> bool:
            return not (self._is_compared(row) and cell_text(row.get("expert")) in judges)

        # The experts are listed first, or one whom only the comparisons name would vanish with them.
        listed = {cell_text(row.get("name")) for row in self.case.rows("experts")}
        unlisted: list[Row] = [{"name": name} for name in expert_names(self.case) if name not in listed]
        case = self.case.with_table("experts", [*self.case.rows("experts"), *unlisted])
        case = case.with_table("scores", map(blanked, case.rows("scores")))
        case = case.with_table("comparisons", filter(stays, case.rows("comparisons")))
        if not keep_others:
            case = case.with_table("memberships", (row for row in case.rows("memberships") if not self._is_scored(row)))
        return case

    def _without_idle_experts(self, case: Case, keep_others: bool) -> Case:
        """Removes the experts who are left with no answers. One who has a weight and may yet reply stays."""
        joined, weighted = set(self._joined.values()), set(_weights(case))
        idle = set(expert_names(case)) - joined - _scoring(case) - _judging(case)
        gone = set()
        for name in idle:
            if name in self._released:
                is_awaited = name in weighted and self._released[name] in self.left_out
            else:
                is_awaited = keep_others or name in self._tagged or name in weighted
            if not is_awaited:
                gone.add(name)
        untagged = set(self._released) - joined
        experts = []
        for row in case.rows("experts"):
            name = cell_text(row.get("name"))
            if name not in gone:
                experts.append(_without(row, {"reply"}) if name in untagged else row)
        case = _renamed(case.with_table("experts", experts), dict.fromkeys(gone))
        # A column left with no scores goes, or each of its blanks would be warned of.
        empty_columns = ((untagged | _scoring(self.case)) - joined) - _scoring(case)
        case = case.with_table("scores", (_without(row, empty_columns) for row in case.rows("scores")))
        alternatives = alternative_names(self.case)
        if alternatives != alternative_names(case):  # Only the comparisons that have gone named them.
            case = case.with_table("alternatives", ({"name": name} for name in alternatives))
        return case

    def _with_experts(self, case: Case, names: Mapping[str, str]) -> Case:
        """Tags the experts whom replies join, and adds a row for each newcomer."""
        tags = {names[reply.id]: self._tag(reply) for reply in self.replies}
        rows = []
        for row in case.rows("experts"):
            tag = tags.pop(cell_text(row.get("name")), None)
            rows.append({**row, "reply": tag} if tag else row)
        weights = _weights(case).values()
        weight = {"weight": sum(weights) / len(weights)} if weights else {}
        rows += [{"name": name, **weight, "reply": tag} for name, tag in tags.items()]
        return case.with_table("experts", rows)

    def _with_scores(self, case: Case, names: Mapping[str, str]) -> Case:
        def filled(row: Row) -> Row:
            key = self._score_keys.get(cell_text(row.get("indicator")))
            if key is None:
                return row
            return {**row, **{names[each.id]: each.answers.get(key, row.get(names[each.id])) for each in self.replies}}

        listed = {cell_text(row.get("indicator")) for row in case.rows("scores")}
        rows = [*case.rows("scores"), *({"indicator": name} for name in self._score_keys if name not in listed)]
        return case.with_table("scores", map(filled, rows))

    def _with_comparisons(self, case: Case, names: Mapping[str, str]) -> Case:
        rows = list(case.rows("comparisons"))
        for reply in self.replies:
            for key, place in self.fit.places.items():
                answer = reply.answers.get(key)
                if len(place.ids) == 2 and answer is not None:
                    value: Cell = int(answer) if answer > 0 else f"1/{-answer:g}"
                    row = {"a": place.ids[0], "b": place.ids[1], "value": value, "expert": names[reply.id]}
                    rows.append(row | ({"criterion": place.criterion} if place.criterion else {}))
        return case.with_table("comparisons", rows)


def _folded(name: str) -> str:
    """A name without the differences of capitals and spacing that people do not mean."""
    return " ".join(name.split()).casefold()


def _without(row: Row, columns: set[str]) -> Row:
    return {name: cell for name, cell in row.items() if name not in columns}


def _renamed(case: Case, renames: Mapping[str, str | None]) -> Case:
    """Renames experts in every table. A new name of None removes the expert's scores and comparisons."""
    rows = []
    for row in case.rows("experts"):
        name = cell_text(row.get("name"))
        rows.append({**row, "name": renames[name]} if name in renames else row)
    return with_renames(get_method(case.method), case.with_table("experts", rows), "experts", renames)


def _weights(case: Case) -> dict[str, float]:
    """The experts' weights that can be read as numbers, by name."""
    weights = {}
    for row in case.rows("experts"):
        text = cell_text(row.get("weight"))
        if text:
            with suppress(NumberError):
                weights[cell_text(row.get("name"))] = parse_number(text)
    return weights


def _contents(case: Case) -> set[tuple[str, frozenset[tuple[str, str]]]]:
    """Every row with its table's name, in a form that ignores order and blank cells.

    It ignores the tags too, since an expert who replied to two rounds carries only the tag of the one taken last.
    """
    contents = set()
    for table, rows in case.tables.items():
        for row in rows:
            cells = _without(row, {"reply"}) if table == "experts" else row
            contents.add((table, frozenset((name, cell_text(cell)) for name, cell in cells.items() if cell_text(cell))))
    return contents


def _scoring(case: Case) -> set[str]:
    """The experts who have a score anywhere in the case."""
    rows = case.rows("scores")
    return {name for name in column_names(rows) if any(cell_text(row.get(name)) for row in rows)}


def _judging(case: Case) -> set[str]:
    """The experts who have a comparison anywhere in the case."""
    return {cell_text(row.get("expert")) for row in case.rows("comparisons")}
