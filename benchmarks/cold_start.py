"""The first page of a server that has served nothing, in a browser with an empty cache.

Given the folder of another checkout, it times that too, in turns with this one.
"""

import statistics
import sys
import tempfile
from pathlib import Path
from typing import Any

from playwright.sync_api import sync_playwright

from tests.browser.driver import PLANTRISK, ROOT, STREAMLIT_RUN, Server, Visitor, launch

from .timing import on_this_machine

_ROUNDS = 5
_WITH_BYTECODE = {"PYTHONDONTWRITEBYTECODE": ""}  # Python's default, and what pip leaves after an install
_CLOCK = "selector => document.querySelector(selector) && performance.now() / 1e3"


def cold_seconds(browser: Any, store: Path, page: str, command: tuple[str, ...], root: Path) -> float:
    """To the chart, or on the Overview to its links."""
    with Server(store, environment=_WITH_BYTECODE, command=command, root=root) as server:
        visitor = Visitor(browser)
        visitor.page.goto(f"{server.url}/{page}", wait_until="commit")
        sign = ".cartesianlayer .xtick" if page else "[data-testid=stPageLink]"
        waited = float(visitor.page.wait_for_function(_CLOCK, arg=sign).json_value())
        visitor.context.close()
    return waited


@on_this_machine()
def main() -> None:
    servers = {"`plantrisk`": (PLANTRISK, ROOT), "`streamlit run app.py`": (STREAMLIT_RUN, ROOT)}
    servers |= {f"{folder}, by `streamlit run`": (STREAMLIT_RUN, Path(folder)) for folder in sys.argv[1:]}
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        store, browser = Path(folder, "store.sqlite3"), launch(playwright)
        print(f"| Page | {' | '.join(servers)} |\n|---{'|---' * len(servers)}|")
        for page in ("", "grey", "jc"):
            rounds = [[cold_seconds(browser, store, page, *each) for each in servers.values()] for _ in range(_ROUNDS)]
            cells = (
                f"{statistics.median(times):.1f} s ({min(times):.1f} to {max(times):.1f})"
                for times in zip(*rounds, strict=True)
            )
            print(f"| /{page} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
