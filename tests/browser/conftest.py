"""Real Chromium against the real server. Any console error or policy violation fails the test that caused it."""

import os
import shutil
from contextlib import ExitStack
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from live_server import live_server
from ontolens import Engine
from ontolens.demo import setup

AXE = (Path(__file__).parent / "vendor/axe-core/axe.min.js").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("Chromium is not on PATH.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="session")
def demo_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    setup.claim(folder)
    with Engine(folder) as engine:
        setup.load(engine, lambda step: None)
    return folder


@pytest.fixture(scope="module")
def demo(demo_folder, tmp_path_factory):
    """The demo's server, on a copy that this module may change."""
    folder = shutil.copytree(demo_folder, tmp_path_factory.mktemp("served") / "data")
    with live_server(folder, "demo", env={"ONTOLENS_SERVER_PROCESSES": "1"}) as server:
        server.folder = folder
        yield server


@pytest.fixture
def new_page(browser):
    """Open a page as a new visitor. `expected` is text of console errors that the test brings about on purpose."""
    complaints = []

    def open_page(*, expected=(), width=1200, **options):
        page = stack.enter_context(browser.new_context(viewport={"width": width, "height": 900}, **options)).new_page()
        page.set_default_timeout(20_000)

        def on_console(message):
            if message.type == "error" and not any(text in message.text for text in expected):
                complaints.append(message.text)

        page.on("console", on_console)
        page.on("pageerror", lambda error: complaints.append(str(error)))
        page.on("dialog", lambda dialog: (complaints.append(f"dialog: {dialog.message}"), dialog.dismiss()))
        return page

    with ExitStack() as stack:
        yield open_page
    assert complaints == []


@pytest.fixture
def check_accessible():
    """No serious axe-core finding, and nothing wider than the window."""

    def check(page):
        page.evaluate(AXE)
        findings = page.evaluate("axe.run()")["violations"]
        serious = [f for f in findings if f["impact"] in ("serious", "critical")]
        assert [(f["id"], [node["html"][:150] for node in f["nodes"][:3]]) for f in serious] == []
        assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]

    return check
