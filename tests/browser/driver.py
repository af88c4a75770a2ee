"""Starts the dashboard on loopback, and works its pages as a user does.

What takes a while is awaited with `wait_for`. `expect` would describe the whole page anew at each look that fails.
"""

import copy
import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import suppress
from pathlib import Path

import streamlit
from playwright.sync_api import Error as PlaywrightError
from playwright.sync_api import TimeoutError as PlaywrightTimeoutError
from playwright.sync_api import expect

from ui.routes import PAGES

ROOT = Path(__file__).resolve().parents[2]
STREAMLIT_RUN = (sys.executable, "-m", "streamlit", "run", "app.py")
PLANTRISK = (str(Path(sys.executable).with_name("plantrisk")),)
ROW_HEIGHT = 33
NAVIGATION = "[data-testid^=stTopNav]"
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
_JAVASCRIPT_FLAGS = [
    # No page lives long enough to repay the optimising compilers, except for its hottest functions.
    "--no-opt --invocation-count-for-maglev=5000 --no-flush-bytecode --no-script-streaming",
    # Garbage is collected seldom, and at one go, which takes more memory and less work.
    "--min-semi-space-size=64 --max-semi-space-size=64 --initial-old-space-size=512",
    "--single-threaded-gc --no-incremental-marking --no-memory-reducer",
]
_QUICK = [
    "--disable-gpu",  # an emulated one is slower than none
    # All tabs of a profile share one process, and with it the compiled code.
    "--renderer-process-limit=1",
    "--disable-site-isolation-trials",
    f"--js-flags={' '.join(_JAVASCRIPT_FLAGS)}",
]
NO_ANIMATION = """{
    const sheet = new CSSStyleSheet()
    sheet.replaceSync("*, ::before, ::after { animation-duration: 0s !important; transition-duration: 0s !important }")
    document.adoptedStyleSheets.push(sheet)
}"""
(_CHART_MODULE,) = Path(streamlit.__file__).parent.glob("static/static/js/PlotlyChart.*.js")
# An import map puts an empty component in the place of Streamlit's chart. It must be there before the first module.
NO_CHARTS = """new MutationObserver((_, observer) => {
    if (!document.head) return
    observer.disconnect()
    const imports = { "./static/js/MODULE": "data:text/javascript,export default () => null" }
    const map = { type: "importmap", text: JSON.stringify({ imports }) }
    document.head.prepend(Object.assign(document.createElement("script"), map))
}).observe(document, { childList: true, subtree: true })""".replace("MODULE", _CHART_MODULE.name)
WATCH = Path(__file__).with_name("watch.js")

expect.set_options(timeout=20_000)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def chromium_path(*preferred):
    names = (*preferred, "chromium", "chromium-browser", "google-chrome", "chromium-headless-shell")
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


def launch(playwright):
    """A browser as users have it, for the benchmarks. The tests use `quick_browser`."""
    return playwright.chromium.launch(executable_path=chromium_path(), args=QUIET)


def quick_browser():
    """The options that launch a browser for the least processor time."""
    return {"executable_path": chromium_path("chromium-headless-shell"), "args": QUIET + _QUICK}


def until(sign, action, tries=8):
    """Repeats an action that changes no data until its sign appears. A grid that is being laid out ignores a click."""
    for _ in range(tries):
        with suppress(AssertionError, PlaywrightError):  # The grid may also be drawn anew under the action.
            action()
            sign.wait_for(state="attached", timeout=2_000)
            return
    raise TimeoutError(f"{sign} did not appear in {tries} tries")


class Server:
    def __init__(self, store, base_path="", environment=None, command=STREAMLIT_RUN, root=ROOT):
        self.command, self.root = command, root
        self.port, self.base_path = free_port(), base_path
        self.url = f"http://127.0.0.1:{self.port}{base_path}"
        self.environment = os.environ | {"PLANTRISK_STORE": str(store)} | (environment or {})
        self._log_folder = tempfile.TemporaryDirectory(prefix="plantrisk-")  # It is removed with this object.
        self.log = Path(self._log_folder.name, "server.log")

    def start(self):
        flags = f"--server.port={self.port} --server.headless=true".split()
        command = [*self.command, *flags, f"--server.baseUrlPath={self.base_path}"]
        with self.log.open("a") as log:
            self.process = subprocess.Popen(command, cwd=self.root, env=self.environment, stdout=log, stderr=log)
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        for _ in range(1_200):
            try:
                direct.open(f"{self.url}/_stcore/health", timeout=5).close()
                return self
            except OSError:
                if self.process.poll() is not None:
                    break
                time.sleep(0.05)
        self.stop()
        raise RuntimeError(f"The server did not start:\n{self.log.read_text()}")

    def stop(self):
        self.process.kill()
        self.process.wait()

    def restart(self):
        self.stop()
        self.start()

    __enter__ = start

    def __exit__(self, *error):
        self.stop()


