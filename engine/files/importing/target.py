"""The table that a file is to fill, and the headers and names by which it is known."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...methods import get_method
from ...model.case import Case, Row, cell_text, column_names
from ...model.problems import InputError
from ...model.schema import Column, Table, fold
from ...text.units import MONEY, parse_unit
from ...text.wording import did_you_mean, nearest, quoted
from .names import Names
from .non_data import is_non_data_header
from .options import SCORE, SCORED_BY, UNITS

_BRACKETED = re.compile(r"(.*?)\s*[(\[（【](.*)[)\]）】]", re.DOTALL)
_UNIT_SIGN = re.compile("[%％‰$€£¥￥]")
_CHINESE = re.compile("[\u4e00-\u9fff]+")
_WITH_SYMBOL = re.compile(r"(.+)[\s(（]([^\s()（）]{1,5})[)）]?")
_RANGE = re.compile(r"(\d+) ?(?:[-–~]|to) ?(\d+)")
# λ and ζ are the usual symbols for the mean and the standard deviation of a logarithm.
LOGARITHM = re.compile(r"(?<![a-z])(ln|lg|log|logarithms?)(?![a-z])|对数|[λζ]", re.IGNORECASE)
_STILL_TO_COME = re.compile(r"\b(next|due)\b|下次", re.IGNORECASE)  # The dates in tables are of what has happened.
_IDENTIFIER = re.compile(r"\b(no|nr|number|id|code)\W*$|#$|号$", re.IGNORECASE)
_NO_UNIT = re.compile("t|hh?:mm(:ss)?", re.IGNORECASE)
_LONGEST_HEADER = 120


@dataclass(frozen=True)
class Match:
    column: str
    rank: int  # 0 for its label, then its name and its aliases in turn
    unit: str = ""
    is_sure: bool = True  # not where a remark in the header may make it another quantity
    is_point: bool = False


class Target:
    def __init__(self, case: Case, name: str, scope: Row | None = None) -> None:
        """`scope` holds the expert and criterion that a square matrix belongs to, and as `a` one item of its group."""
        self.case, self.method = case, get_method(case.method)
        if (table := self.method.table(name)) is None:
            names = (each.name for each in self.method.tables)
            raise InputError(f"There is no table {quoted(name)}. {did_you_mean(name, names)}")
        self.table, self.scope = table, scope or {}
        self.declared = {each.name: each for each in (*table.columns, *(ratio.column for ratio in table.ratios))}
        self.columns = dict(self.declared)  # every use that a column of the file can have
        if kind := table.open_column:
            self.columns |= {kind.name: kind, SCORED_BY: Column(SCORED_BY, kind.label), SCORE: kind}
        elif any(map(self.dimension, table.columns)):
            self.columns.setdefault(UNITS, Column(UNITS, "Unit of each line"))
        self._spellings: dict[str, dict[str, int]] = {}
        for column in self.declared.values():
            for rank, spelling in enumerate((column.label, column.heading, column.name, *column.aliases)):
                self._spellings.setdefault(fold(spelling), {}).setdefault(column.name, rank)
        self._matches: dict[str, list[Match]] = {}
        self._names: dict[str, Names] = {}

    @property
    def needed(self) -> list[Column]:
        table = self.table
        return [
            column
            for column in table.columns
            if column.required or column.is_expected or (table.pairs and column.name == "value")
        ]

    @cached_property
    def others(self) -> list["Target"]:
        """The method's other tables."""
        return [Target(self.case, table.name) for table in self.method.tables if table is not self.table]

    @property
    def dated(self) -> Column | None:
        """The column that a file may keep as one for each date."""
        return next((column for column in self.table.columns if column.by_date), None)

    @property
    def row_table(self) -> Table | None:
        """The table whose rows the first column names."""
        return self.method.table(self.table.columns[0].referred_table(self.scope))

    @property
    def row_names(self) -> Names:
        return self.names(self.row_table.name if self.row_table else "")

    def names(self, name: str) -> Names:
        if name not in self._names:
            table = self.method.table(name)
            self._names[name] = Names.of(table, table.rows_in_force(self.case)) if table else Names()
        return self._names[name]

    @cached_property
    def open_names(self) -> Names:
        """The experts, grades or criteria that the case knows, in this table or any other."""
        source = self.table.open_columns_from
        names = {*self.names(source).keys, *column_names(self.case.rows(self.table.name))} - set(self.table.key)
        for table in self.method.tables:
            for column in (column for column in table.columns if source and column.refers_to == source):
                names.update(cell_text(row.get(column.name)) for row in self.case.rows(table.name))
        return Names((name, "") for name in names)

    def matches(self, header: str) -> list[Match]:
        """The columns that this is a known header of."""
        if header not in self._matches:
            self._matches[header] = list(self._find(header.strip(" *:："))) if len(header) <= _LONGEST_HEADER else []
        return self._matches[header]

    def fit(self, headers: Sequence[str]) -> int:
        return len({found[0].column for header in headers if (found := self.matches(header))})

    def near_miss(self, header: str, among: Sequence[Column]) -> str:
        """The column whose header this one resembles. A header that is known as something else resembles none."""
        if any(each.matches(header) for each in (self, *self.others)):
            return ""
        among = [each for each in among if not (each.is_numeric and _IDENTIFIER.search(header))]
        among = [each for each in among if not (each.kind == "date" and _STILL_TO_COME.search(header))]
        spellings = {text: each.name for each in among for text in (*each.aliases, each.name, each.label)}
        name = match[1] if (match := _BRACKETED.fullmatch(header)) else header
        # “Comments” is a little like “count”, so a header that is known to hold no data must be much closer.
        similar = nearest(name, spellings, 0.8 if is_non_data_header(header) else 0.65)
        words = f" {name.casefold()} "
        within = (each.name for each in among if f" {each.label.casefold()} " in words)
        return spellings[similar] if similar else next(within, "")

    def dimension(self, column: Column) -> str:
        unit = parse_unit(column.unit_in(self.case))
        return unit.dimension if unit else ""

    def factor(self, column: Column, unit_text: str) -> float:
        """From a unit to the column's own, or 1 where there is no conversion."""
        own = parse_unit(column.unit_in(self.case))
        unit = parse_unit(unit_text, own.dimension) if own else None
        return (unit.factor_to(own) or 1) if unit and own else 1

    def is_no_unit(self, column: Column, remark: str) -> bool:
        """Beside a wall or a time, t is its symbol and not tonnes. Nor does hh:mm call for a conversion."""
        return self.dimension(column) in ("length", "time") and bool(_NO_UNIT.fullmatch(remark))

    def _find(self, header: str) -> Iterator[Match]:
        if not _UNIT_SIGN.search(header) and (known := self._known(header)):
            yield from (Match(name, rank) for name, rank in known.items())
            return
        name, remark = split_unit(header)
        for each in (each for each in self.declared.values() if each.header_pattern):
            is_point = bool(each.of_several)
            # The whole header comes first, since the 1 of “Reading_1” could pass for a unit.
            for text, unit_text in ((header, ""), (name, remark)):
                if re.fullmatch(each.header_pattern, text.replace("_", " "), re.IGNORECASE):
                    yield Match(each.name, len(self._spellings), unit_text, is_sure=is_point, is_point=is_point)
                    return
        for known_name, rank in self._known(name).items() if remark else ():
            column = self.declared[known_name]
            if (unit := self._unit_of(column, remark)) is not None:
                # “Failures” comes before “Failures per year”, and “Name” before “Name (German)”.
                found = parse_unit(unit, self.dimension(column))
                is_sure = bool(found and (column.unit_column or found.dimension in ("", self.dimension(column))))
                yield Match(known_name, rank if is_sure else rank + len(self._spellings), unit, is_sure)

    def _known(self, name: str) -> dict[str, int]:
        """A header in two languages, or with a symbol as in “Mean (μ)”, must say the same in both parts."""
        if known := self._spellings.get(fold(name)):
            return known
        parts = [(_CHINESE.sub("", name), "".join(_CHINESE.findall(name)))]
        if (symbol := _WITH_SYMBOL.fullmatch(name)) and not parse_unit(symbol[2], MONEY):
            parts.append((symbol[1], symbol[2]))
        return {
            column: rank
            for first, second in parts
            for column, rank in self._spellings.get(fold(first), {}).items()
            if column in self._spellings.get(fold(second), {})
        }

    def _unit_of(self, column: Column, remark: str) -> str | None:
        """None where the remark may make it another quantity."""
        if not column.is_numeric or self.is_no_unit(column, remark):
            return ""
        if self.dimension(column) and _IDENTIFIER.search(remark):  # “Reading No” counts the readings
            return None
        if scale := _RANGE.fullmatch(remark):
            return "" if (int(scale[1]), int(scale[2])) == (column.at_least, column.at_most) else None
        if parse_unit(remark, self.dimension(column)) or column.unit_in(self.case):
            return remark
        return remark if column.unit_column and " " not in remark and not LOGARITHM.search(remark) else None


def split_unit(header: str) -> tuple[str, str]:
    """A header's name, and what follows it in brackets, or as a known unit: “Cost, k$”."""
    if match := _BRACKETED.fullmatch(header):
        return match[1], match[2].strip()
    for edge in re.finditer(r"[\s,，_]+|(?=[/%％$€£¥￥])", header[:_LONGEST_HEADER]):
        name, rest = header[: edge.start()], header[edge.end() :].replace("_", " ")
        after_slash = parse_unit(rest.removeprefix("/"), MONEY)
        # In “Mean/MPa” and “Time/h” the slash only sets off the unit. In “Hours/yr” it divides.
        if name and after_slash and (after_slash.dimension != "time" or fold(name).endswith(("time", "时间"))):
            return name, rest.removeprefix("/")
        if name and parse_unit(rest):
            return name, rest
    return header, ""
