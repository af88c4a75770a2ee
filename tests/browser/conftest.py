import pytest
from playwright.sync_api import sync_playwright

from .driver import Server, Visitor
from .profiles import BorrowingVisitor, Profile, launch_for_tests


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield launch_for_tests(playwright)


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("store") / "cases.sqlite3") as running:
        yield running


@pytest.fixture(scope="session")
def idle_profiles():
    return []


@pytest.fixture
def new_visitor(browser, server, idle_profiles, request):
    """Each has an empty browser profile to itself. No test may leave a traceback in the server's log."""
    borrowed, contexts = [], []
    draws_charts = bool(request.node.get_closest_marker("with_charts"))
    logged = len(server.log.read_text())

    def make(**options):
        if options.keys() - {"width", "height", "theme"}:  # any other is fixed when a profile is made
            visitor = Visitor(browser, **options)
            contexts.append(visitor.context)
            return visitor
        borrowed.append(idle_profiles.pop() if idle_profiles else Profile(browser))
        return BorrowingVisitor(borrowed[-1], draws_charts=draws_charts, **options)

    yield make
    for context in contexts:
        context.close()
    for profile in reversed(borrowed):
        if profile.is_reusable:
            profile.empty()
            idle_profiles.append(profile)
        else:
            profile.context.close()
    assert "Traceback" not in server.log.read_text()[logged:]


@pytest.fixture
def visitor(new_visitor):
    return new_visitor()


@pytest.fixture
def tank(visitor, server):
    return visitor.visit(f"{server.url}/grey")
