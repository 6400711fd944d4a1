"""The page, in Chromium."""

import shutil
import threading
from http.server import SimpleHTTPRequestHandler
from pathlib import Path

import pytest
from playwright.sync_api import expect

import gairai

FORMATS = Path(__file__).parents[1] / "formats"
MARKUP = '<img src=x onerror="document.title=1"><b>&amp;</b>'


@pytest.fixture(scope="module")
def browser(chromium):
    driver, options = chromium
    with driver.launch(**options) as browser:
        yield browser


@pytest.fixture
def visit(browser):
    """Open an address. The page must raise no error, and ask for nothing outside its own folder."""
    contexts, faults = [], []

    def open_page(address, **options):
        contexts.append(browser.new_context(permissions=["clipboard-read", "clipboard-write"], **options))
        own = address[: address.rindex("/") + 1], "blob:"
        contexts[-1].on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.goto(address)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture
def page(visit, serve, site):
    return visit(serve(site))


def copied(page, style):
    page.get_by_label("How to copy").select_option(style)
    page.get_by_role("button", name="Copy").click()
    return page.evaluate("navigator.clipboard.readText()")


def test_ruby_follows_the_typing_and_the_result_can_be_copied(page):
    page.get_by_label("Text").press_sequentially("このアイス")
    expect(page.locator("rt")).to_have_text(["ice"])
    page.keyboard.type("と\nアルバム。")
    expect(page.locator("rt")).to_have_text(["ice", "album"])
    assert copied(page, "With brackets") == "このアイス(ice)と\nアルバム(album)。"
    assert copied(page, "Replaced") == "このiceと\nalbum。"
    page.get_by_role("button", name="Clear").click()
    expect(page.locator("#output")).to_be_empty()


def test_a_click_shows_the_candidates_and_one_can_be_chosen(page, small_model):
    expected = gairai.load(small_model).decode("アイス", n=8)
    page.get_by_label("Text").fill("アイスとアイス")
    page.locator("ruby").first.click()
    choices = page.get_by_role("dialog").get_by_role("listitem")
    expect(choices.locator("[lang]")).to_have_text([each.target for each in expected])
    expect(choices.first).to_contain_text(f"{expected[0].probability:.0%}")
    choices.nth(1).click()
    expect(page.locator("rt")).to_have_text([expected[1].target] * 2)


def test_the_keyboard_does_it_all(page, small_model):
    second = gairai.load(small_model).decode("アイス", n=8)[1].target
    expect(page.get_by_label("Text")).to_be_focused()
    page.keyboard.type("アイス")
    expect(page.locator("rt")).to_have_text(["ice"])
    for key in "Tab", "Tab", "Tab", "Enter":
        page.keyboard.press(key)
    expect(page.get_by_role("dialog")).to_be_visible()
    for key in "Tab", "Enter":
        page.keyboard.press(key)
    expect(page.locator("rt")).to_have_text([second])
    expect(page.locator("ruby")).to_be_focused()
    for key in "Shift+Tab", "Enter":
        page.keyboard.press(key)
    expect(page.get_by_role("status")).to_have_text("Copied")


def test_the_direction_switches(page):
    page.get_by_label("Text").fill("アイスとalbum")
    expect(page.locator("rt")).to_have_text(["ice"])
    page.get_by_label("Find readings").check()
    expect(page.locator("rt")).to_contain_text(["アルバム"])


def test_markup_in_the_text_stays_text(page):
    page.get_by_label("Text").fill(f"{MARKUP}アイス")
    expect(page.locator("#output")).to_have_text(f"{MARKUP}アイス(ice)")
    assert page.locator("#output img, #output b").count() == 0
    assert copied(page, "As HTML ruby").startswith("&lt;img")


def test_markup_in_a_model_stays_text(visit, serve, tmp_path):
    grammar = shutil.copytree(FORMATS / "1/grammar", tmp_path / "grammar") / "grammar.toml"
    grammar.write_text(grammar.read_text("utf-8").replace('"A few Greek letters to English"', f"'{MARKUP}'"))
    pairs = [line.split("\t") for line in (FORMATS / "1/pairs.tsv").read_text("utf-8").splitlines()]
    model = gairai.train([*pairs, ("ροκ", '"><b>a rock')], tmp_path / "model", lang=grammar.parent).model
    page = visit(serve(gairai.export(tmp_path / "site", to="web", model=model).path))
    expect(page.locator("header")).to_contain_text(MARKUP)
    page.get_by_label("Find readings").check()
    page.get_by_role("button", name="Example").click()
    expect(page.locator("#output")).to_contain_text('"><')
    assert page.locator("img, b").count() == 0


def test_it_fits_a_phone(visit, serve, site):
    page = visit(serve(site), viewport={"width": 320, "height": 640}, is_mobile=True, has_touch=True)
    page.get_by_label("Text").fill("x" * 200 + "のアイス")
    page.locator("ruby").tap()
    expect(page.get_by_role("dialog")).to_be_in_viewport(ratio=0.99)
    assert page.evaluate("document.documentElement.scrollWidth") == 320


def test_progress_shows_while_the_model_arrives_and_typing_is_not_lost(visit, serve, site):
    may_finish = threading.Event()

    class Halting(SimpleHTTPRequestHandler):
        def copyfile(self, source, output):
            if self.path.endswith("model.bin"):
                output.write(source.read((site / "model.bin").stat().st_size // 2))
                may_finish.wait(60)
            super().copyfile(source, output)

    page = visit(serve(site, Halting))
    page.get_by_label("Text").fill("アイス")
    page.wait_for_function("Math.abs(document.querySelector('progress').position - 0.5) < 0.01")
    expect(page.get_by_role("progressbar")).to_be_visible()
    may_finish.set()
    expect(page.locator("rt")).to_have_text(["ice"])
    expect(page.get_by_role("progressbar")).to_be_hidden()


def test_a_missing_model_is_reported(visit, serve, site, tmp_path):
    shutil.copytree(site, tmp_path / "site", ignore=shutil.ignore_patterns("model.bin"))
    page = visit(serve(tmp_path) + "site/")
    expect(page.get_by_role("status")).to_contain_text("model.bin cannot be fetched (status 404)")


def test_the_address_can_carry_the_text(visit, serve, site):
    expect(visit(serve(site) + "#アイス&").locator("#output")).to_have_text("アイス(ice)&")


def test_it_runs_from_disk_once_it_is_shown_its_folder(visit, site):
    page = visit((site / "index.html").as_uri())
    page.get_by_label("This page's folder").set_input_files(site)
    page.get_by_label("Text").fill("アイス")
    expect(page.locator("rt")).to_have_text(["ice"])


def test_the_module_also_runs_on_a_pages_own_thread(page):
    script = "async () => (await (await import('./gairai.mjs')).load()).decode('アイス')[0].target"
    assert page.evaluate(script) == "ice"
