"""What a user waits for in Chromium: a slider and an edit of each sample, or of those that are named as arguments."""

import statistics
import sys
import tempfile
from pathlib import Path
from typing import Any

from playwright.sync_api import sync_playwright

from engine import load_case
from engine.files.case_file import write_case
from engine.files.links import self_contained_link
from tests.browser.driver import Server, Visitor, launch

from .calculation import register_of
from .timing import on_this_machine

_SCORES = ("4", "1", "5", "2", "4.5")
_RATIOS = ("2", "5", "3", "7", "6")
_PRESSURES = ("5.5", "6.5", "5", "7", "6.2")
_PLACES = (0.3, 0.7, 0.2, 0.8, 0.4, 0.6, 0.1)  # along a slider
_SLIDERS = {"pvc-site": "Next turnaround", "lpg-parts-count": "Tolerable leaks"}
# The tab or fold to open first, the cell as (grid, row, column), and the values that are typed into it in turn.
EDITS: dict[str, tuple[str, tuple[str, int, int], tuple[str, ...]]] = {
    "tank-criteria": ("", ("matrix", 0, 2), _RATIOS),
    "process-risk-weights": ("", ("matrix", 0, 2), _RATIOS),
    "inspection-options": ("", ("matrix", 0, 2), _RATIOS),
    "vinyl-chloride-tank": ("", ("scores", 2, 1), _SCORES),
    "vinyl-chloride-tank-as-printed": ("Grading", ("memberships", 2, 1), _SCORES),
    "own-plant-survey": ("", ("scores", 1, 2), _SCORES),
    "weifang-process": ("", ("scores", 4, 2), _SCORES),
    "weifang-process-as-printed": ("Grading", ("memberships", 4, 2), _SCORES),
    "monomer-unit-walls": ("By year", ("readings", 3, 3), ("5", "20.8", "6", "20.5", "7")),
    "one-line-by-hand": ("By year", ("readings", 2, 3), ("6", "8.4", "6.1", "8.2", "6.2")),
    "lpg-tank": ("", ("variables", 0, 2), ("19", "18", "20", "17", "19.5")),
    "corroding-wall": ("", ("variables", 0, 2), ("11", "13", "11.5", "12.5", "10")),
    "two-mechanism-vessel": ("", ("variables", 1, 2), ("70", "80", "65", "85", "72")),
    "thinning-burst": ("", ("variables", 1, 2), ("11", "13", "11.5", "12.5", "10")),
    "required-wall": ("", ("variables", 0, 2), ("9", "10", "8.5", "10.5", "8")),
    "strength-against-load": ("", ("variables", 0, 2), ("280", "320", "270", "310", "290")),
    "pipe-modified-b31g": ("", ("variables", 3, 2), _PRESSURES),
    "pipe-dnv-rp-f101": ("", ("variables", 3, 2), _PRESSURES),
    "ethylene-plant": ("Ranks", ("ranks", 0, 1), ("3", "5", "2", "4", "6")),
    "ethylene-plant-as-printed": ("", ("subsystems", 0, 2), ("0.3", "0.1", "0.4", "0.15", "0.5")),
    "compressor-train": ("", ("subsystems", 0, 1), ("0.99", "0.97", "0.995", "0.98", "0.96")),
    "reactor-section": ("", ("subsystems", 3, 1), ("0.98", "0.97", "0.995", "0.96", "0.95")),
    "pump-fleet": ("", ("events", 8, 2), ("PM03", "PM01", "PM02", "PM01", "PM03")),
    "nist-twenty-units": ("", ("lives", 0, 1), ("20", "150", "10", "100", "30")),
    "cracking-unit-pumps": ("", ("units", 0, 1), _RATIOS),
    "cooling-water-system": ("", ("units", 2, 4), ("2", "1.2", "1.8", "1.4", "1.6")),
    "vinyl-chloride-train": ("", ("units", 0, 4), ("3000", "12000", "4000", "20000", "2000")),
    "two-units-one-tank": ("", ("units", 0, 4), ("300", "1200", "400", "2000", "200")),
    "lpg-parts-count": ("Main items", ("equipment", 4, 6), ("900", "40", "700", "60", "500")),
    "pvc-site": ("", ("equipment", 0, 3), ("9e7", "1e6", "8e7", "2e6", "7e7")),
}

