"""The userscript, run as a manager runs it: by an extension, on a page that allows only WebAssembly."""

import base64
import json
import re

import pytest
from playwright.sync_api import expect

PAGE = """<!doctype html><meta charset=utf-8>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'wasm-unsafe-eval'">
<p id=first>😀この<a href="#">アイス</a>と&lt;b&gt;アルバム。</p>
<div id=spared><textarea>アイス</textarea><code>アイス</code><p contenteditable>アイス</p>
<ruby>アイス<rt>mine</rt></ruby></div>"""


def installed(site):
    """The script after what its header requires, and with the resources that it names."""
    script = (site / "gairai.user.js").read_text("utf-8")
    resources = {
        name: "data:;base64," + base64.b64encode((site / file).read_bytes()).decode()
        for name, file in re.findall(r"^// @resource +(\S+) (\S+)", script, re.MULTILINE)
    }
    required = [(site / file).read_text("utf-8") for file in re.findall(r"// @require +(\S+)", script)]
    manager = f"const GM = {{ getResourceUrl: async (name) => ({json.dumps(resources)})[name] }};"
    return "\n".join([manager, *required, script])


@pytest.fixture
def page(chromium, serve, site, tmp_path):
    (extension := tmp_path / "extension").mkdir()
    (extension / "script.js").write_text(installed(site), "utf-8")
    scripts = [{"matches": ["http://127.0.0.1/*"], "js": ["script.js"]}]
    manifest = {"manifest_version": 3, "name": "manager", "version": "1", "content_scripts": scripts}
    (extension / "manifest.json").write_text(json.dumps(manifest))
    (tmp_path / "index.html").write_text(PAGE, "utf-8")
    driver, options = chromium
    options = options | {
        "args": [f"--load-extension={extension}"],
        "ignore_default_args": ["--disable-extensions"],
    }
    with driver.launch_persistent_context(tmp_path / "profile", **options) as context:
        page = context.new_page()
        page.goto(serve(tmp_path))
        yield page


def test_it_annotates_a_page_and_what_is_added_later_but_not_what_is_edited(page):
    expect(page.locator("#first rt")).to_have_text(["ice", "album"])
    expect(page.locator("#first")).to_have_text("😀このアイスiceと<b>アルバムalbum。")
    page.evaluate("document.body.append(Object.assign(document.createElement('h1'), {innerText: 'ｴﾝｼﾞﾝ'}))")
    expect(page.locator("h1 rt")).to_have_text(["engine"])
    expect(page.locator("#spared rt")).to_have_text(["mine"])
    expect(page.locator("#first rt")).to_have_count(2)
