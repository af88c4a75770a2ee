"""Text from a link stays text: nothing in it makes the browser fetch anything."""

import json
import re
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from playwright.sync_api import expect

from engine import load_case
from engine.files.case_file import from_document, to_document
from engine.files.links import for_reading, self_contained_link
from engine.model.scenarios import keep_scenario

RENAMED = {
    "inspection-options": ["detection", "Finds the damage", "Ultrasonic mapping", "Inspection"],
    "own-plant-survey": ["U1.2", "Inspection programme", "Safety management", "Operations"],
    "lpg-tank": ["Corrosion", "kN"],
    "compressor-train": ["Compressor", "Maturity"],
    "cooling-water-system": ["Strainer"],
    "pvc-site": ["T-102", "LPG tank", "Tank farm", "EUR"],
}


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


def with_markup(sample, url):
    markup = f"![]({url}/m) <img src={url}/h> <a href='{url}/a'>x</a> {url}/bare </script><img src={url}/s>"
    text = json.dumps(to_document(load_case(sample)) | {"title": f"**Bold** {markup}", "notes": markup})
    for at, name in enumerate(RENAMED[sample]):
        text = text.replace(f'"{name}"', f'"{markup} {at}"')
    return keep_scenario(from_document(json.loads(text)), markup), markup


def assert_inert(visitor, mock_server):
    assert visitor.page.locator(f'[href*="{mock_server.server_port}/"]:not([href*="?"]), img[src^=http]').count() == 0
    assert mock_server.requests == []


@pytest.mark.parametrize("sample", RENAMED)
def test_no_request_leaves_a_page_or_its_report(visitor, server, mock_server, sample, tmp_path):
    case, _ = with_markup(sample, mock_server.url)
    visitor.visit(self_contained_link(case, server.url))
    expect(visitor.page.locator("h1")).to_contain_text(re.compile(r"\*\*Bold\*\* !\[\]\(http"))
    expect(visitor.page.get_by_test_id("stMetric").first).to_be_visible()
    for _ in visitor.tour():
        assert_inert(visitor, mock_server)
    (tmp_path / "report.html").write_bytes(visitor.download("Report"))
    visitor.page.goto((tmp_path / "report.html").as_uri())
    expect(visitor.page.locator("h1")).to_have_text(case.title)
    assert_inert(visitor, mock_server)


@pytest.mark.parametrize("sample", RENAMED)
def test_no_request_leaves_the_readers_view(visitor, server, mock_server, sample):
    case, markup = with_markup(sample, mock_server.url)
    visitor.visit(for_reading(self_contained_link(case, server.url)))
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
    visitor.page.evaluate("url => { new Image().src = url }", f"{mock_server.url}/control")
    visitor.page.wait_for_timeout(1_000)
    assert mock_server.requests == ["/control"]  # the mock would have noticed


def test_the_dashboard_asks_no_other_host_for_anything(visitor, server):
    foreign = []
    visitor.context.route(
        re.compile(r"^https?://(?!127\.0\.0\.1)"), lambda route: (foreign.append(route.request.url), route.abort())
    )
    visitor.visit(server.url).go("Grey correction").go("Plant register")
    assert foreign == []
    assert visitor.page.locator("link[rel~=icon]").get_attribute("href").startswith("data:")
