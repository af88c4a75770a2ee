"""How soon an edit of a large register is saved and shown, in Chromium.

With the folder of another checkout as its argument, it times that one's figures in turns with ours.
"""

import statistics
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from playwright.sync_api import expect, sync_playwright

from engine.files.case_file import write_case
from tests.browser.driver import ROOT, Server, Visitor, launch

from .browser import edit_milliseconds
from .calculation import register_of
from .timing import on_this_machine

_EDITS = {10_000: 9, 100_000: 5}  # by the number of items
_LOOPBACK = {"STREAMLIT_SERVER_ADDRESS": "127.0.0.1"}  # an older checkout would serve every interface
# From each Enter to the word that a tab sends to the others once its write has ended.
_STOPWATCH = """() => {
    let start
    window.saves = []
    window.addEventListener('keydown', () => (start = performance.now()), true)
    window.channel = new BroadcastChannel('plantrisk')
    window.channel.onmessage = () => start && window.saves.push(performance.now() - start)
}"""


def with_register(browser: Any, server: Any, count: int) -> Any:
    visitor = Visitor(browser).visit(f"{server.url}/register")
    visitor.click("Open").upload("large.json", write_case(register_of(count)))
    expect(visitor.page.locator("h1")).to_have_text(f"{count:,} items", timeout=90_000)
    visitor.settle().tab("Main items").page.evaluate(_STOPWATCH)
    return visitor


@on_this_machine()
def main() -> None:
    print("| Items | Saved | To the headline | The other checkout's headline | Ratio |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright, ExitStack() as stack:
        browser = launch(playwright)
        servers = [
            stack.enter_context(Server(Path(folder, "store"), environment=_LOOPBACK, root=root))
            for root in (ROOT, *sys.argv[1:2])
        ]
        for count, edits in _EDITS.items():
            visitors = [with_register(browser, server, count) for server in servers]
            turns = [
                [edit_milliseconds(visitor, ("equipment", 0, 3), (f"{20 - turn}e11",))[0] for visitor in visitors]
                for turn in range(edits)
            ]
            ours, *others = map(statistics.median, zip(*turns, strict=True))
            saved = statistics.median(visitors[0].page.evaluate("window.saves"))
            other = f"{others[0]:,.0f} ms | {ours / others[0]:.2f}" if others else " | "
            print(f"| {count:,} | {saved:,.0f} ms | {ours:,.0f} ms | {other} |", flush=True)
            for visitor in visitors:
                visitor.context.close()


if __name__ == "__main__":
    main()
