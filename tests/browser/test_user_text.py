"""Text from a link stays text: nothing in it makes the browser fetch anything."""

import json
import re
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from playwright.sync_api import expect

from engine import InputError, evaluate, load_case
from engine.evaluation import preview
from engine.files.case_file import from_document, to_document
from engine.files.links import for_reading, self_contained_link, short_link
from engine.files.store import PATH_VARIABLE, store_case
from engine.methods import NAMES, get_method
from engine.model.scenarios import keep_scenario

from ..cases import fullest_sample


@pytest.fixture
def mock_server():
    class Recorder(BaseHTTPRequestHandler):
        def do_GET(self):
            server.requests.append(self.path)
            self.send_error(404)

    server = HTTPServer(("127.0.0.1", 0), Recorder)
    server.requests, server.url = [], f"http://127.0.0.1:{server.server_port}"
    threading.Thread(target=server.serve_forever, daemon=True).start()
    yield server
    server.shutdown()
    server.server_close()


@pytest.fixture
def link_to(server, monkeypatch):
    """Through the server's store where a case is too large for a link."""
    monkeypatch.setenv(PATH_VARIABLE, server.environment[PATH_VARIABLE])
    return lambda case: self_contained_link(case, server.url) or short_link(case, server.url, store_case(case))


def own_texts(case):
    """The texts that a user chose: a set for each text setting and each text column."""
    method = get_method(case.method)
    fields = [(setting, [case.settings]) for setting in method.settings]
    fields += [(column, case.rows(table.name)) for table in method.tables for column in table.columns]
    for column, rows in fields:
        if column.kind == "text":
            yield {row[column.name] for row in rows if isinstance(row.get(column.name), str)}


def with_markup(method, url):
    """The method's sample, with markup in its title, notes, scenario and every text that can take it."""
    markup = f"![]({url}/m) <img src={url}/h> <a href='{url}/a'>x</a> {url}/bare </script><img src={url}/s>"
    sample = fullest_sample(method)
    document = json.dumps(to_document(sample) | {"title": f"**Bold** {markup}", "notes": markup})
    for texts in own_texts(sample):
        marked = document
        for text in texts:
            marked = marked.replace(json.dumps(text), json.dumps(f"{markup} {text}"))
        case = from_document(json.loads(marked))
        with suppress(InputError):  # A formula or the name of a variable cannot take it.
            evaluate(preview(case) or case)
            document = marked
    case = from_document(json.loads(document))
    assert markup in str(case.tables)
    return keep_scenario(case, markup), markup


def assert_inert(visitor, mock_server):
    assert visitor.page.locator(f'[href*="{mock_server.server_port}/"]:not([href*="?"]), img[src^=http]').count() == 0
    assert mock_server.requests == []


@pytest.mark.parametrize("method", NAMES)
@pytest.mark.with_charts
def test_no_request_leaves_a_page_or_its_report(visitor, link_to, mock_server, method, tmp_path):
    case, _ = with_markup(method, mock_server.url)
    visitor.visit(link_to(case))
    expect(visitor.page.locator("h1")).to_contain_text(re.compile(r"\*\*Bold\*\* !\[\]\(http"))
    expect(visitor.page.get_by_test_id("stMetric").first).to_be_visible()
    for _ in visitor.tour():
        expect(visitor.page.get_by_test_id("stException")).to_have_count(0)
        assert_inert(visitor, mock_server)
    (tmp_path / "report.html").write_bytes(visitor.download("Report"))
    visitor.page.goto((tmp_path / "report.html").as_uri())
    expect(visitor.page.locator("h1")).to_have_text(case.title)
    assert_inert(visitor, mock_server)


@pytest.mark.parametrize("method", NAMES)
@pytest.mark.with_charts
def test_no_request_leaves_the_readers_view(visitor, link_to, mock_server, method):
    case, markup = with_markup(method, mock_server.url)
    visitor.visit(for_reading(link_to(case)))
    expect(visitor.text("The author's notes")).to_be_visible()
    assert markup in visitor.page.get_by_test_id("stMain").inner_text().replace("\u2060", "")
    assert_inert(visitor.slide("", 1), mock_server)
    expect(visitor.text("not the figures that were sent")).to_be_visible()


def test_errors_and_warnings_quote_text_as_text(visitor, server, mock_server):
    image = f"![]({mock_server.url}/e)"
    case = (
        load_case("vinyl-chloride-tank").with_cells("scores", 1, {"E1": image, image: "x"}).with_settings(**{image: 1})
    )
    visitor.visit(self_contained_link(case, server.url))
    expect(visitor.text("3 problems")).to_be_visible()
    assert_inert(visitor, mock_server)
    fetch_image = "src => new Promise((onerror) => Object.assign(new Image(), { src, onerror })).then(() => {})"
    visitor.page.evaluate(fetch_image, f"{mock_server.url}/control")
    assert mock_server.requests == ["/control"]  # the mock would have noticed


@pytest.mark.with_charts
def test_the_dashboard_asks_no_other_host_for_anything(visitor, server):
    foreign = []
    visitor.context.route(
        re.compile(r"^https?://(?!127\.0\.0\.1)"), lambda route: (foreign.append(route.request.url), route.abort())
    )
    visitor.visit(server.url).go("Grey correction").go("Plant register")
    assert foreign == []
    assert visitor.page.locator("link[rel~=icon]").get_attribute("href").startswith("data:")
