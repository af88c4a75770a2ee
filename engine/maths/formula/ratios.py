"""Recognises a safety factor, such as strength/load, that stands where a margin should. It fails at 1 and not at 0.

A quotient with nothing subtracted above the line is such a ratio. With a difference above the line, the form alone
cannot tell: (wall - loss)/required is a ratio, while (strength - load)/area is a sound margin in other units. A
difference of quotients with one divisor, wall/required - loss/required, is read in the same way. Four signs then
decide, with all figures taken at the median inputs:

- A safety factor is of the order of 1.
- A load brings a variable of its own. Dividing by one that is above the line too, as in (R - S)/S, only rescales.
- A loss takes little off new equipment, while a load takes off much.
- A rate is no load, and nor is a length or an area that divides a force.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from .tape import Tape

_SMALLEST_FACTOR, _LARGEST_FACTOR = 0.1, 10
_CLEARLY_ABOVE_ONE = 1.1  # the share of a wall that is left, (wall - loss)/nominal, starts at about 1

# The least share that a difference must leave of new equipment's strength for the quotient to count as a ratio. The
# less the divisor looks like a load, the more must be left.
_LEFT_OVER_A_RANDOM_DIVISOR, _LEFT_OVER_A_CONSTANT, _LEFT_OVER_ANYTHING = 0.35, 0.6, 0.99
_LEFT_IF_UNCLEAR = 0.5  # for a logarithm, a sine or a variable about 0, any of which may be a margin by itself


@dataclass(frozen=True)
class SafetyFactor:
    step: int
    limit: int  # the value at which it fails: 1, or 100 for a percentage
    starts_below_limit: bool  # as load over strength does


@dataclass(frozen=True)
class RatioFinder:
    tape: Tape
    medians: Sequence[Sequence[Any]]  # the value of every step at the median inputs: when new, and then at other ages
    random_inputs: int  # this many inputs, the first ones, are random
    rates: Collection[int]  # the inputs that are per unit of time; a margin over one of them is a remaining life
    dimensions: Collection[int]  # the inputs that are a length, an area or a volume

    def ratios(self) -> list[SafetyFactor]:
        """The whole formula if it is a ratio, or else the arguments of its outermost min, max or where that are."""
        return list(self._ratios_in(len(self.tape.steps) - 1, is_whole=True))

    def _ratios_in(self, at: int, is_whole: bool) -> Iterator[SafetyFactor]:
        # Among other branches, a variable over a plain number is rather a piece of a curve.
        if self._is_ratio(at, may_be_over_a_number=is_whole):
            limit = self._limit(at)
            yield SafetyFactor(at, limit, bool(self.medians[0][at] < limit))
        elif not self._is_abs(at):
            for option in self._options(at):
                yield from self._ratios_in(option, is_whole=False)

    def _is_ratio(self, at: int, may_be_over_a_number: bool = True) -> bool:
        """Applies the signs in the opening paragraph to one step."""
        above, below = self._factors(at)
        limit = self._limit(at)
        sizes = [values[at] / limit for values in self.medians]
        if not self._inputs([at]) or not any(size > 0 for size in sizes):
            return False
        left = min(self._share_left(factor) for factor in above) if above else 1.0
        subtracts = self._subtracts(above)
        if left < 1 or subtracts:
            above, below = self._over_one_line(above, below)
        if left == 1 and not self._inputs(below) and any(self._joins_ratios(factor) for factor in above):
            return True
        if not below or not (self._inputs(below) or may_be_over_a_number):
            return False
        is_near_one = any(_SMALLEST_FACTOR < size <= _LARGEST_FACTOR for size in sizes)
        if left == 1 and not subtracts:
            return bool(self._inputs(below)) or (is_near_one and not self._is_change_of_unit(below))

        over, under = self._inputs(above), self._inputs(below)
        if under and under.issubset(self.rates):
            return False
        if (
            under
            and under.issubset(self.dimensions)
            and over.isdisjoint(self.dimensions)
            and left < _LEFT_OVER_ANYTHING
        ):
            return False
        own = under - over
        if any(each < self.random_inputs for each in own):
            return is_near_one and left > _LEFT_OVER_A_RANDOM_DIVISOR
        if own:
            return left >= _LEFT_OVER_A_CONSTANT and any(_CLEARLY_ABOVE_ONE < size <= _LARGEST_FACTOR for size in sizes)
        return left >= _LEFT_OVER_ANYTHING and bool(_CLEARLY_ABOVE_ONE < sizes[0] <= _LARGEST_FACTOR)

    def _over_one_line(self, above: Sequence[int], below: Sequence[int]) -> tuple[list[int], list[int]]:
        """The same factors, with each sum whose terms share a divisor, as w/P - loss/P, split into its parts."""
        new_above, new_below = [], list(below)
        for factor in above:
            quotients = [self._factors(term) for _, term in self._terms(factor)]
            divisors = {frozenset(self._inputs(divisor)) for _, divisor in quotients}
            if len(divisors) == 1 and all(divisors):
                new_above += [step for dividend, _ in quotients for step in dividend]
                new_below += quotients[0][1]
            else:
                new_above.append(factor)
        return new_above, new_below

    def _joins_ratios(self, at: int) -> bool:
        """Whether a step is the sum, the least or the greatest of ratios, or a choice among them."""
        terms = list(self._terms(at))
        parts = [term for _, term in terms] if len(terms) > 1 else self._options(at)
        return bool(parts) and all(sign > 0 for sign, _ in terms) and all(map(self._is_ratio, parts))

    def _limit(self, at: int) -> int:
        """100 for a percentage, such as 100*R/S, and otherwise 1."""
        has_hundred = any(self.tape.steps[factor][:3] == ("number", (), 100) for factor in self._factors(at)[0])
        return 100 if has_hundred and self.medians[0][at] > _LARGEST_FACTOR else 1

    def _is_change_of_unit(self, below: Sequence[int]) -> bool:
        return all(self.medians[0][factor] in (1e3, 1e6, 1e9) for factor in below)

    def _factors(self, at: int) -> tuple[list[int], list[int]]:
        """The steps that stand above and below the line. Roots, fixed powers and abs are looked through."""
        above: list[int] = []
        below: list[int] = []
        waiting = [(at, False)]
        while waiting:
            at, is_below = waiting.pop()
            operation, arguments, *_ = self.tape.steps[at]
            if operation == "/":
                waiting += [(arguments[0], is_below), (arguments[1], not is_below)]
            elif operation == "*":
                waiting += [(argument, is_below) for argument in arguments]
            elif operation == "^" and not self._inputs(arguments[1:]):
                waiting.append((arguments[0], is_below != bool(self.medians[0][arguments[1]] < 0)))
            elif operation in ("sqrt", "copy") or self._is_abs(at):
                waiting.append((arguments[0], is_below))
            else:
                (below if is_below else above).append(at)
        return above, below

    def _terms(self, at: int) -> Iterator[tuple[int, int]]:
        """The sign (1 or −1) and the step of each term of a sum. Any other step is its own only term."""
        waiting = [(1, at)]
        while waiting:
            sign, at = waiting.pop()
            operation, arguments, *_ = self.tape.steps[at]
            if operation in ("+", "-"):
                waiting += [(sign, arguments[0]), (sign if operation == "+" else -sign, arguments[1])]
            else:
                yield sign, at

    def _share_left(self, at: int) -> float:
        """The least share that any difference within a step leaves of its positive terms, when new. 1 with none."""
        new, shares, waiting = self.medians[0], [1.0], [at]
        while waiting:
            at = waiting.pop()
            operation, arguments, constant, _ = self.tape.steps[at]
            terms = list(self._terms(at))
            if len(terms) > 1:
                added = sum(max(sign * new[term], 0) for sign, term in terms)
                if any(sign * new[term] < 0 for sign, term in terms):
                    shares.append(new[at] / added if added > 0 else 0.0)
                waiting += [term for _, term in terms]
            elif operation in ("log", "log10", "sin", "cos", "tan"):
                shares.append(_LEFT_IF_UNCLEAR if self._inputs([at]) else 1.0)
            elif operation == "name":
                shares.append(_LEFT_IF_UNCLEAR if constant < self.random_inputs and new[at] <= 0 else 1.0)
            elif operation != "exp":  # which is positive whatever it holds
                waiting += arguments[:1] if self._is_abs(at) else self._options(at) or arguments
        return float(min(shares))

    def _subtracts(self, steps: Sequence[int]) -> bool:
        return any(step.operation in ("-", "negate") for at in steps for step in self.tape.part(at).steps)

    def _options(self, at: int) -> Sequence[int]:
        """The arguments that a min, max or where chooses among. Empty for any other step."""
        operation, arguments, *_ = self.tape.steps[at]
        if operation.startswith("where"):
            return arguments[1:]
        return arguments if operation in ("min", "max") else ()

    def _is_abs(self, at: int) -> bool:
        """The parser writes abs(x) as max(x, -x)."""
        operation, arguments, *_ = self.tape.steps[at]
        return operation == "max" and self.tape.steps[arguments[1]][:2] == ("negate", arguments[:1])

    def _inputs(self, steps: Sequence[int]) -> set[int]:
        return {each for at in steps for each in self.tape.part(at).inputs_used()}


def as_margins(tape: Tape, ratios: Sequence[SafetyFactor], is_load_over_strength: bool) -> str:
    """The formula's text, with each ratio turned into a margin that fails below 0."""
    text = tape.text
    for ratio in sorted(ratios, key=lambda each: tape.steps[each.step].span, reverse=True):
        source, (start, stop) = tape.source(ratio.step), tape.steps[ratio.step].span
        if is_load_over_strength:
            is_sum = tape.steps[ratio.step].operation in ("+", "-")
            margin = f"{ratio.limit} - ({source})" if is_sum else f"{ratio.limit} - {source}"
        else:
            margin = f"{source} - {ratio.limit}"
        text = text[:start] + margin + text[stop:]
    return text.strip()
