import pytest
from playwright.sync_api import expect


def test_feedback_changes_the_order(demo, new_page):
    page = new_page()
    page.goto(demo.url)
    page.get_by_role("combobox").press_sequentially("members of OP")
    expect(page.get_by_role("option").first).to_contain_text("members of OPEC")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.get_by_label("The graph\N{RIGHT SINGLE QUOTATION MARK}s answer")).to_contain_text("Venezuela")
    expect(page.locator(".because").first).to_contain_text("member of OPEC")

    page.goto(f"{demo.url}/?q=countries")
    titles = page.locator(".hit h3")
    plain = titles.all_inner_texts()
    page.get_by_role("button", name="Relevant", exact=True).nth(6).click()
    expect(titles.first).to_have_text(plain[6])
    expect(page.locator(".moved.up").first).to_contain_text("up 6")
    expect(page.get_by_role("button", pressed=True)).to_be_focused()

    page.get_by_role("slider").fill("0")
    expect(titles).to_have_text(plain)
    page.get_by_role("link", name="Auto", exact=True).click()
    expect(titles.first).to_have_text(plain[6])
    page.get_by_role("button", pressed=True).click()
    expect(titles).to_have_text(plain)

    titles.nth(6).get_by_role("link").click()
    expect(page.locator("h1")).to_have_text(plain[6])
    page.goto(f"{demo.url}/?q=countries")
    expect(titles.first).to_have_text(plain[6])


def test_from_words_to_sparql_to_documents(demo, new_page):
    page = new_page()
    page.goto(f"{demo.url}/?q=members+of+OPEC")
    page.get_by_role("link", name="Edit as SPARQL").click()
    expect(page.locator("table")).to_contain_text("Venezuela")
    page.get_by_role("link", name="Open in search").click()
    assert "hasMember" in page.get_by_label("SPARQL query").input_value()
    expect(page.locator(".snippet mark.concept").first).to_be_visible()


def test_the_demo_on_a_phone_without_javascript(demo, new_page):
    page = new_page(java_script_enabled=False, width=360)
    titles = page.locator(".hit h3")
    page.goto(demo.url)
    page.get_by_label("Words", exact=True).fill("countries")
    page.keyboard.press("Enter")
    expect(page.locator("mark.concept").first).to_be_visible()
    plain = titles.all_inner_texts()
    page.get_by_role("button", name="Not relevant").first.click()
    expect(titles.first).not_to_have_text(plain[0])

    adjust = page.get_by_text("Adjust, or switch reader")
    adjust.click()
    page.get_by_text("Reading as").click()
    page.get_by_role("link", name="Central America scholar").click()
    expect(page.locator(".moved.up").first).to_be_visible()
    personal = titles.all_inner_texts()
    adjust.click()
    page.get_by_text("Compare with").click()
    page.get_by_role("link", name="Not personalized").click()
    expect(page.locator(".hit h3 a")).to_have_text(personal + plain)
    assert page.evaluate("document.documentElement.scrollWidth") == 360

    page.get_by_role("link", name="Stop comparing").click()
    adjust.click()
    page.get_by_role("slider").fill("0")
    page.get_by_role("button", name="Set").click()
    expect(titles).to_have_text(plain)
    page.get_by_role("link", name="Next").click()
    expect(page.get_by_label("Pages")).to_contain_text("Page 2")


@pytest.mark.parametrize(("scheme", "width"), [("light", 1200), ("dark", 360)])
def test_the_page_is_accessible(demo, new_page, check_accessible, scheme, width):
    page = new_page(color_scheme=scheme, width=width)
    page.goto(demo.url)
    page.get_by_role("combobox").fill("Pan")
    expect(page.get_by_role("listbox")).to_be_visible()
    check_accessible(page)
    for query in ("q=treaty&reader=sample-trade&date_from=1850", "q=civil+war"):
        page.goto(f"{demo.url}/?{query}")
        page.evaluate("document.querySelectorAll('.why, .impact, .facets details').forEach(each => each.open = true)")
        check_accessible(page)
