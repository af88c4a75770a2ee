"""The first page of a server that has served nothing, in a browser with an empty cache.

It is timed in turns with a bare Streamlit app, and with any other checkout whose folder is given.
"""

import statistics
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

from playwright.sync_api import sync_playwright

from tests.browser.driver import PLANTRISK, ROOT, STREAMLIT_RUN, Server, Visitor, launch

from .timing import on_this_machine

_ROUNDS = 7
_WITH_BYTECODE = {"PYTHONDONTWRITEBYTECODE": ""}  # Python's default, and what pip leaves after an install
_BARE_APP = 'import streamlit as st; st.metric("A", 1); st.plotly_chart({"data": [{"type": "bar", "y": [1]}]})'
_CHART, _LINK = ".cartesianlayer .xtick", "[data-testid=stPageLink]"
_CLOCK = "selector => document.querySelector(selector) && performance.now() / 1e3"


def cold_seconds(browser: Any, store: Path, command: tuple[str, ...], root: Path, page: str, sign: str) -> float:
    with Server(store, environment=_WITH_BYTECODE, command=command, root=root) as server:
        visitor = Visitor(browser)
        visitor.page.goto(f"{server.url}/{page}", wait_until="commit")
        waited = float(visitor.page.wait_for_function(_CLOCK, arg=sign).json_value())
        visitor.context.close()
    return waited


@on_this_machine()
def main() -> None:
    servers = {"`plantrisk`": (PLANTRISK, ROOT), "`streamlit run app.py`": (STREAMLIT_RUN, ROOT)}
    servers |= {f"{folder}, by `streamlit run`": (STREAMLIT_RUN, Path(folder)) for folder in sys.argv[1:]}
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        Path(folder, "app.py").write_text(_BARE_APP)
        timed = partial(cold_seconds, launch(playwright), Path(folder, "store.sqlite3"))
        print(f"| Page | {' | '.join(servers)} | A bare app's chart |\n|---|---{'|---' * len(servers)}|")
        for page, sign in (("", _LINK), ("grey", _CHART), ("jc", _CHART)):
            visits = [*((*each, page, sign) for each in servers.values()), (STREAMLIT_RUN, Path(folder), "", _CHART)]
            rounds = [[timed(*visit) for visit in visits] for _ in range(_ROUNDS)]
            cells = (
                f"{statistics.median(times):.1f} s ({min(times):.1f} to {max(times):.1f})"
                for times in zip(*rounds, strict=True)
            )
            print(f"| /{page} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
