"""Cases at and beyond the stated limits, each run by the command line under a cap on memory and time. Linux only."""

import base64
import io
import os
import random
import resource
import subprocess
import sys
import tempfile
import time
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from engine import Case, load_case
from engine.files.case_file import write_case
from engine.model.case import Row

from .calculation import redundant_rows, register_of, survey
from .limit_states import PROBLEMS, Problem, alike, joined
from .timing import on_this_machine

MEMORY_BYTES, SECONDS = 3 * 10**9, 120


def beyond_the_limits() -> Iterator[tuple[str, bytes | str]]:
    bomb = base64.urlsafe_b64encode(zlib.compress(b" " * 80_000_000)).decode().rstrip("=")
    yield "Link that unpacks to 80 MB", f"http://host/grey?case=1.{bomb}"
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive, archive.open("a.xml", "w") as part:
        for _ in range(1_000):
            part.write(bytes(1_000_000))
    yield "Workbook that unpacks to 1 GB", out.getvalue()
    yield "File of 60 MB", b" " * 60_000_000
    yield "JSON nested a million deep", b"[" * 1_000_000
    yield "5,000 experts", write_case(survey(10, 5_000))
    yield "200,001 items", write_case(register_of(200_001))
    yield "10¹² samples", write_case(load_case("lpg-tank").with_settings(samples=1e12))
    heavy = {str(at): load_case("lpg-tank").with_settings(samples=10**9, seed=at) for at in range(200)}
    yield "200 attached cases of 10⁹ samples", write_case(replace(register_of(1), cases=heavy))


def at_the_limits() -> Iterator[tuple[str, Case]]:
    draw = random.Random(1)
    yield "1,000 indicators, 100 experts", survey(1_000, 100)
    chain: list[Row] = [
        {"a": a, "b": b, "value": draw.randint(1, 9)} for a, b in pairwise([*range(50), *range(1, 50, 7)])
    ]
    yield (
        "Group of 50, mostly unjudged",
        Case("ahp", tables={"indicators": [{"id": at} for at in range(50)], "comparisons": chain}),
    )
    linked = [(f"x{at}", f"x{at + 1}", 0.3) for at in range(1, 250)]
    yield (
        "250 correlated gamma variables",
        Problem("g", alike(250, "gamma", 5, 1), f"1350 - ({joined('{}', 1, 250)})", 0, None, linked).case(),
    )
    yield (
        "Sweep of 1,000 points over a corner",
        PROBLEMS["RP25"].case(sweep_variable="x1", sweep_start=-1, sweep_stop=1, sweep_points=1_000),
    )
    yield "500 redundant rows with ranges", redundant_rows(500)
    yield "200,000 items", register_of(200_000)


def run_capped(name: str, source: bytes | str, folder: str, statuses: tuple[int, ...]) -> None:
    if isinstance(source, bytes):
        Path(folder, "case").write_bytes(source)
        source = str(Path(folder, "case"))

    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))

    command, start = [str(Path(sys.executable).with_name("plantrisk")), "run", source, "--what-if"], time.perf_counter()
    # Arrow's default allocator reserves far more address space than it uses.
    environment = os.environ | {"ARROW_DEFAULT_MEMORY_POOL": "system"}
    run = subprocess.run(command, capture_output=True, text=True, timeout=SECONDS, preexec_fn=cap, env=environment)
    assert run.returncode in statuses, f"{name}: {run.stderr[-2_000:]}"
    print(f"| {name} | {'refused' if run.returncode else 'evaluated'} | {time.perf_counter() - start:.1f} |")


@on_this_machine()
def main() -> None:
    print(f"{MEMORY_BYTES / 1e9:.0f} GB and {SECONDS} s for each\n\n| Input | Outcome | Seconds |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name, source in beyond_the_limits():
            run_capped(name, source, folder, (2,))
        for name, case in at_the_limits():
            run_capped(name, write_case(case), folder, (0,))


if __name__ == "__main__":
    main()
