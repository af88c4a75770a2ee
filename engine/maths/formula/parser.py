"""Reads a formula into a tape. Python's own parser would refuse names such as `lambda` and `yield`."""

import math
from collections.abc import Sequence

import numpy as np

from ...text.wording import did_you_mean, quoted
from .program import Step
from .tape import Tape
from .tokens import FormulaError, Token, plain, tokens

MAX_LENGTH = 10_000
MAX_DEPTH = 60

FUNCTIONS = ("sqrt", "exp", "log", "log10", "sin", "cos", "tan", "abs", "min", "max", "where")
_COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")


def parse(formula: str, names: Sequence[str]) -> Tape:
    """The tape reads each name from its position in `names`. Raises FormulaError and nothing else."""
    if len(formula) > MAX_LENGTH:
        raise FormulaError(f"The limit is {MAX_LENGTH:,} characters. Shorten it.", formula, MAX_LENGTH)
    return _Parser(formula, [plain(name) for name in names]).tape()


class _Parser:
    """Recursive descent. Each rule appends its steps and returns the position of the last."""

    def __init__(self, formula: str, names: Sequence[str]) -> None:
        self.formula, self.names = formula, names
        self.waiting = list(tokens(formula, names))[::-1]
        self.steps: list[Step] = []
        self.depth = 0

    def tape(self) -> Tape:
        self.sum()
        if self.waiting[-1].kind != "end":
            raise self.unexpected("an operator such as + or *")
        return Tape(tuple(self.steps), plain(self.formula))

    def sum(self) -> int:
        start, left = self.position, self.product()
        while sign := self.take("+", "-"):
            left = self.placed(self.add(sign, left, self.product()), start)
        return left

    def product(self) -> int:
        start, left = self.position, self.signed()
        while sign := self.take("*", "/"):
            left = self.placed(self.add(sign, left, self.signed()), start)
        return left

    def signed(self) -> int:
        start = self.position
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise self.error(f"It nests deeper than the limit of {MAX_DEPTH} levels. Flatten it.", self.waiting[-1])
        if sign := self.take("+", "-"):
            result = self.add("negate" if sign == "-" else "copy", self.signed())
        else:
            result = self.placed(self.atom(), start)
            if self.take("^"):
                result = self.add("^", result, self.signed())
        self.depth -= 1
        return self.placed(result, start)

    def atom(self) -> int:
        if self.take("("):
            inner = self.sum()
            self.expect(")")
            return inner
        if self.waiting[-1].kind not in ("number", "name"):
            raise self.unexpected("a number, a name or “(”")
        token = self.waiting.pop()
        if token.kind == "number":
            if not math.isfinite(float(token.text)):
                raise self.error("This number is too large. Use other units.", token)
            return self.leaf("number", np.float64(token.text))
        if self.take("("):
            return self.call(token)
        if token.text in self.names:
            return self.leaf("name", self.names.index(token.text))
        if token.text in ("pi", "π"):
            return self.leaf("number", np.float64(math.pi))
        if token.text in FUNCTIONS:
            raise self.error(f"{token.text} is a function. Write {token.text}(…).", token)
        raise self.error(f"{quoted(token.text)} is not a variable. {did_you_mean(token.text, self.names)}", token)

    def call(self, function: Token) -> int:
        name = function.text
        if name not in FUNCTIONS:
            remedy = "To multiply, put * before “(”." if name in self.names else did_you_mean(name, FUNCTIONS)
            remedy = "The natural logarithm is log." if name == "ln" else remedy
            raise self.error(f"{quoted(name)} is not a function. {remedy}", function)
        if name == "where":
            return self.where()
        arguments = [self.sum()]
        while self.take(","):
            arguments.append(self.sum())
        self.expect(")")
        if (len(arguments) > 1) != (name in ("min", "max")):
            wanted = "one argument; a decimal mark is a point" if len(arguments) > 1 else "two or more arguments"
            raise self.error(f"{name} takes {wanted}.", function)
        if name == "abs":
            return self.add("max", arguments[0], self.add("negate", arguments[0]))
        return self.add(name, *arguments)

    def where(self) -> int:
        """A comparison is stored as the difference of its sides, turned so that only <, <= and == remain."""
        start, left = self.position, self.sum()
        if not (sign := self.take(*_COMPARISONS)):
            raise self.unexpected("a comparison, as in where(x <= y, a, b),")
        sides = (left, self.sum())
        test = self.placed(self.add("-", *(sides[::-1] if ">" in sign else sides)), start)
        branches = []
        for _ in range(2):
            self.expect(",")
            branches.append(self.sum())
        self.expect(")")
        operation = "where" + sign.replace(">", "<").replace("!", "=")
        return self.add(operation, test, *(branches[::-1] if sign == "!=" else branches))

    def add(self, operation: str, *arguments: int) -> int:
        self.steps.append(Step(operation, arguments))
        return len(self.steps) - 1

    @property
    def position(self) -> int:
        return self.waiting[-1].position

    def placed(self, at: int, start: int) -> int:
        """Notes that a step's text runs from `start` to here, so that a warning can quote it. Returns the step."""
        self.steps[at] = self.steps[at]._replace(span=(start, self.position))
        return at

    def leaf(self, kind: str, constant: float) -> int:
        self.steps.append(Step(kind, (), constant))
        return len(self.steps) - 1

    def take(self, *signs: str) -> str:
        """Consumes the next token and returns it if it is one of these signs. Otherwise returns an empty string."""
        return self.waiting.pop().text if self.waiting[-1].text in signs else ""

    def expect(self, sign: str) -> None:
        if not self.take(sign):
            raise self.unexpected(f"“{sign}”")

    def unexpected(self, wanted: str) -> FormulaError:
        token = self.waiting[-1]
        found = "the end" if token.kind == "end" else quoted(token.text)
        hint = " A decimal mark is a point." if token.text == "," else ""
        if token.text in _COMPARISONS:
            hint = " Write a margin, such as strength - load; failure is where it is below 0."
        return self.error(f"Expected {wanted} but found {found}.{hint}", token)

    def error(self, message: str, token: Token) -> FormulaError:
        return FormulaError(message, self.formula, token.position)
