"""Runs the nginx block of docs/hosting.md on loopback, and follows the links that the dashboard hands out."""

import re
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from engine import evaluate
from engine.files.case_file import read_case, write_case
from engine.files.links import self_contained_link
from tests.browser.driver import PLANTRISK, ROOT, Server, Visitor, free_port, launch

from .calculation import register_of

ACCOUNT = {"username": "manager", "password": "for-this-check"}


@contextmanager
def nginx(folder: Path, upstream_port: int) -> Iterator[str]:
    (block,) = re.findall(r"```nginx\n(.*?)```", (ROOT / "docs" / "hosting.md").read_text("utf-8"), re.DOTALL)
    block = block.replace("8501", str(upstream_port)).replace("/etc/nginx/plantrisk.htpasswd", f"{folder}/accounts")
    port, temporary = free_port(), " ".join(f"{kind}_temp_path {folder}/{kind};" for kind in ("client_body", "proxy"))
    folder.chmod(0o755)
    (folder / "accounts").write_text("{username}:{{PLAIN}}{password}\n".format(**ACCOUNT))
    server = f"server {{ listen 127.0.0.1:{port}; {block} }}"
    logs = f"access_log {folder}/access.log; error_log {folder}/error.log;"
    (folder / "conf").write_text(f"pid {folder}/pid; events {{}} http {{ {logs} {temporary} {server} }}")
    command = ["nginx", "-e", "stderr", "-c", str(folder / "conf")]
    subprocess.run(command, check=True)
    try:
        yield f"http://127.0.0.1:{port}/risk"
    finally:
        subprocess.run([*command, "-s", "stop"], check=True)


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder, "store.sqlite3"), "/risk", command=PLANTRISK) as server,
        nginx(Path(folder), server.port) as base,
        sync_playwright() as playwright,
    ):
        browser = launch(playwright)
        assert Visitor(browser).context.request.get(f"{base}/grey").status == 401
        longest = next(case for case in map(register_of, range(400, 0, -1)) if self_contained_link(case, base))
        for case in (longest, register_of(20_000)):
            engineer = Visitor(browser, http_credentials=ACCOUNT).visit(f"{base}/register")
            engineer.click("Open").upload("register.json", write_case(case))
            expect(engineer.page.locator("h1")).to_have_text(case.title)
            if case is not longest:
                engineer.click("Share").click("Store it and make a short link").escape()
            link = engineer.link()
            assert link.startswith(f"{base}/register?")
            engineer.context.close()
            server.restart()
            manager = Visitor(browser, http_credentials=ACCOUNT).visit(link)
            expect(manager.figure("First to deal with")).to_have_text(evaluate(case).tables["equipment"]["tag"][0])
            assert read_case(manager.download("Case file")) == case
            manager.context.close()
            print(f"A link of {len(link):,} characters opened its {case.title} through nginx, after a restart.")
        server.stop()
        for account, status in ((ACCOUNT | {"password": "mistyped"}, 401), (ACCOUNT, 502)):
            page = Visitor(browser, http_credentials=account).page
            assert page.goto(self_contained_link(longest, base)).status == status
            page.evaluate("fetch('/favicon.ico').then(() => {})")  # as a browser with a window does
        logged = "".join(log.read_text() for log in Path(folder).glob("*.log"))
        assert "favicon.ico" in logged
        assert not re.search("case=|stored=", logged)
        print("A wrong password and a stopped dashboard left no case in the logs.")


if __name__ == "__main__":
    main()
