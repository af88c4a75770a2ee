"""Writes replies into a case. Doing it again changes only what the experts have changed."""

from collections.abc import Iterator, Mapping, Sequence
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
from .fitting import Fit
from .questions import Questionnaire
from .replies import Reply, distinct_names

JOINT_JUDGEMENTS, MEMBERSHIPS = "joint judgements", "memberships given directly"


@dataclass(frozen=True)
class Taking:
    case: Case
    asked: Questionnaire
    fit: Fit
    replies: Sequence[Reply]
    left_out: Sequence[Reply] = ()  # these leave the case, if they were taken before

    @cached_property
    def others(self) -> list[str]:
        """Whose answers to these questions the case has, from outside this round."""
        scores = (row for row in self.case.rows("scores") if self._is_scored(row))
        names = [name for row in scores for name, cell in row.items() if name != "indicator" and cell_text(cell)]
        pairs = (row for row in self.case.rows("comparisons") if self._is_compared(row) and cell_text(row.get("value")))
        names += [cell_text(row.get("expert")) for row in pairs]
        found = [name or JOINT_JUDGEMENTS for name in dict.fromkeys(names) if name not in self._panel]
        return found + [MEMBERSHIPS] * self._has_memberships

    @property
    def is_done(self) -> bool:
        """The case has these replies as they stand, in whatever order."""
        try:
            return _contents(self.taken(keep_others=True)) == _contents(self.case)
        except InputError:
            return False

    def taken(self, keep_others: bool) -> Case:
        """The others' answers to the same questions stay beside the panel's, or else go."""
        case = self._cleared(keep_others)
        earlier = {mark: name for name, mark in self._panel.items()}
        returning = {reply.id: earlier[mark] for reply in self.replies if (mark := self._mark(reply)) in earlier}
        names = distinct_names(self.replies, set(expert_names(case)) - set(returning.values()))
        # By way of the ids, since two experts may have swapped names.
        case = self._renamed(case, {name: reply_id for reply_id, name in returning.items()})
        case = self._renamed(case, {reply_id: names[reply_id] for reply_id in returning})
        case = self._with_comparisons(self._with_scores(self._with_experts(case, names), names), names)
        if (total := len(expert_names(case))) > limits.OPEN_COLUMNS:
            raise InputError(f"That makes {total} experts; the limit is {limits.OPEN_COLUMNS}. Leave some out.")
        return case

    def cautions(self) -> Iterator[str]:
        """What the organiser should know first."""
        judged = {key for reply in self.replies for key in reply.judged}
        if reasons := [reason for key, reason in self.fit.misfits.items() if key in judged]:
            causes = list(dict.fromkeys(reasons))
            more = f" There are {len(causes) - 8} more changes." if len(causes) > 8 else ""
            lost = count(len(reasons), "question")
            yield f"The answers to {lost} no longer fit the case, and are not taken. {' '.join(causes[:8])}{more}"
        if self.fit.unasked:
            yield f"The replies do not cover {listing(map(quoted, self.fit.unasked))}. What the case has there stays."
        if gaps := [quoted(self.asked.questions[key]) for key in self.fit.places if key not in judged]:
            yield f"Nobody has judged {listing(gaps, 4)}. The case may then need answers typed in."
        replied = {reply.name.casefold() for reply in self.replies}
        if both := [quoted(name) for name in self.others if name.casefold() in replied]:
            yield f"The case has earlier answers from {listing(both)}, who also replied. Averaging counts them twice."
        if self._has_memberships:
            yield "Some of these indicators have memberships given directly. If those are kept, scores there go unused."
        if _weights(self.case) and not self.is_done:
            yield (
                "The case weights its experts. A reply takes the weight of its name, or else the mean of the weights "
                "that stay. Check the Experts table afterwards."
            )

    def _mark(self, reply: Reply) -> str:
        """Too short a part of the round's id for a reader of the case to reach the round."""
        return f"r{self.asked.round[:6]}-{reply.id[:10]}"

    @cached_property
    def _panel(self) -> dict[str, str]:
        """The marks of the experts whom this round has put in the case, by their names there."""
        marks = {cell_text(row.get("name")): cell_text(row.get("reply")) for row in self.case.rows("experts")}
        return {name: mark for name, mark in marks.items() if name and mark.startswith(f"r{self.asked.round[:6]}-")}

    @cached_property
    def _scored(self) -> dict[str, str]:
        return {place.ids[0]: key for key, place in self.fit.places.items() if len(place.ids) == 1}

    @cached_property
    def _compared(self) -> set[tuple[str, str]]:
        return {(place.criterion, name) for place in self.fit.places.values() if place.ids[1:] for name in place.ids}

    @cached_property
    def _has_memberships(self) -> bool:
        return any(self._is_scored(row) and _has_cells(row) for row in self.case.rows("memberships"))

    def _is_scored(self, row: Row) -> bool:
        return cell_text(row.get("indicator")) in self._scored

    def _is_compared(self, row: Row) -> bool:
        return all((cell_text(row.get("criterion")), cell_text(row.get(side))) in self._compared for side in "ab")

    def _cleared(self, keep_others: bool) -> Case:
        case, coming, dropped = self.case, set(map(self._mark, self.replies)), set(map(self._mark, self.left_out))

        def goes(name: str) -> bool:
            return self._panel[name] in coming if name in self._panel else not keep_others

        def cleared(row: Row) -> Row:
            return {name: None if name != "indicator" and goes(name) else cell for name, cell in row.items()}

        def stays(row: Row) -> bool:
            return not (self._is_compared(row) and goes(cell_text(row.get("expert"))))

        case = case.with_table("scores", (cleared(row) if self._is_scored(row) else row for row in case.rows("scores")))
        case = case.with_table("comparisons", filter(stays, case.rows("comparisons")))
        if not keep_others:
            case = case.with_table("memberships", (row for row in case.rows("memberships") if not self._is_scored(row)))
        idle = set(expert_names(case)) - set(self._panel) - _answering(case)
        awaited = idle if keep_others else set(_weights(case)) - _answering(self.case)  # weighted before they reply
        replied = {reply.name.casefold() for reply in self.replies}
        gone = {name for name in idle if name not in awaited or name.casefold() in replied}
        gone |= {name for name, mark in self._panel.items() if mark in dropped}
        case = case.with_table(
            "experts", (row for row in case.rows("experts") if cell_text(row.get("name")) not in gone)
        )
        case = self._renamed(case, dict.fromkeys(gone))
        if (alternatives := alternative_names(self.case)) != alternative_names(case):  # only comparisons named them
            case = case.with_table("alternatives", ({"name": name} for name in alternatives))
        return case

    def _renamed(self, case: Case, renames: Mapping[str, str | None]) -> Case:
        rows = (
            {**row, "name": renames[name]} if (name := cell_text(row.get("name"))) in renames else row
            for row in case.rows("experts")
        )
        return with_renames(get_method(case.method), case.with_table("experts", rows), "experts", renames)

    def _with_experts(self, case: Case, names: Mapping[str, str]) -> Case:
        listed = {cell_text(row.get("name")) for row in case.rows("experts")}
        added: list[Row] = [{"name": name} for name in expert_names(case) if name not in listed]
        new = [reply for reply in self.replies if names[reply.id] not in listed]
        typed = {name.casefold(): weight for name, weight in _weights(self.case).items()}
        own = {reply.id: typed[name] for reply in new if (name := names[reply.id].casefold()) in typed}
        weights = [*_weights(case).values(), *own.values()]
        for reply in new:
            weight = {"weight": own.get(reply.id, sum(weights) / len(weights))} if weights else {}
            added.append({"name": names[reply.id], **weight, "reply": self._mark(reply)})
        return case.with_table("experts", [*case.rows("experts"), *added])

    def _with_scores(self, case: Case, names: Mapping[str, str]) -> Case:
        def filled(row: Row) -> Row:
            key = self._scored.get(cell_text(row.get("indicator")))
            return {**row, **{names[reply.id]: reply.answers.get(key) for reply in self.replies}} if key else row

        listed = {cell_text(row.get("indicator")) for row in case.rows("scores")}
        rows = [*case.rows("scores"), *({"indicator": name} for name in self._scored if name not in listed)]
        return case.with_table("scores", map(filled, rows))

    def _with_comparisons(self, case: Case, names: Mapping[str, str]) -> Case:
        rows = list(case.rows("comparisons"))
        for reply in self.replies:
            for key, place in self.fit.places.items():
                if place.ids[1:] and (answer := reply.answers.get(key)) is not None:
                    value: Cell = int(answer) if answer > 0 else f"1/{-answer:g}"
                    row = {"a": place.ids[0], "b": place.ids[1], "value": value, "expert": names[reply.id]}
                    rows.append(row | ({"criterion": place.criterion} if place.criterion else {}))
        return case.with_table("comparisons", rows)


def _weights(case: Case) -> dict[str, float]:
    weights = {}
    for row in case.rows("experts"):
        if text := cell_text(row.get("weight")):
            with suppress(NumberError):
                weights[cell_text(row.get("name"))] = parse_number(text)
    return weights


def _contents(case: Case) -> set[tuple[str, frozenset[tuple[str, str]]]]:
    return {
        (table, frozenset((name, text) for name, cell in row.items() if (text := cell_text(cell))))
        for table, rows in case.tables.items()
        for row in rows
    }


def _has_cells(row: Row) -> bool:
    return not is_blank({**row, "indicator": None})


def _answering(case: Case) -> set[str]:
    scorers = {
        name
        for name in column_names(case.rows("scores"))
        if any(cell_text(row.get(name)) for row in case.rows("scores"))
    }
    return scorers | {cell_text(row.get("expert")) for row in case.rows("comparisons")}
