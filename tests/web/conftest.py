import json
import shutil
import subprocess
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect, sync_playwright

import gairai

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def site(tmp_path_factory, small_model):
    """The small model's site, in which nothing is pruned. Tests must not change it."""
    return gairai.export(tmp_path_factory.mktemp("sites") / "small", to="web", model=small_model).path


@pytest.fixture
def node(require):
    """Run the body of a function, which sees a site's `load` and its own `given`, and return its result."""
    require(shutil.which("node"), "Node.js")

    def run(site, body, given=None):
        script = f"""import {{ load }} from {json.dumps((site / "gairai.mjs").as_uri())};
            const given = {json.dumps(given)};
            console.log(JSON.stringify(await (async () => {{ {body} }})()));"""
        done = subprocess.run(
            ["node", "--input-type=module"], input=script, capture_output=True, encoding="utf-8"
        )
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    return run


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture
def serve():
    """Serve a folder as any static host would, and return its address."""
    servers = []

    def start(folder, handler=QuietHandler):
        servers.append(ThreadingHTTPServer(("127.0.0.1", 0), partial(handler, directory=folder)))
        threading.Thread(target=servers[-1].serve_forever, args=[0.01], daemon=True).start()
        return f"http://127.0.0.1:{servers[-1].server_port}/"

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()


@pytest.fixture(scope="module")
def chromium(require):
    """Playwright's driver for Chromium, and the options that launch the system's own."""
    require(shutil.which("chromium"), "Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium, {"executable_path": shutil.which("chromium")}
