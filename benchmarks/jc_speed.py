"""A corroded pipe and the LPG tank, in plantrisk and in OpenTURNS, in one run."""

from functools import partial
from typing import Any

import numpy as np
import openturns as ot

from engine import Case, evaluate
from engine.maths.design_points.iteration import iterate
from engine.maths.formula.parser import parse
from engine.maths.probability.distributions import Gumbel, Lognormal, Normal
from engine.maths.probability.space import LimitState, Space
from engine.model.case import Cell

from .limit_states import CORRODED_PIPE, PROBLEMS
from .timing import on_this_machine, peak_memory, seconds, side_by_side

TANK = PROBLEMS["LPG tank"]
MEANS = np.linspace(14, 26, 1_000)
AGES = np.linspace(5, 25, 1_000)
SAMPLES = 10**7
PEER_FORMULA = ot.SymbolicFunction(["S", "E", "C"], ["S - E - C"])
OUR_FORMULA = parse("S - E - C", "SEC")


def peer_variables(strength: float = 18.5) -> Any:
    lognormal, gumbel = ot.LogNormalMuSigma(strength, 2.1), ot.GumbelMuSigma(1.9, 0.9)
    return ot.JointDistribution([lognormal.getDistribution(), ot.Normal(11, 1.3), gumbel.getDistribution()])


def peer_problem(strength: float = 18.5) -> tuple[Any, Any]:
    variables = peer_variables(strength)
    margin = ot.ComposedFunction(PEER_FORMULA, variables.getInverseIsoProbabilisticTransformation())
    return margin, variables.getIsoProbabilisticTransformation()(variables.getMean())


def peer_design_point(margin: Any, start: Any) -> Any:
    solver = ot.AbdoRackwitz(ot.NearestPointProblem(margin, 0.0))
    solver.setStartingPoint(start)
    solver.run()
    return solver.getResult().getOptimalPoint()


def peer_solve(margin: Any, start: Any) -> float:
    return float(peer_design_point(margin, start).norm())


def peer_pipe_sweep() -> list[float]:
    """The age is no random variable, so one transformation serves, and each solve starts from the last."""
    kinds = {"normal": ot.Normal, "lognormal": lambda mean, std: ot.LogNormalMuSigma(mean, std).getDistribution()}
    *random, _ = CORRODED_PIPE.variables
    variables = ot.JointDistribution([kinds[kind](mean, std) for _, kind, mean, std in random])
    names = [name for name, *_ in CORRODED_PIPE.variables]
    formula = ot.SymbolicFunction(names, [CORRODED_PIPE.formula.replace("where", "if")])
    from_normal = variables.getInverseIsoProbabilisticTransformation()
    point, betas = variables.getIsoProbabilisticTransformation()(variables.getMean()), []
    for age in AGES:
        margin = ot.ComposedFunction(ot.ParametricFunction(formula, [len(random)], [age]), from_normal)
        point = peer_design_point(margin, point)
        betas.append(point.norm())
    return betas


def pipe_sweep(points: int, **settings: Cell) -> Case:
    case = CORRODED_PIPE.case(sweep_variable="t", sweep_start=5, sweep_stop=25, sweep_points=points, **settings)
    return case.with_cells("variables", len(CORRODED_PIPE.variables), {"unit": "years"})


def peer_monte_carlo(block: int) -> float:
    variables = peer_variables()
    shares = [PEER_FORMULA(variables.getSample(block)).computeEmpiricalCDF([0.0]) for _ in range(SAMPLES // block)]
    return float(np.mean(shares))


def our_problem() -> tuple[LimitState, Any]:
    space = Space([Lognormal.fit(18.5, 2.1), Normal.fit(11, 1.3), Gumbel.fit(1.9, 0.9)], [18.5, 11, 1.9])
    return LimitState(space, OUR_FORMULA), space.to_normal(space.means, 1)


def our_solve(state: LimitState, start: Any) -> float:
    return float(np.linalg.norm(iterate(state, start).u))


def peak_megabytes(samples: int) -> float:
    case = f"PROBLEMS['LPG tank'].case(simulation='monte_carlo', samples={samples})"
    return peak_memory(f"from benchmarks.limit_states import PROBLEMS; from engine import evaluate; evaluate({case})")


@on_this_machine()
def main() -> None:
    ot.Log.Show(ot.Log.NONE)  # or it spends a third of its time on warnings that it cannot differentiate the pipe
    memory = peak_megabytes(10**8)
    ageing, dated = pipe_sweep(len(AGES), simulation="none"), pipe_sweep(31, target_beta=3)
    sweep = TANK.case(simulation="none", sweep_variable="S", sweep_start=14, sweep_stop=26, sweep_points=len(MEANS))
    sampled = TANK.case(simulation="monte_carlo", samples=SAMPLES)

    def peer_sweep() -> list[float]:
        return [peer_solve(*peer_problem(mean)) for mean in MEANS]

    np.testing.assert_allclose(evaluate(ageing).tables["sweep"]["beta"], peer_pipe_sweep(), atol=1e-4)
    np.testing.assert_allclose(evaluate(sweep).tables["sweep"]["beta"], peer_sweep(), atol=1e-3)
    block = min((10**4, 10**5, 10**6), key=lambda size: seconds(partial(peer_monte_carlo, size), 1))
    rows = {
        "Modified B31G at 1,000 ages through `evaluate`": side_by_side(
            partial(evaluate, ageing), peer_pipe_sweep, 5, 5
        ),
        "LPG tank at 1,000 strengths through `evaluate`": side_by_side(partial(evaluate, sweep), peer_sweep, 5, 5),
        "10⁷ Monte Carlo samples through `evaluate`": side_by_side(
            partial(evaluate, sampled), partial(peer_monte_carlo, block), 5, 1
        ),
        "One solve from one start, from means and standard deviations": side_by_side(
            lambda: our_solve(*our_problem()), lambda: peer_solve(*peer_problem()), 5, 100
        ),
        "The same, with the transformation already built": side_by_side(
            partial(our_solve, *our_problem()), partial(peer_solve, *peer_problem()), 5, 100
        ),
    }
    print(f"OpenTURNS {ot.__version__}\n\n| Work | plantrisk | OpenTURNS | Ratio |\n|---|---|---|---|")
    for name, (ours, theirs) in rows.items():
        print(f"| {name} | {ours * 1e3:,.2f} ms | {theirs * 1e3:,.2f} ms | {theirs / ours:.3g}× |")
    dating = seconds(partial(evaluate, dated))
    print(f"\nModified B31G with default settings, 31 ages and a target: {dating:.2f} s")
    print(f"\nPeak memory of the whole process at 10⁸ samples: {memory:.0f} MB")


if __name__ == "__main__":
    main()
