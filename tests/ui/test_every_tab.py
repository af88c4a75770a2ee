"""Every tab, fold and further chart of every method's page opens. Streamlit's AppTest runs the page with no browser."""

import pytest
from streamlit.testing.v1 import AppTest

from engine import load_case
from engine.evaluation import preview
from engine.files.links import STORED_PARAMETER
from engine.files.store import PATH_VARIABLE, store_case
from engine.methods import NAMES
from ui.state.results import result_of

from ..cases import fullest_sample


class Tour:
    """Opens one more thing in each row of tabs at every step, and leaves a tab only when all in it has been open."""

    def __init__(self, case):
        self.app = AppTest.from_string(f"from pages.{case.method} import render\nrender()", default_timeout=120)
        self.app.query_params[STORED_PARAMETER] = store_case(case)
        self.opened = set()  # pairs of a widget's key and one of its options
        self._chosen = {}

    def __iter__(self):
        yield self.app.run()
        while self._advance(self.app.main):
            for key, option in self._chosen.items():  # AppTest forgets tabs and folds between runs
                self.app.session_state[key] = option
            yield self.app.run()

    def _advance(self, node):
        """Whether anything in this part of the page was left to open."""
        children = list(getattr(node, "children", {}).values())
        options = []
        if node.type == "tab_container":
            options = [tab.label for tab in children]
            shown = self._chosen.get(node.key, options[0])
            assert children[options.index(shown)].children, f"The tab {shown} is empty"
            self.opened.add((node.key, shown))
        elif node.type == "expander" and node.key and not children:
            options = [True]
        elif node.type == "button_group" and "-more-charts" in (node.key or ""):
            options = node.options
            self.opened.add((node.key, node.value))
        advanced = [self._advance(child) for child in children]
        if any(advanced):
            return True
        for option in options:
            if (node.key, option) not in self.opened:
                self.opened.add((node.key, option))
                self._chosen[node.key] = option
                return True
        return False


@pytest.mark.parametrize("method", NAMES)
def test_every_tab_opens(method, tmp_path, monkeypatch):
    monkeypatch.setenv(PATH_VARIABLE, str(tmp_path / "store"))
    # With its simulation, the JC page is toured in the browser, by the test of users' text.
    sample = load_case("corroding-wall") if method == "jc" else fullest_sample(method)
    case = preview(sample) or sample
    result_of(case, what_if=True)  # The page finds it in the cache, and so does not draw itself without it.
    tour = Tour(case)
    for page in tour:
        assert not page.exception
        assert page.title[0].value.replace("\\", "").replace("\u2060", "") == case.title
        assert page.metric
    assert {"What-if", "Scenarios", "Result tables", "Method", True} < {option for _, option in tour.opened}