class Visitor:
    def __init__(self, browser, width=1440, height=900, theme="light", profile=None, **options):
        """With a folder as its `profile`, it has a browser of its own, whose storage outlasts closing it.

        That browser draws no charts.
        """
        options |= {"viewport": {"width": width, "height": height}, "color_scheme": theme}
        if profile:
            self._context = browser.browser_type.launch_persistent_context(profile, **options, **quick_browser())
            self._context.add_init_script(NO_ANIMATION)
            self._context.add_init_script(NO_CHARTS)
        else:
            self._context = browser.new_context(**options)
        self._context.add_init_script(path=WATCH)
        self.page = self._open_tab()

    def _open_tab(self):
        return self._context.new_page()

    @property
    def context(self):
        return self._context

    def new_tab(self):
        other = copy.copy(self)
        other.page = self._open_tab()
        return other

    def visit(self, url):
        self.page.goto(url)
        self.page.locator("h1").wait_for(timeout=90_000)  # A new server first imports everything.
        return self.settle()

    def reload(self):
        self.page.reload()
        self.page.locator("h1").wait_for(timeout=20_000)
        return self.settle()

    def outlast(self, restart):
        """Waits until the open page has been drawn by the new server, whose widgets have new keys."""
        menu = self.page.locator("[class*=-menu-Open]").first
        before = menu.get_attribute("class")
        restart()
        expect(menu).not_to_have_attribute("class", before, timeout=90_000)
        return self.settle()

    def saved(self):
        self.text(re.compile("^Saved in this browser")).wait_for(timeout=20_000)
        return self

    def settle(self):
        """Waits until the last action has reached the server, and all that follows from it is drawn."""
        return self._wait_until("settled")

    def _wait_until(self, sign):
        """The signs are those of `watch.js`."""
        try:
            self.page.wait_for_function(f"watched.{sign}()", timeout=90_000)
        except PlaywrightTimeoutError as error:
            raise TimeoutError(f"The page still waits for {self.page.evaluate('watched.busyWith()')}") from error
        return self

    def go(self, title):
        if job := next(route.job for route in PAGES.values() if route.title == title):
            self.page.get_by_test_id("stTopNavSection").filter(has_text=job).last.click()
        self.page.locator(f"a{NAVIGATION}:visible").filter(has_text=title).last.click()
        self.page.wait_for_function("title => document.title === title", arg=f"{title} · plantrisk", timeout=20_000)
        return self.settle()

    def tab(self, name):
        self.page.get_by_role("tab", name=name, exact=True).last.click()
        return self.settle()

    def fold(self, name):
        self.page.locator("summary").filter(has_text=name).first.click()
        return self.settle()

    def tour(self):
        """Opens each tab, and within it each fold and each further chart. Yields after every click."""
        tabs = self.page.get_by_role("tab")
        for at in range(tabs.count()):
            tabs.nth(at).click()
            yield self.settle()
            expect(tabs.nth(at)).to_have_attribute("aria-selected", "true")
            panel = tabs.nth(at).locator("xpath=ancestor::*[@data-testid='stTabs'][1]")
            further = panel.locator("[class*=-more-charts] button, [class*=-fold-] summary").locator("visible=true")
            for each in range(further.count()):
                further.nth(each).click()
                yield self.settle()

    def lever(self, label):
        return self.page.get_by_test_id("stSlider").filter(has_text=label).first

    def position(self, label):
        return self.lever(label).get_by_test_id("stSliderThumbValue")

    def slide(self, label, stops):
        """By the keyboard, which lands on a known stop."""
        self.lever(label).get_by_role("slider").focus()
        for _ in range(abs(stops)):
            self.page.keyboard.press("ArrowRight" if stops > 0 else "ArrowLeft", delay=20)
        return self.settle()

    def button(self, name):
        return self.page.get_by_role("button", name=name).locator("visible=true").first

    def click(self, name):
        self.button(name).click()
        return self.settle()

    def escape(self):
        self.page.keyboard.press("Escape")
        return self.settle()

    def text(self, text):
        return self.page.get_by_text(text).locator("visible=true").first

    def card(self, label):
        return self.page.get_by_test_id("stMetric").filter(has_text=label).first

    def figure(self, label):
        return self.card(label).get_by_test_id("stMetricValue")

    def fill(self, label, text):
        field = self.page.get_by_role("textbox", name=label)
        field.fill(text)
        field.press("Enter")
        return self.settle()

    def choose(self, label, option):
        self.page.get_by_role("combobox", name=label).first.click()
        self.page.keyboard.type(option)
        self.page.get_by_role("option", name=option).first.click()
        return self.settle()

    def grid(self, name):
        return self.page.locator(f'[class*="-grid-{name}-"] [data-testid=data-grid-canvas]')

    def cell(self, name, row, column):
        """Of the grid's text for screen readers."""
        return self.grid(name).locator("tbody tr").nth(row).locator("td").nth(column)

    def heading(self, name, text):
        """Only those in view are there."""
        return self.grid(name).locator("th").filter(has_text=text)

    def open_list(self, name, row, column):
        self.select(name, row, column).page.keyboard.press("Enter")
        options = self.page.locator(".gdg-clip-region [role=listbox]")
        expect(options).to_be_visible()
        return options

    def select(self, name, row, column):
        """Clicks the first cell, then walks, since the widths of the columns are not known."""
        self.page.bring_to_front()
        grid = self.grid(name)
        first = grid.locator("tbody tr").first.locator("td").first
        offset = int(first.get_attribute("data-testid").split("-")[2])  # 1 where the rows have tick boxes

        def selected(row, column, within=grid):
            return within.locator(f"td[aria-selected=true][data-testid=glide-cell-{column + offset}-{row}]")

        def start():
            scroller = grid.locator("xpath=ancestor::*[@data-testid='stDataFrame']").locator(".dvn-scroller")
            scroller.evaluate("scroller => scroller.scrollTo(0, 0)")
            self._click_grid(grid, 55 if offset else 45, 0)  # the tick boxes of a long table take 48 px
            if self.page.locator(".gdg-input").count():  # the cell was selected already, so the click opened it
                self.page.keyboard.press("Escape", delay=100)

        def walk():
            # Without the focus, the arrow keys would scroll the grid instead.
            until(grid.and_(self.page.locator(":focus-within")).filter(has=selected(0, 0, self.page)), start)
            for key in ["ArrowDown"] * row + ["ArrowRight"] * column:
                self.page.keyboard.press(key, delay=25)

        until(selected(row, column), walk)
        return self

    def _click_grid(self, grid, x, row):
        grid.scroll_into_view_if_needed()
        box = grid.bounding_box()
        self.page.mouse.click(box["x"] + x, box["y"] + ROW_HEIGHT * (row + 1.5), delay=50)
        self._wait_until("browserDone")  # the grid's text for screen readers lags behind

    def type(self, text, commit="Enter"):
        """Nothing is repeated here, so that an edit that is lost fails its test."""
        self.page.keyboard.press("Enter")
        self.page.locator(".gdg-input").fill(text)
        self._wait_until("drawn")
        if commit:
            self.page.keyboard.press(commit)
            expect(self.page.locator(".gdg-input")).to_have_count(0)
            self._wait_until("drawn")  # the grid takes the focus back in the next frame
        return self

    def edit(self, name, row, column, text):
        return self.select(name, row, column).type(text).settle()

    def paste(self, name, row, column, text):
        self._context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.select(name, row, column).page.keyboard.press("Control+v")
        return self.settle()

    def delete_row(self, name, row):
        grid = self.select(name, 0, 0).grid(name)
        rows = int(grid.locator("table").get_attribute("aria-rowcount"))
        ticked = grid.locator("tbody tr").nth(row).and_(grid.locator("[aria-selected=true]"))
        until(ticked, lambda: self._click_grid(grid, 15, row))
        self.page.keyboard.press("Delete")
        expect(grid.locator("table")).not_to_have_attribute("aria-rowcount", str(rows))
        return self.settle()

    def upload(self, name, data):
        self.page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "text/plain", "buffer": data})
        return self.settle()

    def download(self, label):
        self.button("Download").click()
        with self.page.expect_download() as started:
            self.button(label).click()
        data = Path(started.value.path()).read_bytes()
        self.escape()
        return data

    def link(self, kind="edit"):
        link = self.click("Share").page.locator(f".st-key-{kind}-link code").inner_text().strip()
        self.escape()
        return link
