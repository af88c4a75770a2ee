"""`jc` with default settings on the reference problems, and whether its stated error is honest."""

import time

import numpy as np

from engine import evaluate
from engine.text.wording import frequency, number

from .limit_states import PROBLEMS
from .timing import on_this_machine

SEEDS = 200
HONESTY = (("LPG tank", "auto"), ("RP107", "auto"), ("Four branches", "auto"), ("RP111", "auto"), ("RP111", "subset"))


@on_this_machine()
def main() -> None:
    print("| Problem | Reference | Simulated / reference | JC / reference | JC flagged | Seconds |")
    print("|---|---|---|---|---|---|")
    for name, problem in PROBLEMS.items():
        start = time.perf_counter()
        result = evaluate(problem.case())
        seconds = time.perf_counter() - start
        simulated, form = (float(result.values[key] or 0) / problem.pf for key in ("pf", "pf_form"))
        flagged = "yes" if any(notice.code == "form_inaccurate" for notice in result.notices) else ""
        print(f"| {name} | {frequency(problem.pf)} | {simulated:.2f} | {number(form, 2)} | {flagged} | {seconds:.1f} |")

    print(
        f"\n| Problem | Simulation | Within two standard errors, first 20 seeds | Of {SEEDS} seeds |\n|---|---|---|---|"
    )
    for name, technique in HONESTY:
        settings = {"simulation": technique, "samples": 40_000 if technique == "subset" else None}
        runs = [evaluate(PROBLEMS[name].case(seed=seed, **settings)).values for seed in range(SEEDS)]
        pf, cov = (np.array([run[key] for run in runs]) for key in ("pf", "pf_cov"))
        within = np.abs(pf - PROBLEMS[name].pf) <= 2 * pf * cov
        print(f"| {name} | {technique} | {within[:20].sum()} | {within.mean():.1%} |")


if __name__ == "__main__":
    main()
