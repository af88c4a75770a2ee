"""Tries saving, publishing, the reader's view and the expert's form in WebKit, the engine of Safari.

It needs Debian's webkit2gtk-driver and a display: `xvfb-run make bench NAME=other_browser`. It leaves screenshots.
"""

import os
import tempfile
from pathlib import Path
from typing import Any
from urllib.parse import urljoin

from selenium.webdriver import ActionChains, Keys, WebKitGTK, WebKitGTKService
from selenium.webdriver.support.wait import WebDriverWait

from engine.files.links import self_contained_link
from tests.browser.driver import ROW_HEIGHT, WATCH, Server
from tests.browser.test_experts import SURVEY
from tests.browser.test_publishing import CUT_OFF, PLANT

FIGURE, SAVED, TO_CONSEQUENCE = "[data-testid=stMetricValue]", "Saved in this browser ·", Keys.RIGHT * 3
# The visible element with the least text that fits a selector and holds a text. Components draw in shadow roots.
FIND = """
const [selector, text] = arguments
const within = (root) => [...(root?.querySelectorAll("*") ?? [])].flatMap((each) => [each, ...within(each.shadowRoot)])
const fits = (each) => each.matches(selector) && each.textContent.includes(text) && each.getClientRects().length
return within(document.body).filter(fits).sort((a, b) => a.textContent.length - b.textContent.length)[0]
"""
# The tests' watcher asks for idle callbacks, which WebKit cannot be relied on to make.
WATCHER = f"window.requestIdleCallback = (callback) => setTimeout(callback, 50); {WATCH.read_text('utf-8')}"
PHONE = """
document.body.innerHTML = '<iframe width=390 height=760 style="border: 0"></iframe>'
document.body.firstChild.src = arguments[0]
"""


class User:
    def __init__(self, browser: Any, folder: Path) -> None:
        self.browser, self.folder, self.run = browser, folder, browser.execute_script
        self.wait = WebDriverWait(browser, 90)

    def find(self, text: str, selector: str = "*") -> Any:
        return self.wait.until(lambda _: self.run(FIND, selector, text), f"No {selector} has “{text}”.")

    def settle(self) -> None:
        self.run("return watched.settled()")

    def visit(self, url: str, on_phone: bool = False) -> None:
        """The window cannot be as narrow as a phone, so a frame stands in for one."""
        self.browser.get(urljoin(url, "/_stcore/health") if on_phone else url)
        if on_phone:
            self.run(PHONE, url)
            self.browser.switch_to.frame(0)
        self.arrive()

    def arrive(self) -> None:
        self.find("", "h1")
        self.run(WATCHER)
        self.settle()

    def click(self, text: str, selector: str = "button", at: tuple[int, int] | None = None) -> None:
        """`at` is in px from the element's top left corner."""
        target = self.find(text, selector)
        self.run("arguments[0].scrollIntoView({ block: 'center' })", target)
        self.settle()
        offset = (at[0] - target.size["width"] // 2, at[1] - target.size["height"] // 2) if at else (0, 0)
        ActionChains(self.browser).move_to_element_with_offset(target, *offset).pause(0.3).click().perform()
        self.settle()

    def press(self, *keys: str) -> None:
        for each in keys:
            ActionChains(self.browser).send_keys(each).perform()
            self.settle()

    def edit(self, walk: str, text: str) -> None:
        """Walks from the tag of the second item of equipment."""
        self.click("", "[class*=-grid-equipment-] canvas", at=(55, ROW_HEIGHT * 5 // 2))
        self.press(*walk, Keys.ENTER, text, Keys.ENTER)

    def passed(self, step: str) -> None:
        self.browser.save_screenshot(self.folder / f"{step}.png")
        print(f"Passed: {step}", flush=True)


def save(user: User, base: str) -> None:
    user.visit(str(self_contained_link(PLANT, base)))
    user.edit(TO_CONSEQUENCE, "1e9")
    user.find("P-1", FIGURE)
    user.find(SAVED)
    user.browser.refresh()
    user.arrive()
    user.find("P-1", FIGURE)
    user.passed("an edit outlasts a reload")

    first = user.browser.current_window_handle
    user.browser.switch_to.new_window("window")  # A tab would open in the background.
    user.browser.set_window_rect(0, 0, 1280, 1000)
    user.visit(base)
    user.find("The largest risk, P-1", "li")
    user.passed("Your cases has the verdict")
    user.click("Plant", "li button")
    user.edit("", "P-2")
    user.find("P-2", FIGURE)
    user.find(SAVED)
    user.browser.close()
    user.browser.switch_to.window(first)
    user.find("P-2", FIGURE)
    user.passed("one window follows another")


def publish(user: User) -> str:
    """Gives the reader's link."""
    user.click("Share")
    user.click("", "input[aria-label='Your name']")
    user.press("Ann", Keys.ENTER)
    user.click("Publish")
    link = user.find("", ".st-key-published-link code").text
    user.click("Hand over or withdraw", "summary")
    user.visit(user.find("?keeper=", "code").text)
    user.find("Published as revision 1")
    assert "keeper" not in user.browser.current_url
    user.edit(TO_CONSEQUENCE, "2e9")
    user.click("Publish revision 2")
    user.find("Published as revision 2")
    user.passed("a keeper publishes")
    return link


def read(user: User, link: str) -> None:
    user.visit(link, on_phone=True)
    user.find("What changed since revision 1")
    user.click("118,484", ".reading td")
    assert user.find("118,484", ".reading tr").value_of_css_property("display") == "flex"
    assert not user.run(f"return ({CUT_OFF})([...document.querySelectorAll('.reading td, {FIGURE}')])")
    user.passed("a reader's tables are cards")
    user.click("Budget", "[data-testid=stSlider]", at=(60, 45))
    user.find("buys nothing")
    user.click("This table (CSV)")
    user.wait.until(lambda _: any("P-2" in each.read_text("utf-8") for each in user.folder.glob("*.csv")), "No CSV.")
    user.click("Edit a copy")
    user.find(SAVED)
    assert user.find("", "[data-testid=stMain]").get_property("scrollTop") == 0
    user.passed("a reader slides, downloads and edits a copy")


def answer(user: User, base: str) -> None:
    user.visit(str(self_contained_link(SURVEY, base)))
    user.click("Ask the experts")
    user.click("Both", "label")
    user.click("Make the link")
    link, answers = user.find("?ask=", "code").text, ("2.5", "Corrosion", "Strongly")

    def begin() -> None:
        user.visit(link, on_phone=True)
        user.click("", "#name")
        user.press("Bo", Keys.ENTER)

    begin()
    for each in answers:
        user.click(each, ".choices label")
    begin()
    user.click("Yes, open my answers")
    for each in answers:
        user.find(each, "label:has(:checked)")
    user.passed("an expert's answers outlast a reload")
    user.click("Review")
    user.click("Send my reply")
    user.find("Your reply has been received")
    user.passed("an expert sends a reply")


def main() -> None:
    folder = Path(tempfile.mkdtemp(prefix="plantrisk-webkit-"))
    service = WebKitGTKService(env=os.environ | {"HOME": str(folder)})  # Downloads go to the home folder.
    with Server(folder / "store.sqlite3") as server, WebKitGTK(service=service) as browser:
        print(f"WebKitGTK {browser.capabilities['browserVersion']}, with screenshots in {folder}")
        browser.set_script_timeout(90)
        browser.set_window_rect(0, 0, 1280, 1000)
        user = User(browser, folder)
        save(user, server.url)
        read(user, publish(user))
        answer(user, server.url)
        assert "Traceback" not in server.log.read_text()


if __name__ == "__main__":
    main()