# From a key or a release to the first frame in which the figures, and then the chart, have changed.
_STOPWATCH = """([event, patience]) => {
    const read = (selector) => [...document.querySelectorAll(selector)].map((each) => each.innerHTML).join()
    const watched = ['[data-testid=stMetricValue]', '.js-plotly-plot .cartesianlayer']
    const before = watched.map(read)
    window.timed = new Promise((resolve) => window.addEventListener(event, () => {
        const start = performance.now(), times = []
        const look = () => {
            watched.forEach((selector, at) => {
                if (read(selector) !== before[at]) times[at] ??= performance.now() - start
            })
            times[0] && times[1] || performance.now() - start > patience ? resolve(times) : requestAnimationFrame(look)
        }
        look()
    }, { once: true, capture: true }))
}"""


def edit_milliseconds(visitor: Any, cell: tuple[str, int, int], values: tuple[str, ...]) -> list[float]:
    times = []
    for value in values:
        visitor.select(*cell).type(value, commit=None).page.evaluate(_STOPWATCH, ["keydown", 20_000])
        visitor.page.keyboard.press("Enter")
        times.append(visitor.page.evaluate("window.timed"))
        visitor.settle()
    return [statistics.median(each) for each in zip(*times, strict=True)]


def slider_milliseconds(visitor: Any, label: str = "") -> float:
    """Of the slider with this label, or else the first, leaving out the moves that change no figure."""
    page, times = visitor.page, list[float]()
    for place in _PLACES:
        track, thumb = visitor.lever(label).bounding_box(), visitor.position(label).bounding_box()
        height = thumb["y"] + thumb["height"] + 7
        page.mouse.move(thumb["x"] + thumb["width"] / 2, height)
        page.mouse.down()
        page.mouse.move(track["x"] + place * track["width"], height, steps=3)
        page.evaluate(_STOPWATCH, ["pointerup", 1_500])
        page.mouse.up()
        times += filter(None, page.evaluate("window.timed")[:1])
        visitor.settle()
    return statistics.median(times)


def opened(visitor: Any, tab: str) -> Any:
    return visitor.tab("Settings").fold(tab) if tab == "Grading" else visitor.tab(tab) if tab else visitor


@on_this_machine()
def main() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        store, browser = Path(folder, "store.sqlite3"), launch(playwright)
        print(f"Chromium {browser.version}\n")
        print("| Sample | Slider to the figures | Edit to the figures | Edit to the chart |\n|---|---|---|---|")
        with Server(store) as server:
            visitor = Visitor(browser)
            for name, (tab, cell, values) in EDITS.items():
                if sys.argv[1:] and name not in sys.argv[1:]:
                    continue
                visitor.visit(self_contained_link(load_case(name), server.url))
                slider = slider_milliseconds(visitor, _SLIDERS.get(name, ""))
                if visitor.button("Reset").is_enabled():  # The last move may have put the slider back.
                    visitor.click("Reset")
                headline, chart = edit_milliseconds(opened(visitor, tab), cell, values)
                moved = f" ({_SLIDERS[name]})" if name in _SLIDERS else ""
                print(f"| {name} | {slider:.0f} ms{moved} | {headline:.0f} ms | {chart:.0f} ms |", flush=True)
            if sys.argv[1:]:
                return
            visitor.click("Open").upload("large.json", write_case(register_of(10_000))).tab("Main items")
            headline, chart = edit_milliseconds(visitor, EDITS["pvc-site"][1], ("9e9", "8e9", "7e9"))
            print(f"| A register of 10,000 items | | {headline:,.0f} ms | {chart:,.0f} ms |")


if __name__ == "__main__":
    main()
