import pytest
from playwright.sync_api import sync_playwright

from .driver import Server, Visitor, launch


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("store") / "cases.sqlite3") as running:
        yield running


@pytest.fixture
def new_visitor(browser, server):
    """Each has a browser profile of its own. No test may leave a traceback in the server's log."""
    visitors, logged = [], len(server.log.read_text())

    def make(**options):
        visitors.append(Visitor(browser, **options))
        return visitors[-1]

    yield make
    for visitor in visitors:
        visitor.context.close()
    assert "Traceback" not in server.log.read_text()[logged:]


@pytest.fixture
def visitor(new_visitor):
    return new_visitor()


@pytest.fixture
def tank(visitor, server):
    return visitor.visit(f"{server.url}/grey")
