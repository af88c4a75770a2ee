"""Test problems for `jc`, with reference answers that owe nothing to its code.

The RP problems are from the TNO black-box reliability challenge. A reference is a closed
form or a quadrature, except for RP8, RP14, the pipe and the correlated problems, where it is a long simulation.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from scipy import stats

from engine import Case
from engine.model.case import Cell

Variable = tuple[str, str, float, float]


@dataclass(frozen=True)
class Problem:
    name: str
    variables: Sequence[Variable]
    formula: str
    pf: float
    beta: float | None = None  # of the nearest design point
    correlations: Sequence[tuple[str, str, float]] = ()

    def case(self, **settings: Cell) -> Case:
        tables = {
            "variables": [
                dict(zip(("name", "distribution", "mean", "std"), row, strict=True)) for row in self.variables
            ],
            "mechanisms": [{"name": self.name, "formula": self.formula}],
            "correlations": [{"a": a, "b": b, "rho": rho} for a, b, rho in self.correlations],
        }
        return Case("jc", self.name, settings=settings, tables=tables)  # type: ignore[arg-type]


def alike(count: int, distribution: str = "normal", mean: float = 0, std: float = 1) -> list[Variable]:
    return [(f"x{number}", distribution, mean, std) for number in range(1, count + 1)]


def joined(pattern: str, first: int, last: int, sign: str = " + ") -> str:
    return sign.join(pattern.format(f"x{number}") for number in range(first, last + 1))


def tail(beta: float) -> float:
    return float(stats.norm.sf(beta))


_TWO = alike(2)
_TRIO = [("x1", "lognormal", 500, 100), ("x2", "normal", 2000, 400), ("x3", "uniform", 5, 0.5)]
_TRIO_RHO = [("x1", "x2", 0.3), ("x1", "x3", 0.2), ("x2", "x3", 0.2)]
_BOWL, _DIAGONAL = "0.1*(x1 - x2)^2", "(x1 + x2)/sqrt(2)"
_QUARTIC = "0.2 + 0.6*(x1 - x2)^4"

# fmt: off
PROBLEMS = {problem.name: problem for problem in (
    Problem("LPG tank", [("S", "lognormal", 18.5, 2.1), ("E", "normal", 11, 1.3), ("C", "gumbel", 1.9, 0.9)],
            "S - E - C", 0.0139556, 2.255043),
    Problem("R - S", [("R", "normal", 4, 1), ("S", "normal", 2, 1)], "R - S", tail(2**0.5), 2**0.5),
    Problem("Axial beam", [("R", "lognormal", 300, 30), ("F", "normal", 75000, 5000)], "R - F/(100*pi)",
            0.0291982, 1.881047),
    Problem("Correlated lognormals", [("R", "lognormal", 5, 5), ("S", "lognormal", 1, 1)], "R - S",
            0.0169276, 2.121792, [("R", "S", 0.5)]),
    Problem("Correlated trio", _TRIO, "1 - x2/(1000*x3) - (x1/(200*x3))^2", 0.0329592, 1.753977, _TRIO_RHO),
    Problem("Correlated trio, rare", _TRIO, "1.7 - x2/(1000*x3) - (x1/(200*x3))^2", 6.03447e-5, 3.734771, _TRIO_RHO),
    Problem("Four branches", _TWO, f"min(3 + {_BOWL} - {_DIAGONAL}, 3 + {_BOWL} + {_DIAGONAL}, "
            "x1 - x2 + 7/sqrt(2), x2 - x1 + 7/sqrt(2))", 2.222795e-3, 3.0),
    Problem("RP8", [*alike(4, "lognormal", 120, 12), ("x5", "lognormal", 50, 10), ("x6", "lognormal", 40, 8)],
            "x1 + 2*x2 + 2*x3 + x4 - 5*x5 - 5*x6", 7.9029e-4, 3.21164),
    Problem("RP14", [("x1", "uniform", 75, 10 / 12**0.5), ("x2", "normal", 39, 0.1), ("x3", "gumbel", 1500, 350),
                     ("x4", "normal", 400, 0.1), ("x5", "normal", 250000, 35000)],
            "x1 - 32/(pi*x2^3)*sqrt(x3^2*x4^2/16 + x5^2)", 7.756e-4),
    Problem("RP22", _TWO, f"2.5 - {_DIAGONAL} + {_BOWL}", 4.207306e-3, 2.5),
    Problem("RP24", alike(2, "normal", 10, 3), "2.5 - 0.2357*(x1 - x2) + 0.00463*(x1 + x2 - 20)^4",
            2.859946e-3, 2.500024),
    Problem("RP25", _TWO, "max(x1^2 - 8*x2 + 16, -16*x1 + x2 + 32)", 4.1491e-5, 3.369),
    Problem("RP28", [("x1", "normal", 78064, 11710), ("x2", "normal", 0.0104, 0.00156)], "x1*x2 - 146.14",
            1.4533e-7, 5.3332),
    Problem("RP31", _TWO, "2 - x2 + 256*x1^4", 3.226681e-3, 2.0),
    Problem("RP33", alike(3), "min(-x1 - x2 - x3 + 3*sqrt(3), 3 - x3)", 2.575598e-3, 3.0),
    Problem("RP35", _TWO, "min(2 - x2 + exp(-0.1*x1^2) + (0.2*x1)^4, 4.5 - x1*x2)", 3.4789e-3, 3.0),
    Problem("RP53", [("x1", "normal", 1.5, 1), ("x2", "normal", 2.5, 1)],
            "sin(5*x1/2) + 2 - (x1^2 + 4)*(x2 - 1)/20", 0.0313205, 1.185172),
    Problem("RP54", alike(20, "exponential", 1, 1), f"{joined('{}', 1, 20)} - 8.951",
            float(stats.gamma.cdf(8.951, 20)), 1.593425),
    Problem("RP55", alike(2, "uniform", 0, 3**-0.5), f"min({_QUARTIC} - (x1 - x2)/sqrt(2), {_QUARTIC} + "
            "(x1 - x2)/sqrt(2), x1 - x2 + 5/sqrt(2) - 2.2, x2 - x1 + 5/sqrt(2) - 2.2)", 0.5600144),
    Problem("RP57", _TWO, "min(max(-x1^2 + x2^3 + 3, 2 - x1 - 8*x2), (x1 + 3)^2 + (x2 + 3)^2 - 4)", 0.028234, 1.733),
    Problem("RP63", alike(100), f"0.1*({joined('{}^2', 2, 100)}) - 4.5 - x1", 3.769436e-4),
    Problem("RP75", _TWO, "3 - x1*x2", 9.819299e-3, 6**0.5),
    Problem("RP77", [("x1", "normal", 10, 0.5), ("x2", "normal", 0, 1), ("x3", "normal", 4, 1)],
            "where(x3 <= 5, x1 - x2 - x3, x3 - x2)", 2.690844e-7, 21**0.5),
    Problem("RP89", _TWO, "min(8 - x1^2 - x2, 6 - x1/5 - x2)", 5.471281e-3, 2.783882),
    Problem("RP107", alike(10), f"5*sqrt(10) - ({joined('{}', 1, 10)})", tail(5), 5.0),
    Problem("RP110", _TWO, "min(where(x1 <= 3.5, 0.85 - 0.1*x1, 4 - x1), where(x2 <= 2, 2.3 - x2, 0.5 - 0.1*x2))",
            3.195788e-5, 4.0),
    Problem("RP111", _TWO, "12.5 - abs(x1*x2)", 8.0358e-7, 5.0),
    Problem("Parabola", _TWO, "5 - x2 - 0.5*(x1 - 0.1)^2", 3.0163e-3, 2.9057),
    Problem("Small island", _TWO, "(x1 - 3)^2 + (x2 + 4)^2 - 0.25", float(stats.ncx2.cdf(0.25, 2, 25)), 4.5),
    Problem("Sphere", alike(5), f"45 - ({joined('{}^2', 1, 5)})", float(stats.chi2.sf(45, 5)), 45**0.5),
    Problem("Six in parallel", alike(6), f"max({joined('1.5 - {}', 1, 6, ', ')})", tail(1.5) ** 6, 1.5 * 6**0.5),
    Problem("Hidden corner", alike(7), f"min(5.5 - x7, 1000*max({joined('1.3 - {}', 1, 6, ', ')}))",
            tail(1.3) ** 6 + tail(5.5), 1.3 * 6**0.5),
    Problem("Thirty in series", alike(30), f"min({joined('5 - {}', 1, 30, ', ')})", 1 - (1 - tail(5)) ** 30, 5.0),
    Problem("Step", _TWO, "where(x1 + x2 > 7, -1, 1)", tail(7 / 2**0.5), 7 / 2**0.5),
    Problem("Two heavy tails", alike(2, "lognormal", 1, 1), "40 - x1 - x2", 1.487896e-6),
    Problem("Twenty gammas", alike(20, "gamma", 1, 1), f"60 - ({joined('{}', 1, 20)})", float(stats.gamma.sf(60, 20))),
    Problem("Far Gumbel tail", [("S", "gumbel", 10, 1)], "50 - S",
            math.exp(-40 * math.pi / 6**0.5 - 0.5772156649), 9.865215),
    Problem("Two hundred variables", alike(200), f"4.5*sqrt(200) - ({joined('{}', 1, 200)})", tail(4.5), 4.5),
)}
# fmt: on

_DEPTH, _LENGTH = "min((d0 + rate*t)/w, 1)", "(L^2/(610*w))"
_BULGING = f"where({_LENGTH} <= 50, sqrt(1 + 0.6275*{_LENGTH} - 0.003375*{_LENGTH}^2), 3.3 + 0.032*{_LENGTH})"
CORRODED_PIPE = Problem(
    "Modified B31G",
    [
        ("w", "normal", 9.5, 0.3),
        ("sy", "lognormal", 420, 25),
        ("P", "normal", 5, 0.3),
        ("rate", "lognormal", 0.15, 0.04),
        ("L", "normal", 200, 20),
        ("d0", "normal", 2, 0.3),
        ("t", "constant", 22, 0),
    ],
    f"2*w*(sy + 69)/610*(1 - 0.85*{_DEPTH})/(1 - 0.85*{_DEPTH}/{_BULGING}) - P",
    3.25e-3,
)
