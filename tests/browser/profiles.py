"""Browser profiles that are emptied and lent to one test after another.

Half of a short test's processor time would go on compiling Streamlit's and Plotly's JavaScript. Chromium keeps the
compiled code for as long as the profile's process lives, so each profile holds a blank tab open between tests.
"""

from urllib.parse import urlsplit

from .driver import NO_ANIMATION, NO_CHARTS, WATCH, Visitor, quick_browser


def launch_for_tests(playwright):
    return playwright.chromium.launch(**quick_browser())


class Profile:
    def __init__(self, browser):
        self.context = browser.new_context()
        self.context.add_init_script(path=WATCH)
        self.context.add_init_script(NO_ANIMATION)
        self.is_reusable = True
        self._blank_tab = self.context.new_page()
        self._origins = set()
        self.context.on("page", lambda page: page.on("framenavigated", self._note_origin))

    def _note_origin(self, frame):
        address = urlsplit(frame.url)
        if address.scheme == "http":
            self._origins.add(f"http://{address.netloc}")

    def empty(self):
        """Closes the test's tabs, and deletes all that they stored."""
        for page in self.context.pages:
            if page is not self._blank_tab:
                page.close()
        devtools = self.context.new_cdp_session(self._blank_tab)
        while self._origins:
            devtools.send("Storage.clearDataForOrigin", {"origin": self._origins.pop(), "storageTypes": "all"})
        devtools.detach()
        self.context.clear_permissions()


class BorrowingVisitor(Visitor):
    """A visitor in a new tab of an empty profile."""

    def __init__(self, profile, width=1440, height=900, theme="light", draws_charts=True):
        self._profile, self._context = profile, profile.context
        self._size, self._theme = {"width": width, "height": height}, theme
        self._draws_charts = draws_charts
        self.page = self._open_tab()

    def _open_tab(self):
        page = self._context.new_page()
        page.set_viewport_size(self._size)
        page.emulate_media(color_scheme=self._theme)
        if not self._draws_charts:
            page.add_init_script(NO_CHARTS)
        return page

    @property
    def context(self):
        """A test may change or close the profile through this, so no later test gets it."""
        self._profile.is_reusable = False
        return self._context
