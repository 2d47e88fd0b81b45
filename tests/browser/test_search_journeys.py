import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from live_server import live_server


@pytest.fixture
def browser():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("Chromium is not on PATH.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


def test_the_demo_on_a_phone_without_javascript(browser, tmp_path):
    page = browser.new_page(java_script_enabled=False, viewport={"width": 360, "height": 740})
    complaints = []
    page.on("console", lambda message: complaints.append(message.text) if message.type == "error" else None)
    titles = page.locator(".hit h3")

    with live_server(None, "demo", env={"ONTOLENS_DATA": ""}, cwd=tmp_path) as server:
        assert (tmp_path / "ontolens-demo").is_dir()
        page.goto(server.url)
        expect(page.locator("footer")).to_contain_text("WordNet")
        page.get_by_label("Words", exact=True).fill("tariff")
        page.keyboard.press("Enter")
        expect(page.locator(".snippet mark").first).to_contain_text("tariff", ignore_case=True)

        page.get_by_text("Examples").click()
        page.get_by_role("link", name="Countries", exact=True).click()
        expect(page.locator("mark.concept").first).to_be_visible()
        plain = titles.all_inner_texts()

        page.get_by_role("link", name="Central America scholar (made up)").click()
        expect(page.locator(".moved.up").first).to_be_visible()
        assert titles.all_inner_texts() != plain
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        page.get_by_role("link", name="Off", exact=True).click()
        expect(titles).to_have_text(plain)

        query = page.get_by_label("SPARQL query")
        query.fill(query.input_value().replace("up:Country", "up:War"))
        page.get_by_role("button", name="Search").click()
        expect(page.get_by_label("Concepts")).to_contain_text("War")
        page.get_by_role("link", name="Next").click()
        expect(page.get_by_label("Pages")).to_contain_text("Page 2")
        expect(page.locator("aside [aria-current]")).to_have_text(["Central America scholar (made up)", "Off"])
    assert complaints == []
